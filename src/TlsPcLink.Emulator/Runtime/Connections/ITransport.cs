namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>Carries one connection's bytes both ways. This is all that the runtime knows of a port.</summary>
internal interface ITransport
{
    TransportRules Rules { get; }

    /// <summary>The host can receive nothing more.</summary>
    bool IsGone { get; }

    /// <summary>
    /// The host has closed its end, or at least its sending side, and all that it sent has been read.
    /// </summary>
    bool HasHungUp => false;

    /// <summary>
    /// The host is on a serial port, and has neither set RTS/CTS nor looked at CTS between its writes.
    /// </summary>
    bool IgnoresCts => false;

    /// <summary>
    /// Gives the host's next bytes, which are valid until the next call. No bytes means that the host has finished
    /// sending.
    /// </summary>
    ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation);

    /// <summary>
    /// Called on the printer's thread, so it must not block. If the host is gone, the bytes are lost.
    /// </summary>
    ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>The printer knows the host by this number.</summary>
    void NoteNumber(int connection) { }

    /// <summary>A command of this host has printed the label with this number.</summary>
    void NoteLabel(int number) { }

    /// <summary>A reply has data. A host that asks for data means to read it.</summary>
    void NoteDataReply() { }

    /// <summary>So many replies are waiting that the connection must not delay them.</summary>
    void StopHoldingReplies() { }

    /// <summary>Breaks the connection off as a pulled cable would. It is not read or written afterwards.</summary>
    void Cut() { }
}

/// <summary>How the runtime treats a transport's connection.</summary>
/// <param name="Name">The port that the host came by, for messages.</param>
internal sealed record TransportRules(string Name)
{
    /// <summary>The host asks for its turn when it connects. Any other asks with its first byte.</summary>
    public bool AsksAtOnce { get; init; }

    /// <summary>
    /// A serial host's turn ends when it falls silent. Any other keeps the printer until it hangs up.
    /// </summary>
    public bool IsSerial { get; init; }

    /// <summary>The port is a cable, which the printer cannot hang up.</summary>
    public bool IsPermanent { get; init; }

    /// <summary>False for a real cable, which only a person can pull.</summary>
    public bool CanBeCut { get; init; } = true;

    /// <summary>How many bytes are read before the printer is ready for them, during the host's turn.</summary>
    public int ReadAhead { get; init; } = 4 << 10;

    /// <summary>The same, while the host waits for its turn or the printer is paused.</summary>
    public int ReadAheadWhileHeld { get; init; } = 4 << 10;
}
