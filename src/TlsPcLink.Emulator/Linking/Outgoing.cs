using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Linking;

/// <summary>A link's bytes on their way out. Each count is of all bytes that have ever got that far.</summary>
internal sealed class Outgoing
{
    private readonly LinkedList<Piece> unwritten = [];
    private readonly LinkedList<Piece> written = [];
    private Position end;
    private long told;

    /// <summary>Given to the link.</summary>
    public long Sent { get; private set; }

    /// <summary>Given to the cable.</summary>
    public long Written { get; private set; }

    /// <summary>Gone from this machine, or given up.</summary>
    public long Left { get; private set; }

    public void Add(Position start, ReadOnlyMemory<byte> bytes)
    {
        if (!bytes.IsEmpty)
        {
            unwritten.AddLast(new Piece(start, bytes));
            Sent += bytes.Length;
        }
    }

    public ReadOnlyMemory<byte> TakeToWrite(int most)
    {
        if (Take(unwritten, most) is not { } piece)
        {
            return default;
        }

        written.AddLast(piece);
        Written += piece.Bytes.Length;
        return piece.Bytes;
    }

    /// <summary>True if more bytes have left since the last call.</summary>
    public bool NoteUnsent(long unsent)
    {
        var before = Left;
        Left = Math.Max(Written - unsent, 0);
        return Left > before;
    }

    /// <summary>The next written bytes that were not taken yet. Null once all up to the offset are.</summary>
    public BytesSent? TakeSent(long offset, TimeSpan now)
    {
        if (Take(written, offset - told) is not var (start, bytes))
        {
            return null;
        }

        told += bytes.Length;
        end = start.Plus(bytes.Length);
        return new BytesSent(start, bytes, told - bytes.Length, now);
    }

    /// <summary>The mark for a serial timeout after the last of those.</summary>
    public BytesSent Timeout(TimeSpan now) => new(end, default, Math.Max(told - 1, 0), now);

    public void Clear()
    {
        unwritten.Clear();
        written.Clear();
        Written = Sent;
        Left = Sent;
        told = Sent;
    }

    private static Piece? Take(LinkedList<Piece> pieces, long most)
    {
        if (most <= 0 || pieces.First is not { Value: var (start, bytes) } first)
        {
            return null;
        }

        if (bytes.Length <= most)
        {
            pieces.RemoveFirst();
            return first.Value;
        }

        first.Value = new Piece(start.Plus(most), bytes[(int)most..]);
        return new Piece(start, bytes[..(int)most]);
    }

    private sealed record Piece(Position Start, ReadOnlyMemory<byte> Bytes);
}
