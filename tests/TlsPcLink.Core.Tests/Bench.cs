using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Tests;

/// <summary>A printer in virtual time. Each action gives the replies that it brought.</summary>
internal sealed class Bench : IEventSink
{
    private readonly List<byte> unread = [];
    private Position next = new(1, 0);

    public Bench(PrinterSetup? setup = null) => Printer = new Printer(setup ?? PrinterSetup.Default, this, Save);

    public static PrinterSetup Real { get; } = new() { RealTiming = true };

    public static PrinterSetup Continuous { get; } =
        new() { Stock = StockCatalog.Find("PTLTB-400-240", PrinterModel.Default) };

    public Printer Printer { get; }

    public List<Label> Labels { get; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>How many labels there were at each cut.</summary>
    public List<int> Cuts { get; } = [];

    public List<ErrorRun> ErrorRuns { get; } = [];

    public List<PrinterEvent> Events { get; } = [];

    public List<int> RepliedTo { get; } = [];

    public string? SaveFailure { get; set; }

    public string Replies { get; private set; } = "";

    /// <summary>Each label's data: fields joined by a comma, labels by a bar.</summary>
    public string Printed =>
        string.Join(
            '|',
            Labels.Select(label => string.Join(',', label.Fields.Select(placed => Latin1(placed.Data.Span))))
        );

    public string Codes => string.Join(' ', Diagnostics.Select(diagnostic => diagnostic.Code));

    /// <summary>Everything that can be seen from outside.</summary>
    public string Outcome =>
        string.Join(
            '\n',
            [
                Replies,
                Printed,
                .. Diagnostics,
                .. Labels.SelectMany(label => label.Fields).Select(placed => placed.Box),
                .. Cuts,
            ]
        );

    public static PrinterSetup WithFaults(params string[] faults) =>
        new() { Faults = [.. faults.Select(PlannedFault.Parse)] };

    /// <summary>
    /// Sends a job with feedback on and hangs up, both whole and byte by byte. The two results must be the same.
    /// </summary>
    public static Bench Run(string job, PrinterSetup? setup = null)
    {
        var bytes = Bytes("<STX>a" + job);
        var whole = new Bench(setup);
        var split = new Bench(setup);
        whole.Send(bytes);
        Array.ForEach(bytes, value => split.Send([value]));
        whole.HangUp();
        split.HangUp();
        Assert.Equal(whole.Outcome, split.Outcome);
        return whole;
    }

    public static Bench Check(string job, string replies, string codes = "", PrinterSetup? setup = null)
    {
        var bench = Run(job, setup);
        Assert.Equal((replies, codes), (bench.Replies, bench.Codes));
        return bench;
    }

    public string Send(string job) => Send(Bytes(job));

    public string Send(byte[] bytes)
    {
        Printer.Receive(next, bytes);
        next = next.Plus(bytes.Length);
        return Wait(0);
    }

    public string HangUp()
    {
        Printer.EndInput(next);
        next = new Position(next.Connection + 1, 0);
        return Wait(0);
    }

    public string Do(PanelAction action)
    {
        Assert.Null(Printer.Operate(action).Obstacle);
        return Wait(0);
    }

    public string Wait(double seconds)
    {
        Printer.Advance(TimeSpan.FromSeconds(seconds));
        while (Printer.Run()) { }

        var replies = Latin1([.. unread]);
        unread.Clear();
        Replies += replies;
        return replies;
    }

    /// <summary>With real timing: sends, and waits just until the bytes have crossed the cable.</summary>
    public string Transmit(string job) => Send(job) + Wait((Bytes(job).Length / 960.0) + 0.0001);

    public void Emit(PrinterEvent happened)
    {
        Events.Add(happened);
        switch (happened)
        {
            case ErrorRunGrew(var run):
                ErrorRuns.Add(run);
                break;
            case Replied(var cause, var bytes):
                unread.AddRange(bytes);
                RepliedTo.Add(cause.Start.Connection);
                break;
            case Diagnosed(var diagnostic):
                Diagnostics.Add(diagnostic);
                break;
            case StripEnded:
                Cuts.Add(Labels.Count);
                break;
        }
    }

    private Problem? Save(Label label)
    {
        Labels.AddRange(SaveFailure is null ? [label] : []);
        return SaveFailure is null ? null : new Problem(DiagnosticCodes.NotSaved, SaveFailure, "make room");
    }
}
