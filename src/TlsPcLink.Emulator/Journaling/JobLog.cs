using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>How the list of jobs stands.</summary>
/// <param name="Since">When it was last emptied.</param>
/// <param name="Errors">The errors since then that have a cause of their own.</param>
internal sealed record JobTotals(DateTime Since, long Errors);

/// <summary>
/// Groups labels and diagnostics into jobs. A job is what one host sends until it hangs up, or pauses outside a
/// format. Only jobs with a label or a diagnostic are listed, so polling the status leaves no trace.
/// </summary>
internal sealed class JobLog(int mostJobs)
{
    // As long as the printer waits for the rest of a command.
    private static readonly TimeSpan Pause = PrinterModel.Default.SerialTimeout;

    private readonly Lock gate = new();
    private readonly Ring<JobEntry> jobs = new(mostJobs);

    // A wire entry's host must still have a name, so there is room for as many hosts as entries.
    private readonly Dictionary<int, string> ports = [];
    private readonly Queue<int> connections = new();
    private JobEntry? open;
    private int commanding;
    private TimeSpan now;
    private TimeSpan lastActive;

    public JobTotals Totals { get; private set; } = new(DateTime.UtcNow, 0);

    public JobEntry[] ToArray() => jobs.ToArray();

    public string? PortOf(int connection)
    {
        lock (gate)
        {
            return ports.GetValueOrDefault(connection);
        }
    }

    public void NoteTime(TimeSpan clock) => now = clock;

    public void NoteHost(int connection, string port)
    {
        lock (gate)
        {
            if (ports.TryAdd(connection, port))
            {
                connections.Enqueue(connection);
            }

            if (connections.Count > Limits.KeptWireEntries)
            {
                ports.Remove(connections.Dequeue());
            }
        }
    }

    public void NoteCommand(Command command)
    {
        // A host that polls the status all day is between jobs, or watching one that may be another host's.
        if (command.Text is [Octet.Soh, ..])
        {
            return;
        }

        lock (gate)
        {
            if (now - lastActive > Pause && MayBeginJob(command))
            {
                open = null;
            }

            commanding = command.Start.Connection;
            lastActive = now;
        }
    }

    public void Add(PrintedLabel label)
    {
        lock (gate)
        {
            Put(JobOf(label.Label.Cause.Start.Connection).With(label));
        }
    }

    public void Add(Diagnostic diagnostic)
    {
        var isCause = diagnostic is { Severity: Severity.Error, Follows: null };
        var connection = diagnostic.Position.Connection;
        lock (gate)
        {
            // A warning about the line is no job's. One about a stored format's record is the printing job's.
            if (connection != Position.Panel.Connection || isCause)
            {
                Put(JobOf(isCause ? connection : Math.Max(connection, commanding)).With(diagnostic));
            }

            if (isCause)
            {
                Totals = Totals with { Errors = Totals.Errors + 1 };
            }
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            jobs.Clear();
            open = null;
            Totals = new JobTotals(DateTime.UtcNow, 0);
        }
    }

    // A format's lines belong to the job that opened it. So does a command that has timed out in the pause.
    private static bool MayBeginJob(Command command) =>
        command is BadCommand { IsStray: true } or { Text: [Octet.Stx, _, ..], Verb: not Verb.Unfinished };

    private JobEntry JobOf(int connection) =>
        open?.Connection == connection ? open : new JobEntry(connection, ports.GetValueOrDefault(connection));

    private void Put(JobEntry job)
    {
        open = job.Number == 0 ? job with { Number = jobs.Added + 1 } : job;
        if (job.Number == 0)
        {
            jobs.Add(open);
        }
        else
        {
            jobs.Replace(job.Number - 1, job);
        }

        lastActive = now;
    }
}
