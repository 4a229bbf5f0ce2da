namespace TlsPcLink.Core.Printing;

// The status flags, and snapshots of the state.
internal sealed partial class Printer
{
    public PrinterStatus Status =>
        new()
        {
            IsHeadOpen = Hardware.WasFound(Fault.HeadOpen),
            IsOutOfLabels = Hardware.WasFound(Fault.OutOfLabels),
            IsOutOfRibbon = Hardware.WasFound(Fault.OutOfRibbon),
            IsPrintingBatch = Mechanism.HasBatch,
            IsBusy = Mechanism.IsMoving,
            IsPaused = Mechanism.IsPaused,
            HasTouchCellError = Hardware.WasFound(Fault.TouchCellError),
            HasLowBattery = Hardware.WasFound(Fault.LowBattery),
        };

    /// <summary>The present state, as a value that other threads may keep.</summary>
    public PrinterState CaptureState() =>
        new()
        {
            Status = Status,
            IsSwitchedOff = IsSwitchedOff,
            IsFeedbackOn = IsFeedbackOn,
            IsImmediateOn = IsImmediateOn,
            IsInFormat = IsInFormat,
            IsSettled = IsSettled,
            IsBufferFull = IsBufferFull,
            HoldsHostBack = HoldsHostBack,
            BufferedBytes = BufferedBytes,
            BytesOnCable = BytesOnCable,
            Settings = Memory.Settings,
            Format = Memory.Format is { } format ? new FormatState(format.Fields.Count, format.Quantity) : null,
            Batch = Mechanism.HasBatch ? new BatchState(Mechanism.BatchQuantity, Mechanism.LabelsLeftInBatch) : null,
            Roll = new RollState(Hardware.Roll.Stock, Hardware.Roll.LabelsLeft, Hardware.Roll.RunsOut),
            Faults = Hardware.Faults,
            Images = Memory.Images.Images,
            FreeImageBytes = Memory.Images.Free,
            RealTimes = timer.Result,
        };

    public Leftovers CaptureLeftovers() =>
        new(Memory.Copy(), IsFeedbackOn, IsImmediateOn, IsInFormat, Mechanism.IsPaused);

    private void Restore(Leftovers leftovers)
    {
        Memory.TakeOver(leftovers.Memory);
        responder.IsFeedbackOn = leftovers.IsFeedbackOn;
        immediate.IsEnabled = leftovers.IsImmediateOn;
        parser.InFormat = leftovers.IsInFormat;
        Mechanism.IsPaused = leftovers.IsPaused;
    }
}
