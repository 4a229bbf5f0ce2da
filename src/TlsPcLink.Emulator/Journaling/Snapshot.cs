using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>
/// A running printer between two slices of work. Any thread may read it, and its values never change.
/// </summary>
internal sealed class Snapshot
{
    private readonly TaskCompletionSource replaced = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public required PrinterState Printer { get; init; }

    /// <summary>The port of the connection whose turn it is.</summary>
    public required string? PortInUse { get; init; }

    public required int ConnectionsWaiting { get; init; }

    /// <summary>The host that sent last has not hung up.</summary>
    public required bool IsHostListening { get; init; }

    /// <summary>How many labels were ever printed. It is also a cursor into <see cref="Journal.Labels"/>.</summary>
    public required long LabelsPrinted { get; init; }

    /// <inheritdoc cref="Journal.DiagnosticsEver"/>
    public required long DiagnosticsEver { get; init; }

    /// <summary>The emulator has yet to follow some of what has gone to a real printer.</summary>
    public required bool IsBehind { get; init; }

    /// <summary>No connection has its turn or waits for it, and the printer is idle or paused.</summary>
    public bool IsIdle => PortInUse is null && ConnectionsWaiting == 0 && Printer.IsSettled && !IsBehind;

    /// <summary>Ends when there is a newer snapshot. It is cancelled when the printer stops.</summary>
    public Task Replaced => replaced.Task;

    public void MarkReplaced() => replaced.SetResult();

    public void MarkLast() => replaced.SetCanceled();
}

/// <summary>The state that a request left, and the reason if its action could not be carried out.</summary>
internal sealed record RequestResult(Snapshot Snapshot, string? Obstacle);
