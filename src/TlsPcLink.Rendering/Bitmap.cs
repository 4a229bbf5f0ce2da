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
}

/// <summary>
/// Dots packed 64 to a word, the high bit leftmost. A set bit is ink. Drawing is clipped, and bits beyond the width stay clear.
/// </summary>
internal sealed class Bitmap
{
    private ulong[] words = [];

    public Bitmap(int width, int height) => Reset(width, height);

    public int Width { get; private set; }

    public int Height { get; private set; }

    public int WordsPerRow { get; private set; }

    public Box Bounds => new(0, 0, Width, Height);

    public Span<ulong> Words => words.AsSpan(0, WordsPerRow * Height);

    public bool this[int x, int y] => (Row(y)[x >> 6] << x) >> 63 != 0;

    public Span<ulong> Row(int y) => words.AsSpan(y * WordsPerRow, WordsPerRow);

    /// <summary>Makes the bitmap blank at a new size, reusing its memory.</summary>
    public void Reset(int width, int height)
    {
        (Width, Height, WordsPerRow) = (width, height, (width + 63) / 64);
        if (words.Length < WordsPerRow * height)
        {
            words = new ulong[WordsPerRow * height];
        }
        else
        {
            Words.Clear();
        }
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

    public void Set(int x, int y) => Row(y)[x >> 6] |= (1UL << 63) >> x;

    /// <summary>Adds the ink of packed bytes to a row, from a column that is a multiple of 8.</summary>
    public void AddBytes(int x, int y, ReadOnlySpan<byte> bits)
    {
        var row = Row(y);
        for (var i = 0; i < bits.Length; i++, x += 8)
        {
            row[x >> 6] |= ((ulong)bits[i] << 56) >> x;
        }
    }

    /// <summary>Writes a row as bytes with white as 1, as PNG wants it. The target needs 8 bytes for each word.</summary>
    public void CopyInverted(int y, Span<byte> target)
    {
        var row = Row(y);
        for (var i = 0; i < row.Length; i++)
        {
            BinaryPrimitives.WriteUInt64BigEndian(target[(i * 8)..], ~row[i]);
        }
    }

    public void Fill(Box box, Blend blend)
    {
        box = box.Intersect(Bounds);
        for (var column = box.X >> 6; !box.IsEmpty && column <= (box.Right - 1) >> 6; column++)
        {
            var mask = Mask(column, box);
            for (int row = 0, at = (box.Y * WordsPerRow) + column; row < box.Height; row++, at += WordsPerRow)
            {
                Apply(ref words[at], mask, blend);
            }
        }
    }

    public void Draw(Bitmap source, int x, int y, Blend blend) =>
        Draw(source, new Box(x, y, source.Width, source.Height), source.WordsPerRow, blend);

    /// <summary>Draws the source's first row on each row of the box.</summary>
    public void DrawRepeated(Bitmap source, Box box, Blend blend) => Draw(source, box, 0, blend);

    public long CountInk(Box box)
    {
        box = box.Intersect(Bounds);
        long count = 0;
        for (var column = box.X >> 6; !box.IsEmpty && column <= (box.Right - 1) >> 6; column++)
        {
            var mask = Mask(column, box);
            for (int row = 0, at = (box.Y * WordsPerRow) + column; row < box.Height; row++, at += WordsPerRow)
            {
                count += BitOperations.PopCount(words[at] & mask);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(ref ulong word, ulong bits, Blend blend) =>
        word =
            blend == Blend.Xor ? word ^ bits
            : blend == Blend.Or ? word | bits
            : word & ~bits;

    /// <summary>The bits of one column of words that lie in the box.</summary>
    private static ulong Mask(int column, Box box)
    {
        var (from, to) = (Math.Max(box.X - (column * 64), 0), Math.Min(box.Right - (column * 64), 64));
        return (ulong.MaxValue >> from) & (ulong.MaxValue << (64 - to));
    }

    private void Draw(Bitmap source, Box place, int sourceStride, Blend blend)
    {
        var box = place.Intersect(Bounds);
        var (from, to, stride) = (source.words, words, WordsPerRow);
        for (var column = box.X >> 6; !box.IsEmpty && column <= (box.Right - 1) >> 6; column++)
        {
            // Each word here straddles two of the source. One that is not there is masked away.
            var firstDot = (column * 64) - place.X;
            var (word, shift, mask) = (firstDot >> 6, firstDot & 63, Mask(column, box));
            var (left, right) = (Math.Max(word, 0), Math.Min(word + 1, source.WordsPerRow - 1));
            var rightMask = shift == 0 ? 0 : mask;
            var read = (box.Y - place.Y) * sourceStride;
            for (
                int row = 0, at = (box.Y * stride) + column;
                row < box.Height;
                row++, at += stride, read += sourceStride
            )
            {
                Apply(
                    ref to[at],
                    ((from[read + left] << shift) & mask) | ((from[read + right] >> (64 - shift)) & rightMask),
                    blend
                );
            }
        }
    }
}
