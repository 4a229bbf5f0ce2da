namespace TlsPcLink.Core.Protocol;

/// <summary>What a command does. <see cref="Syntax"/> holds the bytes that spell each one.</summary>
internal enum Verb
{
    // Immediate commands
    Reset,
    SendStatus,
    TogglePause,
    CancelBatch,
    DisableImmediate,
    SendBatchQuantity,
    UnknownImmediate,

    // System commands
    FeedbackOn,
    FeedbackOff,
    SetHeat,
    StopFeedingToCut,
    FeedToCut,
    SetQuantity,
    SetQuantityBare,
    FeedLabel,
    SetCutStop,
    PrintStored,
    EnableImmediate,
    Extended,
    BeginFormat,
    UseMetric,
    UseInches,
    ShiftDown,
    ShiftRight,
    SetLength,
    SetGap,
    PrintTestLabel,
    SendTouchCell,
    SendTouchCellHex,
    ReplaceField,
    SendVersion,

    // System commands for images. <STX>I comes in two parts, its header and its data.
    BeginImage,
    StoreImage,
    ListImages,
    DeleteImage,
    DeleteAllImages,
    PackMemory,

    // Label commands
    SetAttribute,
    MoveRight,
    MoveUp,
    Step,
    SetLabelsPerStep,
    SetFormatQuantity,
    AddField,
    EndAndPrint,
    EndFormat,

    // Input that is not a command
    IgnoredImmediate,
    Rejected,
    Unfinished,

    /// <summary>
    /// Stands in as the cause of anything that no host asked for, such as the version line after a power cycle.
    /// </summary>
    Panel,
}
