namespace TlsPcLink;

/// <summary>The values of <see cref="Diagnostic.Code"/>. They never change, and later releases may add more.</summary>
public static class DiagnosticCodes
{
    /// <summary>A byte that cannot stand there. One diagnostic covers its whole error run.</summary>
    public const string UnexpectedByte = "unexpected-byte";

    /// <summary>An unexpected byte that looks like Datamax DPL.</summary>
    public const string DatamaxCommand = "datamax-command";

    /// <summary>An unexpected byte that looks like Zebra's ZPL.</summary>
    public const string ZebraCommand = "zebra-command";

    /// <summary>LF where CR is needed. Only a warning if the record gets its CR later.</summary>
    public const string LineFeed = "line-feed";

    /// <summary>The host fell silent or hung up in mid-command.</summary>
    public const string UnfinishedCommand = "unfinished-command";

    /// <summary>A well-formed command with a value that the printer does not take.</summary>
    public const string OutOfRange = "out-of-range";

    /// <summary>The host left without <c>E</c> or <c>X</c>.</summary>
    public const string FormatLeftOpen = "format-left-open";

    /// <summary>A print with no format. Only a warning for a quantity with no format.</summary>
    public const string NoFormat = "no-format";

    /// <summary><c>Qnnnn</c> in place of <c>&lt;STX&gt;Ennnn</c>.</summary>
    public const string UndocumentedQuantity = "undocumented-quantity";

    /// <summary><c>&lt;STX&gt;Q0002</c>, which deletes all images.</summary>
    public const string QuantityAfterClear = "quantity-after-clear";

    /// <summary>An immediate command before <c>&lt;STX&gt;H</c> has taken effect.</summary>
    public const string ImmediateDisabled = "immediate-disabled";

    /// <summary><c>&lt;SOH&gt;</c> with no command after it.</summary>
    public const string ImmediateUnknown = "immediate-unknown";

    /// <summary>An 8-bit image is sent while immediate commands are on.</summary>
    public const string ImmediateDuringBinary = "immediate-during-binary";

    /// <summary>An immediate command was taken out of an image's data.</summary>
    public const string ImageCorrupted = "image-corrupted";

    /// <summary>A record that cannot be stored.</summary>
    public const string InvalidField = "invalid-field";

    /// <summary><c>&lt;STX&gt;U</c> with no such field, or with data that does not suit it.</summary>
    public const string InvalidReplacement = "invalid-replacement";

    /// <summary>A step with no text or barcode before it.</summary>
    public const string NoFieldToStep = "no-field-to-step";

    /// <summary>The field does not end in anything to count.</summary>
    public const string NothingToStep = "nothing-to-step";

    /// <summary>The barcode cannot hold the fill character.</summary>
    public const string FillNotInBarcode = "fill-not-in-barcode";

    /// <summary>A record's third or fourth byte is not <c>0</c>.</summary>
    public const string UnusedHeaderBytes = "unused-header-bytes";

    /// <summary>An image with a rotation, which is ignored.</summary>
    public const string ImageRotated = "image-rotated";

    /// <summary>Text that looks like UTF-8.</summary>
    public const string Utf8Text = "utf8-text";

    /// <summary>A control byte in text, which prints as a blank.</summary>
    public const string ControlByte = "control-byte";

    /// <summary><c>*</c> in Code 39 data, which will not scan.</summary>
    public const string Code39Asterisk = "code39-asterisk";

    /// <summary>A byte that breaks the image's format.</summary>
    public const string InvalidImage = "invalid-image";

    /// <summary>A BMP's size field does not agree with its rows.</summary>
    public const string BmpSizeField = "bmp-size-field";

    /// <summary>A colour or grey image.</summary>
    public const string ImageNotOneBit = "image-not-1-bit";

    /// <summary>An image's name is taken.</summary>
    public const string ImageExists = "image-exists";

    /// <summary>An image does not fit the memory, or has too long a side.</summary>
    public const string ImageTooLarge = "image-too-large";

    /// <summary>A field names an image that is not stored. Only a warning for deleting one.</summary>
    public const string ImageMissing = "image-missing";

    /// <summary>Small letters in hex data.</summary>
    public const string LowercaseHex = "lowercase-hex";

