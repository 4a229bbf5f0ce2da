using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>
/// Collects what a render over HTTP makes, and ends it as soon as that is too much or the client has gone.
/// </summary>
internal sealed class BoundedRender(CancellationToken aborted) : PrinterObserver
{
    private long bytes;

    public List<PrintedLabel> Labels { get; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    /// <summary>It counts those too that are beyond the list.</summary>
    public long Errors { get; private set; }

    public StripIndex Strips { get; } = new(int.MaxValue);

    public List<byte> Replies { get; } = [];

    /// <summary>The first ones, and one more, which shows where the last of them ends.</summary>
    public List<CommandEntry> Commands { get; } = [];

    public override void OnCommand(Command command, Unit unit)
    {
        aborted.ThrowIfCancellationRequested();
        if (Commands.Count <= Limits.ExplainedCommands)
        {
            Commands.Add(new CommandEntry(command, unit));
        }
    }

    public override void OnReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        Spend(bytes.Length);
        Replies.AddRange(bytes);
    }

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        Errors += diagnostic.Severity == Severity.Error ? 1 : 0;
        if (Diagnostics.Count < Limits.KeptDiagnostics)
        {
            Diagnostics.Add(diagnostic);
        }
    }

    public override void OnLabel(PrintedLabel label)
    {
        aborted.ThrowIfCancellationRequested();
        Labels.Add(label);
        Strips.Add(label);
        Spend(label.Weight);
    }

    public override void OnStrip(PrintedStrip strip) => Strips.Add(strip);

    private void Spend(long more)
    {
        bytes += more;
        if (bytes > Limits.BytesPerRender || Labels.Count > Limits.LabelsPerRender)
        {
            throw new Refusal(
                StatusCodes.Status422UnprocessableEntity,
                $"The job makes over {Limits.LabelsPerRender} labels, "
                    + $"or over {Limits.BytesPerRender >> 20} MiB of labels and replies;"
                    + " lower its quantity, or use tlspclink render."
            );
        }
    }
}
