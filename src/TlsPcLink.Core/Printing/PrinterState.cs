using System.Collections.Immutable;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;

namespace TlsPcLink.Core.Printing;

internal readonly record struct FormatState(int Fields, int Quantity);

internal readonly record struct BatchState(int Quantity, int LabelsLeft);

internal readonly record struct RollState(Stock Stock, int LabelsLeft, bool RunsOut);

/// <summary>A <see cref="Printer"/> at one moment. It never changes.</summary>
internal sealed record PrinterState
{
    private const int MostBytesOfPolling = 16;

    public required PrinterStatus Status { get; init; }
    public required bool IsSwitchedOff { get; init; }

    public required bool IsFeedbackOn { get; init; }
    public required bool IsImmediateOn { get; init; }
    public required bool IsInFormat { get; init; }

    /// <inheritdoc cref="Printer.IsSettled"/>
    public required bool IsSettled { get; init; }

    /// <inheritdoc cref="Printer.IsBufferFull"/>
    public required bool IsBufferFull { get; init; }

    /// <inheritdoc cref="Printer.HoldsHostBack"/>
    public required bool HoldsHostBack { get; init; }
    public required int BufferedBytes { get; init; }

    /// <inheritdoc cref="Printer.BytesOnCable"/>
    public required long BytesOnCable { get; init; }
    public required Settings Settings { get; init; }
    public required FormatState? Format { get; init; }
    public required BatchState? Batch { get; init; }
    public required RollState Roll { get; init; }

    /// <inheritdoc cref="Hardware.Faults"/>
    public required ImmutableArray<PlannedFault> Faults { get; init; }
    public required ImmutableArray<StoredImage> Images { get; init; }
    public required int FreeImageBytes { get; init; }

    public required JobTimes RealTimes { get; init; }

    /// <summary>It prints or feeds, or has more input on its way than a host's polling would leave.</summary>
    public bool IsAtWork => !IsSettled && (Batch is not null || Status.IsBusy || BytesOnCable > MostBytesOfPolling);
}
