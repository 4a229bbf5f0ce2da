namespace TlsPcLink.Emulator.Runtime;

/// <summary>A way in for hosts: a TCP port, a virtual COM port or a serial port.</summary>
internal interface ILine : IDisposable
{
    /// <summary>Waits until every host that had sent something on this line has been served.</summary>
    Task DrainAsync(CancellationToken cancellation);
}

/// <summary>One host's two-way connection.</summary>
internal abstract class HostLink(string name)
{
    /// <summary>The line that it came by, for messages.</summary>
    public string Name { get; } = name;

    /// <summary>A serial host has the printer only while it talks. Any other has it from when it connects until it hangs up.</summary>
    public virtual bool IsSerial => false;

    /// <summary>It joins the queue on arrival. Only a serial port is there before its host has anything to say.</summary>
    public virtual bool AsksAtOnce => true;

    /// <summary>How much to read before the printer is ready for it.</summary>
    public virtual int ReadAhead => 4 << 10;

    /// <summary>The host can hear nothing more.</summary>
    public bool IsGone { get; protected set; }

    /// <summary>
    /// Gives some bytes, valid until the next call, and about <paramref name="most"/> at the most. None means that the host is
    /// done.
    /// </summary>
    public abstract ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(int most, CancellationToken cancellation);

    /// <summary>Replies are due that must not be held back.</summary>
    public virtual void Hurry() { }

    /// <summary>Never blocks its thread, and never fails: if the host is gone, the bytes are lost.</summary>
    public abstract ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation);
}
