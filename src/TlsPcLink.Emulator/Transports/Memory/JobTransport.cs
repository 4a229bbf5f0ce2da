using System.Buffers;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Memory;

/// <summary>A host that sends one job, hangs up, and keeps the replies and the numbers of its labels.</summary>
internal sealed class JobTransport(ReadOnlyMemory<byte> job, string portName = StreamTransport.PortName) : ITransport
{
    private readonly ArrayBufferWriter<byte> replies = new();

    // The job is in memory already, so holding it back would save nothing.
    public TransportRules Rules { get; } =
        new(portName)
        {
            AsksAtOnce = true,
            ReadAhead = int.MaxValue,
            ReadAheadWhileHeld = int.MaxValue,
        };

    public bool IsGone => false;

    /// <summary>One character for each byte.</summary>
    public string Replies => Encoding.Latin1.GetString(replies.WrittenSpan);

    public int Number { get; private set; }

    public List<int> Labels { get; } = [];

    public void NoteNumber(int connection) => Number = connection;

    public void NoteLabel(int number) => Labels.Add(number);

    public ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
    {
        var unsent = job;
        job = default;
        return new(unsent);
    }

    public ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        var room = Limits.UnreadReplyBytes - replies.WrittenCount;
        replies.Write(bytes.Span[..Math.Min(bytes.Length, room)]);
        return default;
    }
}
