using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Replies;

/// <summary>
/// Tells which commands the emulator answers, and in what order. Replies carry no sign of what they
/// answer, so this is how another printer's are matched with their commands.
/// </summary>
internal sealed class Forecast(PrinterModel model) : IEventSink
{
    /// <summary>The model's speed is assumed, so a real printer gets so many times as long.</summary>
    public const int Slowness = 3;

    private Diagnostic? lastError;
    private Unit unit;

    /// <summary>The last one may still grow.</summary>
    public List<ExpectedReply> Replies { get; } = [];

    /// <summary>The length of all the answers.</summary>
    public int ByteCount { get; private set; }

    public long Labels { get; private set; }

    /// <summary>How long a real printer would have moved its media so far.</summary>
    public TimeSpan PrintingTime { get; private set; }

    public byte[] ToBytes() => [.. Replies.SelectMany(answer => answer.ToBytes())];

    public void Forget()
    {
        Replies.Clear();
        ByteCount = 0;
    }

    public static TimeSpan TimeToPrint(Label label, PrinterModel model) =>
        model.TimeToMove(label.Height + label.Settings.Gap.ToDots(model));

    public void Emit(PrinterEvent happened)
    {
        switch (happened)
        {
            case CommandRead read:
                lastError = null;
                unit = read.Unit;
                break;
            case ErrorRunGrew(var run) when Replies is [.., var last] && last.Cause == run.Command:
                last.Run = run;
                break;
            case Replied reply:
                Add(reply);
                break;
            case Diagnosed({ Severity: Severity.Error } error):
                Add(error);
                break;
            case LabelPrinted({ Label: var label }):
                Labels++;
                PrintingTime += TimeToPrint(label, model);
                break;
            case FedBlank(var dots):
                PrintingTime += model.TimeToMove(dots);
                break;
        }
    }

    private void Add(Replied reply)
    {
        var (cause, bytes) = reply;
        if (Replies is not [.., var last] || last.Cause != cause || cause.Verb == Verb.Panel)
        {
            last = new ExpectedReply(cause, unit, lastError) { PrintingTime = PrintingTime };
            Replies.Add(last);
        }

        if (reply.IsFeedback)
        {
            last.Feedback = bytes[0];
            last.FeedbackCount += bytes.Length;
        }
        else
        {
            last.Data = bytes;
        }

        ByteCount += bytes.Length;
        lastError = null;
    }

    // An error may be explained only after its first reply.
    private void Add(Diagnostic error)
    {
        if (Replies is [.., { Error: null, Cause: BadCommand rejected } last] && rejected.Fault == error.Position)
        {
            last.Error = error;
        }
        else
        {
            lastError = error;
        }
    }
}
