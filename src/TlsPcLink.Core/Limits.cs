namespace TlsPcLink.Core;

/// <summary>The emulator's own limits, each with its reason. The printer's are in <see cref="PrinterModel"/>.</summary>
internal static class Limits
{
    /// <summary>The protocol's limit for a field. Longer data is counted but not kept.</summary>
    public const int FieldDataBytes = 255;

    /// <summary>The protocol's limit for an image's name.</summary>
    public const int ImageNameBytes = 8;

    /// <summary>Forty inches: far beyond any real stock, and a picture stays under 400 KB.</summary>
    public const int LabelLengthDots = 8_192;

    /// <summary>Eight metres. A longer strip continues in the next picture, so that viewers can open it.</summary>
    public const int StripLengthDots = 65_535;

    /// <summary>A serial line loses replies that nobody reads, so they are not kept without end here either.</summary>
    public const int UnreadReplyBytes = 1 << 20;

    /// <summary>
    /// Twice Linux's largest send buffer: what a host wrote before it hung up must be here before a reply resets it.
    /// </summary>
    public const int TcpReadAheadBytes = 8 << 20;

    /// <summary>
    /// TCP hosts that have sent something and are not done. Further ones wait in the system's backlog.
    /// </summary>
    public const int TcpConnections = 64;

    /// <summary>Connections that have sent nothing, such as a pool's. Beyond it the oldest is closed.</summary>
    public const int SilentTcpConnections = 256;

    /// <summary>
    /// Eighteen minutes at 9600 baud. What a serial host has written is safe from its flush once it is here.
    /// </summary>
    public const int SerialReadAheadBytes = 1 << 20;

    /// <summary>
    /// Hosts that have closed the virtual port and wait for the printer. Further ones count as one host.
    /// </summary>
    public const int VirtualPortConnections = 64;

    /// <summary>
    /// The longest command of RFC 2217 is a signature, which is only a name. The rest of one is skipped.
    /// </summary>
    public const int TelnetCommandBytes = 256;

    /// <summary>Nineteen hours at 9600 baud. It stops a device file or a wrong path from filling memory.</summary>
    public const int JobFileBytes = 64 << 20;

    /// <summary>
    /// A job in another spelling, and what a dump's repeats come to. Such text is pasted, and is read several times
    /// over to tell its spelling.
    /// </summary>
    public const int SpelledJobBytes = 2 << 20;

    /// <summary>
    /// The pixels of a picture to convert: a large camera's photograph, and 200 MB once it is decoded.
    /// </summary>
    public const int PicturePixels = 52_000_000;

    /// <summary>The refused lines of a format that its labels keep. The first ones tell the story.</summary>
    public const int RefusedLines = 20;

    /// <summary>So many errors are kept, and as many warnings. Noise makes one every few bytes.</summary>
    public const int KeptDiagnostics = 1_000;

    /// <summary>
    /// Commands and replies remembered for the wire view and for the message of a wait that timed out.
    /// </summary>
    public const int KeptWireEntries = 1_000;

    /// <summary>What hosts sent last, for the page of a job. Over an hour at 9600 baud.</summary>
    public const int KeptInputBytes = 4 << 20;

    /// <summary>The front panel lists the largest batch whole. Older labels stay in the folder.</summary>
    public const int ListedLabels = 10_000;

    /// <summary>The labels of a judged run, beyond the expected ones. A host in a loop prints millions.</summary>
    public const int JudgedLabels = 100_000;

    /// <summary>Bounds the same labels when they are large.</summary>
    public const int JudgedLabelBytes = 96 << 20;

    /// <summary>The errors that the list of jobs keeps of each. The rest are counted.</summary>
    public const int ErrorsPerJob = 5;

    /// <summary>Bounds the same list when its labels are large.</summary>
    public const int ListedLabelBytes = 32 << 20;

    /// <summary>
    /// Printers made over HTTP that have not been ended. Each has five handles, and two threads once it is used.
    /// </summary>
    public const int MadePrinters = 256;

    /// <summary>A printer's name becomes a folder's, and leaves room for a path around it.</summary>
    public const int PrinterNameLength = 100;

    /// <summary>Over an hour at 9600 baud, and a hundred times the printer's image memory.</summary>
    public const int HttpRequestBytes = 4 << 20;

    /// <summary>Room for every test of a large parallel suite to wait for a label at once.</summary>
    public const int HttpConnections = 512;

    /// <summary>
    /// Far more than anyone reads. Beyond it, <c>check</c> lists only diagnostics, and still counts them all.
    /// </summary>
    public const int ListedCommands = 200_000;

    /// <summary>The commands of a job that the playground explains. Nobody edits a longer one by hand.</summary>
    public const int ExplainedCommands = 3_000;

    /// <summary>The largest batch fits in one render over HTTP.</summary>
    public const int LabelsPerRender = 10_000;

    /// <summary>Bounds the same render when its labels are large.</summary>
    public const int BytesPerRender = 64 << 20;

    /// <summary>A line for each label of the largest batch may wait for a slow terminal.</summary>
    public const int QueuedLogLines = 12_000;

    /// <summary>Log lines for each diagnostic code in ten seconds. The rest are counted.</summary>
    public const int LoggedPerCode = 20;

    /// <summary>What the emulator may lag behind a real printer that it follows. Over two hours at 9600 baud.</summary>
    public const int UnfollowedBytes = 8 << 20;
}