    /// <summary>A BMP or PCX in hex.</summary>
    public const string UndocumentedHex = "undocumented-hex";

    /// <summary>A new roll was loaded.</summary>
    public const string MediaChanged = "media-changed";

    /// <summary>A label or a strip could not be written.</summary>
    public const string NotSaved = "not-saved";

    /// <summary>The strip goes on in another picture.</summary>
    public const string StripTooLong = "strip-too-long";

    /// <summary>The run ended before a feed to the cut. The strip is saved anyway.</summary>
    public const string StripNotCut = "strip-not-cut";

    /// <summary>Text or an image loses dots over an edge.</summary>
    public const string InkOffLabel = "ink-off-label";

    /// <summary>An XOR field turns earlier ink white.</summary>
    public const string OverlapErased = "overlap-erased";

    /// <summary>A barcode loses dots over an edge.</summary>
    public const string BarcodeCutOff = "barcode-cut-off";

    /// <summary>Ink or the label's edge lies within ten narrow bars of a barcode's ends.</summary>
    public const string BarcodeCrowded = "barcode-crowded";

    /// <summary>The receive buffer is full during a pause, which only the panel can now end.</summary>
    public const string BufferFull = "buffer-full";

    /// <summary>The host has left too many replies unread.</summary>
    public const string RepliesDropped = "replies-dropped";

    /// <summary>A serial host is not set to 9600 8N1.</summary>
    public const string LineSettings = "line-settings";

    /// <summary>A serial port or a real printer has disappeared, or a virtual port has failed.</summary>
    public const string LineLost = "line-lost";

    /// <summary>A real printer that hosts are forwarded to has answered otherwise than the emulator would.</summary>
    public const string PrinterDiffers = "printer-differs";

    /// <summary>That printer may not have printed some labels as the emulator shows them.</summary>
    public const string LabelsUncertain = "labels-uncertain";

    /// <summary>An idle TCP host has kept another waiting for the length of the serial timeout.</summary>
    public const string HostWaiting = "host-waiting";

    /// <summary>A part of the emulator failed unexpectedly. The printer carries on.</summary>
    public const string InternalError = "internal-error";

    /// <summary>A capture had to be repaired.</summary>
    public const string JobRepaired = "job-repaired";

    /// <summary>A job file printed no label.</summary>
    public const string NothingPrinted = "nothing-printed";

    /// <summary>A job file ends with a print paused.</summary>
    public const string LeftPaused = "left-paused";

    /// <summary>The printer is out of labels.</summary>
    public const string OutOfLabels = "out-of-labels";

    /// <summary>The printhead is open.</summary>
    public const string HeadOpen = "head-open";

    /// <summary>The printer is out of ribbon.</summary>
    public const string OutOfRibbon = "out-of-ribbon";

    /// <summary>A battery cell is shorted.</summary>
    public const string BatteryShorted = "battery-shorted";

    /// <summary>The battery is low.</summary>
    public const string LowBattery = "low-battery";

    /// <summary>The roll's touch cell cannot be read.</summary>
    public const string TouchCellError = "touch-cell-error";

    /// <summary>The printhead is too hot.</summary>
    public const string HeadTooHot = "head-too-hot";

    /// <summary>The printer is switched off, so a batch or a host's input is lost.</summary>
    public const string SwitchedOff = "switched-off";

    /// <summary>The printer lost its power for a moment, and with it the batch and all settings.</summary>
    public const string PowerDip = "power-dip";

    /// <summary>A print has completed, but its reply was lost.</summary>
    public const string ReplyLost = "reply-lost";

    /// <summary>The host's connection was cut. Only a warning where a port cannot show that.</summary>
    public const string CablePulled = "cable-pulled";

    /// <summary>The host flushed its port, which may have thrown away bytes that it had written.</summary>
    public const string InputFlushed = "input-flushed";

    /// <summary>Replies wait or are dropped, because the host's RTS is low.</summary>
    public const string RepliesHeld = "replies-held";

    /// <summary>An HTTP request came to a printer's port, and was refused.</summary>
    public const string HttpRequest = "http-request";

    /// <summary>Too many connections had sent nothing, so the oldest was closed.</summary>
    public const string ConnectionClosed = "connection-closed";
}
