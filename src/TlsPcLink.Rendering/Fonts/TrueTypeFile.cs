using System.Buffers.Binary;
using System.Numerics;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>A point of a glyph's contour, in font units with y upward. One off the curve is a quadratic control point.</summary>
internal readonly record struct ContourPoint(Vector2 At, bool IsOnCurve);

/// <summary>
/// Reads contours out of the embedded font, and no more of TrueType than that font needs. Skia could, but only through
/// the system's font manager, which first opens every font that is installed.
/// </summary>
internal sealed class TrueTypeFile(byte[] file)
{
    /// <summary>Empty if the font lacks the character.</summary>
    public List<ContourPoint[]> ContoursOf(char character) =>
        GlyphOf(character) is > 0 and var glyph ? ContoursOf(glyph) : [];

    private int Table(ReadOnlySpan<byte> tag) => Int32(file.AsSpan(0, 12 + (16 * UInt16(4))).IndexOf(tag) + 8);

    // The character map for Unicode on Windows (platform 3, encoding 1), which lists ranges of characters.
    private int GlyphOf(char character)
    {
        var table = Table("cmap"u8);
        var map =
            table
            + Int32(
                Enumerable
                    .Range(0, UInt16(table + 2))
                    .Select(i => table + 4 + (8 * i))
                    .First(entry => Int32(entry) == 0x0003_0001) + 4
            );
        var (arrayBytes, last) = (UInt16(map + 6), map + 14);
        while (UInt16(last) < character)
        {
            last += 2;
        }

        var (first, delta, rangeAt) = (
            UInt16(last + 2 + arrayBytes),
            UInt16(last + 2 + (2 * arrayBytes)),
            last + 2 + (3 * arrayBytes)
        );
        return character < first
            ? 0
            : (ushort)(
                delta
                + (UInt16(rangeAt) == 0 ? character : UInt16(rangeAt + UInt16(rangeAt) + (2 * (character - first))))
            );
    }

    private List<ContourPoint[]> ContoursOf(int glyph)
    {
        var (index, isLong) = (Table("loca"u8), UInt16(Table("head"u8) + 50) == 1);
        int Start(int number) => isLong ? Int32(index + (4 * number)) : 2 * UInt16(index + (2 * number));
        var at = Table("glyf"u8) + Start(glyph);
        return Start(glyph) == Start(glyph + 1) ? []
            : (short)UInt16(at) < 0 ? Composite(at + 10)
            : Simple(at + 10, UInt16(at));
    }

    private List<ContourPoint[]> Simple(int at, int contours)
    {
        var ends = Enumerable.Range(0, contours).Select(i => UInt16(at + (2 * i)) + 1).ToArray();
        at += (2 * contours) + 2 + UInt16(at + (2 * contours));
        var flags = new List<byte>();
        while (flags.Count < ends[^1])
        {
            const byte Repeats = 8;
            var flag = file[at++];
            flags.AddRange(Enumerable.Repeat(flag, (flag & Repeats) == 0 ? 1 : 1 + file[at++]));
        }

        var (xs, ys) = (
            Coordinates(flags, ref at, isByte: 2, isSameOrPositive: 16),
            Coordinates(flags, ref at, isByte: 4, isSameOrPositive: 32)
        );
        var points = flags.Select((flag, i) => new ContourPoint(new(xs[i], ys[i]), (flag & 1) != 0)).ToArray();
        return [.. ends.Select((end, i) => points[(i == 0 ? 0 : ends[i - 1])..end])];
    }

    private int[] Coordinates(List<byte> flags, ref int at, int isByte, int isSameOrPositive)
    {
        var values = new int[flags.Count];
        for (int i = 0, value = 0; i < values.Length; values[i++] = value)
        {
            if ((flags[i] & isByte) != 0)
            {
                value += (flags[i] & isSameOrPositive) != 0 ? file[at++] : -file[at++];
            }
            else if ((flags[i] & isSameOrPositive) == 0)
            {
                (value, at) = (value + (short)UInt16(at), at + 2);
            }
        }

        return values;
    }

    // Other glyphs, each moved and perhaps scaled: a letter and its accent.
    private List<ContourPoint[]> Composite(int at)
    {
        const int WordOffsets = 0x01,
            OneScale = 0x08,
            MoreParts = 0x20,
            TwoScales = 0x40;
        var contours = new List<ContourPoint[]>();
        for (var flags = MoreParts; (flags & MoreParts) != 0; )
        {
            flags = UInt16(at);
            var (part, hasWords) = (ContoursOf(UInt16(at + 2)), (flags & WordOffsets) != 0);
            var offset = hasWords
                ? new Vector2((short)UInt16(at + 4), (short)UInt16(at + 6))
                : new Vector2((sbyte)file[at + 4], (sbyte)file[at + 5]);
            at += hasWords ? 8 : 6;
            var scales =
                (flags & OneScale) != 0 ? 1
                : (flags & TwoScales) != 0 ? 2
                : 0;
            var scale =
                scales == 0
                    ? Vector2.One
                    : new Vector2((short)UInt16(at), (short)UInt16(at + (2 * (scales - 1)))) / 16_384;
            at += 2 * scales;
            contours.AddRange(
                part.Select(contour =>
                    Array.ConvertAll(contour, point => point with { At = (point.At * scale) + offset })
                )
            );
        }

        return contours;
    }

    private int UInt16(int at) => BinaryPrimitives.ReadUInt16BigEndian(file.AsSpan(at));

    private int Int32(int at) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(at));
}
