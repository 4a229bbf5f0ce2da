using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>
/// A host on the plain TCP port. Many hosts write a job and close without reading. A reply then makes their system
/// reset the connection and drop what it had still to send, so the job must get here before the first reply leaves.
/// </summary>
internal sealed class TcpTransport(PeerSocket peer) : ITransport
{
    private readonly FeedbackHold hold = new(peer.Socket);
    private volatile bool isJobLarge;

    public TransportRules Rules { get; } = new("TCP") { ReadAhead = Limits.TcpReadAheadBytes };

    public bool IsGone => peer.IsGone;

    public bool HasHungUp => peer.HasHungUp;

    public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        var bytes = await peer.ReceiveAsync(cancellation).ConfigureAwait(false);
        isJobLarge |= peer.WasReadFull;
        hold.NoteInput();
        if (bytes.IsEmpty)
        {
            hold.Release();
        }

        return bytes;
    }

    // A large job may ask for data and still never read it.
    public void NoteDataReply()
    {
        if (!isJobLarge)
        {
            hold.Release();
        }
    }

    public void StopHoldingReplies() => hold.Release();

    public void Cut() => peer.Reset();

    public async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        if (!await hold.TryWaitAsync(cancellation).ConfigureAwait(false))
        {
            return;
        }

        await peer.SendAsync(bytes, cancellation).ConfigureAwait(false);

        // A host that polls for a line of data waits for that line anyway.
        if (bytes.Span[^1] != Octet.Cr)
        {
            peer.AcknowledgeAtOnce();
        }
    }
}
