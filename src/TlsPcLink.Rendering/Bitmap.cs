using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering;

/// <summary>What drawing does to the dots under it.</summary>
internal enum Blend
{
    Xor,
    Or,
    Erase,

    /// <summary>Draws where there is no ink yet. XOR and OR are the same there, and Skia can copy.</summary>
    OntoBlank,
}

/// <summary>
/// Dots packed 64 to a word, the high bit leftmost. A set bit is ink. Drawing is clipped, and bits beyond the width
/// stay clear.
/// </summary>
internal sealed class Bitmap
{
    private const int WordBits = 64;
    private const ulong LeftmostBit = 1UL << (WordBits - 1);

    private ulong[] words = [];

    public Bitmap(int width, int height) => Reset(width, height);

    public int Width { get; private set; }

    public int Height { get; private set; }

    public int WordsPerRow { get; private set; }

    public Box Bounds => new(0, 0, Width, Height);

    public Span<ulong> Words => words.AsSpan(0, WordsPerRow * Height);

    public bool this[int x, int y] => (Row(y)[WordOf(x)] & (LeftmostBit >> BitOf(x))) != 0;

    public Span<ulong> Row(int y) => words.AsSpan(y * WordsPerRow, WordsPerRow);

    /// <summary>Makes the bitmap blank at a new size, reusing its memory.</summary>
    public void Reset(int width, int height)
    {
        Width = width;
        Height = height;
        WordsPerRow = (width + WordBits - 1) / WordBits;
        if (words.Length < WordsPerRow * height)
        {
            words = new ulong[WordsPerRow * height];
        }
        else
        {
            Words.Clear();
        }
    }

    public Bitmap Copy()
    {
        var copy = new Bitmap(Width, Height);
        Words.CopyTo(copy.Words);
        return copy;
    }

    /// <summary>Adds blank rows at the bottom.</summary>
    public void Lengthen(int rows)
    {
        var used = Words.Length;
        Height += rows;
        if (words.Length < WordsPerRow * Height)
        {
            Array.Resize(ref words, 2 * WordsPerRow * Height);
        }

        Words[used..].Clear();
    }

    /// <summary>Adds blank rows at the bottom, and then another bitmap.</summary>
    public void Append(Bitmap other, int gap)
    {
        Lengthen(gap + other.Height);
        Draw(other, 0, Height - other.Height, Blend.Or);
    }

    public void Set(int x, int y) => Row(y)[WordOf(x)] |= LeftmostBit >> BitOf(x);

    /// <summary>Adds the ink of packed bytes to a row, from a column that is a multiple of 8.</summary>
    public void AddBytes(int x, int y, ReadOnlySpan<byte> bits)
    {
        var row = Row(y);
        foreach (var value in bits)
        {
            var leftAligned = (ulong)value << (WordBits - 8);
            row[WordOf(x)] |= leftAligned >> BitOf(x);
            x += 8;
        }
    }

    /// <summary>Writes a row as bytes with white as 1, as in PNG. The target needs 8 bytes for each word.</summary>
    public void CopyInverted(int y, Span<byte> target)
    {
        var row = Row(y);
        for (var i = 0; i < row.Length; i++)
        {
            BinaryPrimitives.WriteUInt64BigEndian(target[(i * sizeof(ulong))..], ~row[i]);
        }
    }

    public void Fill(Box box, Blend blend)
    {
        box = box.Intersect(Bounds);
        if (box.IsEmpty)
        {
            return;
        }

        for (var column = WordOf(box.X); column <= WordOf(box.Right - 1); column++)
        {
            var mask = Mask(column, box);
            var at = (box.Y * WordsPerRow) + column;
            for (var row = 0; row < box.Height; row++)
            {
                Apply(ref words[at], mask, blend);
                at += WordsPerRow;
            }
        }
    }

    public void Draw(Bitmap source, int x, int y, Blend blend)
    {
        var place = source.Bounds with { X = x, Y = y };
        var box = place.Intersect(Bounds);
        if (box.IsEmpty)
        {
            return;
        }

        var sourceWords = source.words;
        var targetWords = words;
        var sourceStride = source.WordsPerRow;
        var targetStride = WordsPerRow;
        for (var column = WordOf(box.X); column <= WordOf(box.Right - 1); column++)
        {
            // Each target word takes its bits from two neighbouring source words. If one of them lies outside the
            // source, its index is clamped and the mask removes its bits.
            var sourceX = (column * WordBits) - place.X;
            var leftWord = Math.Max(WordOf(sourceX), 0);
            var rightWord = Math.Min(WordOf(sourceX) + 1, source.WordsPerRow - 1);
            var shift = BitOf(sourceX);
            var mask = Mask(column, box);

            // C# treats a shift by 64 as a shift by 0, so an aligned word must mask out its right neighbour.
            var rightMask = shift == 0 ? 0 : mask;
            var sourceRow = (box.Y - place.Y) * sourceStride;
            var at = (box.Y * targetStride) + column;
            for (var row = 0; row < box.Height; row++)
            {
                var leftBits = (sourceWords[sourceRow + leftWord] << shift) & mask;
                var rightBits = (sourceWords[sourceRow + rightWord] >> (WordBits - shift)) & rightMask;
                Apply(ref targetWords[at], leftBits | rightBits, blend);
                sourceRow += sourceStride;
                at += targetStride;
            }
        }
    }

    /// <summary>
    /// The first column from <paramref name="x"/> on that has ink, or that has none. The width if there is no such
    /// column.
    /// </summary>
    public int Find(int x, int y, bool isInk)
    {
        var row = Row(y);
        while (x < Width)
        {
            var ahead = (isInk ? row[WordOf(x)] : ~row[WordOf(x)]) << BitOf(x);
            if (ahead != 0)
            {
                return Math.Min(x + BitOperations.LeadingZeroCount(ahead), Width);
            }

            x += WordBits - BitOf(x);
        }

        return Width;
    }

    public long CountInk(Box box)
    {
        box = box.Intersect(Bounds);
        if (box.IsEmpty)
        {
            return 0;
        }

        long count = 0;
        for (var column = WordOf(box.X); column <= WordOf(box.Right - 1); column++)
        {
            var mask = Mask(column, box);
            var at = (box.Y * WordsPerRow) + column;
            for (var row = 0; row < box.Height; row++)
            {
                count += BitOperations.PopCount(words[at] & mask);
                at += WordsPerRow;
            }
        }

        return count;
    }

    // Unlike / and %, these two round down for a negative x.
    private static int WordOf(int x) => x >> 6;

    private static int BitOf(int x) => x & (WordBits - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(ref ulong word, ulong bits, Blend blend)
    {
        if (blend == Blend.Xor)
        {
            word ^= bits;
        }
        else if (blend == Blend.Erase)
        {
            word &= ~bits;
        }
        else
        {
            word |= bits;
        }
    }

    /// <summary>The bits of one column of words that lie in the box.</summary>
    private static ulong Mask(int column, Box box)
    {
        var from = Math.Max(box.X - (column * WordBits), 0);
        var to = Math.Min(box.Right - (column * WordBits), WordBits);
        return (ulong.MaxValue >> from) & (ulong.MaxValue << (WordBits - to));
    }
}
