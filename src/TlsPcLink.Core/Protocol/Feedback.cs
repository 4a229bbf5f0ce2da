namespace TlsPcLink.Core.Protocol;

/// <summary>The character that answers a system or label command while feedback is on.</summary>
internal enum Feedback : byte
{
    NoError = (byte)'0',
    SerialTimeout = (byte)'1',
    CommandError = (byte)'2',
    MemoryFull = (byte)'3',
    ImageExists = (byte)'4',
    ImmediateCommandsEnabled = (byte)'5',
    OutOfLabels = (byte)'6',
    PrintheadOpen = (byte)'7',
    OutOfRibbon = (byte)'8',
    BatteryCellShorted = (byte)'A',
    LowBattery = (byte)'B',
    PrintingComplete = (byte)'C',
    NoLabelFormat = (byte)'D',
    TouchCellUnreadable = (byte)'E',
    MediaChanged = (byte)'F',
    PrintheadTooHot = (byte)'G',
    ErrorBuildingLabel = (byte)'H',
    FieldError = (byte)'I',
    FeedToCutComplete = (byte)'J',
}
