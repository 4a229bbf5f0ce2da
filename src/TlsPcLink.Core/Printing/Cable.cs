namespace TlsPcLink.Core.Printing;

/// <summary>A byte from a host, or the end of what that host sends.</summary>
internal readonly record struct Input(Position At, byte Value, bool IsEnd);

/// <summary>
/// What hosts have sent and the printer has not taken yet. With real timing each byte needs its ten bits at 9600 baud.
/// </summary>
internal sealed class Cable(Pace pace)
{
    // A write of no bytes marks the end of a host's input.
    private readonly Queue<(Position Start, byte[] Bytes)> writes = new();
    private (Position Start, byte[]? Bytes) current;
    private int taken;
    private TimeSpan lastArrival;

    public long Bytes { get; private set; }

    /// <summary>The position after the last byte that was put on the cable.</summary>
    public Position EndOfInput { get; private set; }

    public bool IsEmpty => current.Bytes is null;

    public bool IsAtEnd => current.Bytes is [];

    public TimeSpan NextArrival => IsAtEnd ? lastArrival : Times.Max(lastArrival + pace.ByteTime, pace.ResumesAt);

    public void Put(Position start, byte[] bytes, TimeSpan now)
    {
        Bytes += bytes.Length;
        EndOfInput = start.Plus(bytes.Length);
        if (IsEmpty)
        {
            current = (start, bytes);
            taken = 0;
            lastArrival = now;
        }
        else
        {
            writes.Enqueue((start, bytes));
        }
    }

    public Input Take(TimeSpan now)
    {
        lastArrival = now;
        if (IsAtEnd)
        {
            var end = new Input(current.Start, 0, IsEnd: true);
            StartNextWrite();
            return end;
        }

        var bytes = current.Bytes!;
        var input = new Input(current.Start.Plus(taken), bytes[taken], IsEnd: false);
        taken++;
        Bytes--;
        if (taken == bytes.Length)
        {
            StartNextWrite();
        }

        return input;
    }

    public byte[] TakeAll()
    {
        byte[] all = IsEmpty ? [] : [.. current.Bytes.AsSpan(taken), .. writes.SelectMany(write => write.Bytes)];
        writes.Clear();
        current = default;
        taken = 0;
        Bytes = 0;
        return all;
    }

    private void StartNextWrite()
    {
        current = writes.TryDequeue(out var next) ? next : default;
        taken = 0;
    }
}
