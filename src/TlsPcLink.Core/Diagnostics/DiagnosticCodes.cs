namespace TlsPcLink.Core.Diagnostics;

/// <summary>Programs match on these, so they never change. Faults use their own names. See docs/diagnostics.md.</summary>
internal static class DiagnosticCodes
{
    public const string UnexpectedByte = "unexpected-byte";
    public const string DatamaxCommand = "datamax-command";
    public const string ZebraCommand = "zebra-command";
    public const string LineFeed = "line-feed";
    public const string UnfinishedCommand = "unfinished-command";
    public const string OutOfRange = "out-of-range";
    public const string FormatLeftOpen = "format-left-open";
    public const string NoFormat = "no-format";
    public const string UndocumentedQuantity = "undocumented-quantity";
    public const string QuantityAfterClear = "quantity-after-clear";

    public const string ImmediateDisabled = "immediate-disabled";
    public const string ImmediateUnknown = "immediate-unknown";
    public const string ImmediateDuringBinary = "immediate-during-binary";
    public const string ImageCorrupted = "image-corrupted";

    public const string InvalidField = "invalid-field";
    public const string InvalidReplacement = "invalid-replacement";
    public const string NoFieldToStep = "no-field-to-step";
    public const string NothingToStep = "nothing-to-step";
    public const string FillNotInBarcode = "fill-not-in-barcode";
    public const string UnusedHeaderBytes = "unused-header-bytes";
    public const string ImageRotated = "image-rotated";
    public const string Utf8Text = "utf8-text";
    public const string ControlByte = "control-byte";
    public const string Code39Asterisk = "code39-asterisk";

    public const string InvalidImage = "invalid-image";
    public const string ImageNotOneBit = "image-not-1-bit";
    public const string ImageExists = "image-exists";
    public const string ImageTooLarge = "image-too-large";
    public const string ImageMissing = "image-missing";
    public const string LowercaseHex = "lowercase-hex";
    public const string UndocumentedHex = "undocumented-hex";

    public const string MediaChanged = "media-changed";
    public const string NotSaved = "not-saved";
    public const string StripTooLong = "strip-too-long";
    public const string StripNotCut = "strip-not-cut";

    public const string InkOffLabel = "ink-off-label";
    public const string OverlapErased = "overlap-erased";
    public const string BarcodeCutOff = "barcode-cut-off";
    public const string BarcodeCrowded = "barcode-crowded";

    public const string BufferFull = "buffer-full";
    public const string RepliesDropped = "replies-dropped";
    public const string LineSettings = "line-settings";
    public const string LineLost = "line-lost";
    public const string HostWaiting = "host-waiting";

    public const string InternalError = "internal-error";

    public const string JobRepaired = "job-repaired";
    public const string NothingPrinted = "nothing-printed";
    public const string LeftPaused = "left-paused";
}
