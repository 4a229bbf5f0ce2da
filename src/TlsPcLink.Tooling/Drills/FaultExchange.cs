using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Drills;

/// <summary>Keeps the commands and replies around a run's first fault, however much follows it.</summary>
internal sealed class FaultExchange : PrinterObserver
{
    private const int EntriesBefore = 3;
    private const int EntriesAfter = 7;

    private readonly List<WireEntry> entries = [];
    private int? entriesLeft;

    public WireEntry[] Entries => [.. entries];

    public bool HasStruck => entriesLeft is not null;

    public override void OnCommand(Command command, Unit unit) => Add(new CommandEntry(command, unit));

    public override void OnReply(Command cause, ReadOnlySpan<byte> bytes) =>
        Add(new ReplyEntry(cause, bytes.ToArray()));

    public override void OnDiagnostic(Diagnostic diagnostic)
    {
        if (entriesLeft is null && FaultKind.IsCodeOfFault(diagnostic.Code))
        {
            entries.Add(new DiagnosticEntry(diagnostic));
            entriesLeft = EntriesAfter;
        }
    }

    private void Add(WireEntry entry)
    {
        if (entriesLeft == 0)
        {
            return;
        }

        if (entriesLeft is null && entries.Count == EntriesBefore)
        {
            entries.RemoveAt(0);
        }

        entries.Add(entry);
        entriesLeft--;
    }
}
