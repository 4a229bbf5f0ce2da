using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Hosts;

/// <summary>
/// All that one printer did during a host's run. The host cannot make it forget anything, as it can the API's lists.
/// Read it once the printer has stopped.
/// </summary>
/// <param name="name">Null for the command's own printer, and for one that was made without a name.</param>
/// <param name="setup">What the printer was started with.</param>
internal sealed class PrinterRun(string? name, PrinterSetup setup) : PrinterObserver
{
    private readonly Dictionary<int, (long End, bool WasReset)> hangUps = [];
    private readonly Dictionary<(Severity, string), Tally> tallies = [];
    private bool isLastCommandUnfinished;

    public string? Name { get; } = name;

    public PrinterSetup Setup { get; } = setup;

    public bool HasInput { get; private set; }

    public List<PrintedLabel> Labels { get; } = [];

    public List<PrintedStrip> Strips { get; } = [];

    /// <summary>The first ones.</summary>
    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>Every kind of diagnostic, in the order of their codes.</summary>
    public IEnumerable<Tally> Tallies => tallies.Values.OrderBy(tally => tally.First.Code, StringComparer.Ordinal);

    /// <summary>The first sign that the end of a job was lost, in words. Null if there is none.</summary>
    public string? CutShort { get; private set; }

    public bool IsLeftPaused { get; private set; }

    public override void OnInput(ReadOnlySpan<byte> bytes) => HasInput = true;

    public override void OnHangUp(Position end, bool wasReset) => hangUps[end.Connection] = (end.Offset, wasReset);

    public override void OnStop(PrinterState last)
    {
        IsLeftPaused = last is { Status.IsPaused: true, Batch: not null };
        if (last.IsInFormat || isLastCommandUnfinished)
        {
            CutShort ??= "the last job ends in mid-command, or leaves its format open";
        }
    }

    public override void OnReset(PrinterState last)
    {
        if (last.IsInFormat || last.Batch is not null || last.BytesOnCable > 0)
        {
            CutShort ??= "the printer was reset in mid-job; wait for the job's labels first";
        }
    }

    public override void OnCommand(Command command, Unit unit) =>
        isLastCommandUnfinished = command.Verb == Verb.Unfinished;

    public override void OnLabel(PrintedLabel label) => Labels.Add(label);

    public override void OnStrip(PrintedStrip strip) => Strips.Add(strip);

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        var key = (diagnostic.Severity, diagnostic.Code);
        tallies[key] = tallies.TryGetValue(key, out var tally)
            ? tally with
            {
                Count = tally.Count + 1,
            }
            : new Tally(diagnostic, 1);
        if (Diagnostics.Count < Limits.KeptDiagnostics)
        {
            Diagnostics.Add(diagnostic);
        }

        if (CutShort is null && ShowsLoss(diagnostic))
        {
            CutShort = diagnostic.ToString();
        }
    }

    // A host may go on with an open format over its next connection, so that alone shows nothing yet.
    private bool ShowsLoss(Diagnostic diagnostic)
    {
        var (end, wasReset) = hangUps.GetValueOrDefault(diagnostic.Position.Connection);
        return diagnostic.Code switch
        {
            DiagnosticCodes.InputFlushed => true,
            DiagnosticCodes.UnfinishedCommand => diagnostic.Offset < end,
            DiagnosticCodes.FormatLeftOpen => wasReset,
            _ => false,
        };
    }
}

/// <summary>How often a diagnostic came with this code and this severity.</summary>
internal sealed record Tally(Diagnostic First, long Count)
{
    public bool IsError => First.Severity == Severity.Error;

    /// <summary>It reports a fault or an empty roll, which someone has asked for.</summary>
    public bool IsFault => FaultKind.IsCodeOfFault(First.Code);

    public bool IsHostsDoing =>
        !IsFault
        && First.Code
            is not (DiagnosticCodes.InternalError or DiagnosticCodes.LineLost or DiagnosticCodes.StripTooLong);

    public override string ToString() => $"{Count} x {First.Code}: {First.Message}; {First.Fix}";
}
