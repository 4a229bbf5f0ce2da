using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>How the list of jobs stands.</summary>
/// <param name="Since">When it was last emptied.</param>
/// <param name="Errors">The errors since then that have a cause of their own.</param>
internal sealed record JobTotals(DateTime Since, long Errors);

// A job is what one connection sends until it hangs up, or pauses outside a format. Only jobs with a label, a
// loss or a diagnostic are listed, so polling the status leaves no trace.
internal sealed partial class Journal
{
    // As long as the printer waits for the rest of a command.
    private static readonly TimeSpan JobPause = PrinterModel.Default.SerialTimeout;

    // What a piece of input costs beside its bytes.
    private const int InputOverhead = 128;

    // A wire entry's connection must still have its port, so there is room for as many turns as entries.
    private readonly Shelf<TurnBegan> turns = new(Limits.KeptWireEntries);

    // A job begins with a piece of input, so there is room for as many starts as pieces.
    private readonly Shelf<Position> jobStarts = new(1 + (retention.InputBytes / InputOverhead));
    private readonly Shelf<InputArrived> input = new(int.MaxValue, retention.InputBytes);
    private JobEntry? openJob;
    private long wireAtJobStart;
    private CommandRead? firstOfJob;
    private int commanding;
    private int newestCommanding;
    private TimeSpan now;
    private TimeSpan lastActive;

    public Shelf<JobEntry> Jobs { get; } = new(Math.Min(retention.Labels, Limits.ListedLabels));

    public JobTotals JobTotals { get; private set; } = new(DateTime.UtcNow, 0);

    public string? PortOf(int connection) => turns.FindLast(turn => turn.Connection == connection)?.Port;

    public JobInput CaptureInput() => new(jobStarts.ToArray(), input.ToArray());

    // A format's lines belong to the job that opened it. So does a command that has timed out in the pause.
    private static bool MayBeginJob(Command command) =>
        command is BadCommand { IsStray: true } or { Text: [Octet.Stx, _, ..], Verb: not Verb.Unfinished };

    private void NoteInJobs(PrinterEvent happened)
    {
        switch (happened)
        {
            case ClockMoved(var clock):
                now = clock;
                break;
            case TurnBegan turn when turn != turns.Last:
                turns.Add(turn);
                break;

            case InputArrived arrived when retention.InputBytes > 0:
                // A copy, since the bytes may be a small part of a large buffer.
                input.Add(arrived with { Bytes = arrived.Bytes.ToArray() }, arrived.Bytes.Length + InputOverhead);
                break;

            // A host that polls the status is between jobs, or watching one that may be another host's.
            case CommandRead({ Text: not [Octet.Soh, ..] } command, _) read:
                var isAfterPause = now - lastActive > JobPause && MayBeginJob(command);
                if (isAfterPause || command.Start.Connection != commanding)
                {
                    BeginJob(command.Start, isAfterPause);
                    firstOfJob = read;
                }

                commanding = command.Start.Connection;
                lastActive = now;
                break;
            case LabelPrinted(var label):
                ChangeJob(label.Label.Cause.Start.Connection, job => job.With(label));
                break;
            case PrintStopped(var print, var labelsLeft):
                ChangeJob(print.Start.Connection, job => job with { Unprinted = job.Unprinted + labelsLeft });
                break;
            case UnreadInputLost(var connection, var bytes):
                ChangeJob(connection, job => job with { LostBytes = job.LostBytes + bytes });
                break;
            case Diagnosed(var diagnostic):
                AddToJob(diagnostic);
                break;
        }
    }

    private void ChangeJob(int connection, Func<JobEntry, JobEntry> change)
    {
        lock (gate)
        {
            Put(change(JobOf(connection)));
        }
    }

    private void BeginJob(Position first, bool isAfterPause)
    {
        // A connection's first job includes the immediate commands before it.
        var isFirst = first.Connection > newestCommanding;
        newestCommanding = Math.Max(newestCommanding, first.Connection);
        wireAtJobStart = Wire.Added - 1;
        jobStarts.Add(isFirst ? first with { Offset = 0 } : first);
        if (isAfterPause || (!isFirst && openJob?.Connection == first.Connection))
        {
            openJob = null;
        }
    }

    private void AddToJob(Diagnostic diagnostic)
    {
        var connection = diagnostic.Position.Connection;
        lock (gate)
        {
            if (diagnostic is { Severity: Severity.Error, Follows: null })
            {
                Put(JobOf(connection).With(diagnostic));
                JobTotals = JobTotals with { Errors = JobTotals.Errors + 1 };
            }
            else if (connection != Position.Panel.Connection)
            {
                // A warning about a record that an earlier connection stored belongs to the job that prints it.
                Put(JobOf(Math.Max(connection, commanding)).With(diagnostic));
            }
        }
    }

    private void ForgetJobs()
    {
        lock (gate)
        {
            Jobs.Clear();

            // It counts as a pause, so the next command begins a job.
            lastActive = now - (2 * JobPause);
            openJob = null;
            JobTotals = new JobTotals(DateTime.UtcNow, 0);
        }
    }

    private JobEntry JobOf(int connection)
    {
        if (openJob?.Connection == connection)
        {
            return openJob;
        }

        var start = jobStarts.FindLast(start => start.Connection == connection);
        return new JobEntry(connection, PortOf(connection))
        {
            Start = start.Offset,
            WireCursor = wireAtJobStart,
            FirstUnit = firstOfJob?.Unit ?? Unit.HundredthInch,
            FirstMedia = firstOfJob?.Stock.Name,
        };
    }

    private void Put(JobEntry job)
    {
        openJob = job.Number == 0 ? job with { Number = Jobs.Added + 1 } : job;
        if (job.Number == 0)
        {
            Jobs.Add(openJob);
        }
        else
        {
            Jobs.Update(job.Number - 1, _ => job);
        }

        lastActive = now;
    }
}
