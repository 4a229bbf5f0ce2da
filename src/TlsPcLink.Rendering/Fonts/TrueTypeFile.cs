using System.Buffers.Binary;
using System.Numerics;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>
/// A point of a glyph's contour, in font units with y upward. A point off the curve is a quadratic control point.
/// </summary>
internal readonly record struct ContourPoint(Vector2 At, bool IsOnCurve);

/// <summary>
/// Reads contours from the embedded font, and supports only as much of TrueType as that font needs. Skia's
/// <c>SKFont.GetGlyphPath</c> is not used because it goes through each system's font engine: the Windows build (under
/// Wine) differed from Linux by 222,857 dots over all glyphs. With this reader, Linux x64, Linux Arm64 and Windows
/// agree on every dot. It also avoids opening every installed font.
/// </summary>
internal sealed class TrueTypeFile(byte[] file)
{
    // Flags of a point in a simple glyph
    private const int OnCurve = 0x01;
    private const int XIsByte = 0x02;
    private const int YIsByte = 0x04;
    private const int Repeats = 0x08;
    private const int XIsSameOrPositive = 0x10;
    private const int YIsSameOrPositive = 0x20;

    // Flags of a part of a composite glyph
    private const int WordOffsets = 0x01;
    private const int OneScale = 0x08;
    private const int MoreParts = 0x20;
    private const int TwoScales = 0x40;

    /// <summary>Empty if the font lacks the character.</summary>
    public List<ContourPoint[]> ContoursOf(char character)
    {
        var glyph = GlyphOf(character);
        return glyph > 0 ? ContoursOfGlyph(glyph) : [];
    }

    private int TableStart(ReadOnlySpan<byte> tag)
    {
        const int TableCountAt = 4;
        const int HeaderBytes = 12;
        const int EntryBytes = 16;
        const int OffsetInEntry = 8;
        var directory = file.AsSpan(0, HeaderBytes + (EntryBytes * UInt16At(TableCountAt)));
        return Int32At(directory.IndexOf(tag) + OffsetInEntry);
    }

    /// <summary>The start of the character map for Unicode on Windows (platform 3, encoding 1).</summary>
    private int UnicodeMapStart()
    {
        const int MapCountAt = 2;
        const int HeaderBytes = 4;
        const int EntryBytes = 8;
        const int OffsetInEntry = 4;
        const int WindowsUnicode = 0x0003_0001;
        var table = TableStart("cmap"u8);
        var entry = Enumerable
            .Range(0, UInt16At(table + MapCountAt))
            .Select(i => table + HeaderBytes + (EntryBytes * i))
            .First(at => Int32At(at) == WindowsUnicode);
        return table + Int32At(entry + OffsetInEntry);
    }

    // The map lists ranges of characters in four parallel arrays of 16-bit values: last characters, then (after two
    // bytes of padding) first characters, deltas and offsets.
    private int GlyphOf(char character)
    {
        const int ArrayBytesAt = 6;
        const int HeaderBytes = 14;
        const int PaddingBytes = 2;
        var map = UnicodeMapStart();
        var arrayBytes = UInt16At(map + ArrayBytesAt);
        var lastAt = map + HeaderBytes;
        while (UInt16At(lastAt) < character)
        {
            lastAt += sizeof(ushort);
        }

        var firstAt = lastAt + arrayBytes + PaddingBytes;
        var deltaAt = firstAt + arrayBytes;
        var offsetAt = deltaAt + arrayBytes;
        var first = UInt16At(firstAt);
        if (character < first)
        {
            return 0;
        }

        // An offset other than 0 points, from its own position, to the glyph numbers of the range.
        var offset = UInt16At(offsetAt);
        var glyph = offset == 0 ? character : UInt16At(offsetAt + offset + (sizeof(ushort) * (character - first)));
        return (ushort)(glyph + UInt16At(deltaAt));
    }

    /// <summary>Where the glyph starts in the glyf table.</summary>
    private int GlyphOffset(int glyph)
    {
        const int IndexFormatAt = 50;
        var index = TableStart("loca"u8);
        var hasLongOffsets = UInt16At(TableStart("head"u8) + IndexFormatAt) == 1;

        // Short offsets are stored halved.
        return hasLongOffsets ? Int32At(index + (sizeof(int) * glyph)) : 2 * UInt16At(index + (sizeof(ushort) * glyph));
    }

    private List<ContourPoint[]> ContoursOfGlyph(int glyph)
    {
        const int HeaderBytes = 10;
        var offset = GlyphOffset(glyph);
        var isBlank = offset == GlyphOffset(glyph + 1);
        if (isBlank)
        {
            return [];
        }

        var start = TableStart("glyf"u8) + offset;
        var contourCount = (short)UInt16At(start);
        return contourCount < 0 ? ReadComposite(start + HeaderBytes) : ReadSimple(start + HeaderBytes, contourCount);
    }

    private List<ContourPoint[]> ReadSimple(int at, int contourCount)
    {
        // The file gives the index of each contour's last point.
        var ends = new int[contourCount];
        for (var i = 0; i < contourCount; i++)
        {
            ends[i] = ReadUInt16(ref at) + 1;
        }

        var hintingBytes = ReadUInt16(ref at);
        at += hintingBytes;

        var flags = ReadFlags(ref at, pointCount: ends[^1]);
        var xs = ReadCoordinates(ref at, flags, XIsByte, XIsSameOrPositive);
        var ys = ReadCoordinates(ref at, flags, YIsByte, YIsSameOrPositive);
        var points = flags.Select((flag, i) => new ContourPoint(new(xs[i], ys[i]), (flag & OnCurve) != 0)).ToArray();

        var contours = new List<ContourPoint[]>();
        var start = 0;
        foreach (var end in ends)
        {
            contours.Add(points[start..end]);
            start = end;
        }

        return contours;
    }

    private List<byte> ReadFlags(ref int at, int pointCount)
    {
        var flags = new List<byte>();
        while (flags.Count < pointCount)
        {
            var flag = ReadByte(ref at);
            var repeats = (flag & Repeats) == 0 ? 0 : ReadByte(ref at);
            flags.AddRange(Enumerable.Repeat(flag, 1 + repeats));
        }

        return flags;
    }

    // Each coordinate is stored as its difference from the one before.
    private int[] ReadCoordinates(ref int at, List<byte> flags, int byteFlag, int sameOrPositiveFlag)
    {
        var values = new int[flags.Count];
        var value = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var isSameOrPositive = (flags[i] & sameOrPositiveFlag) != 0;
            if ((flags[i] & byteFlag) != 0)
            {
                var distance = ReadByte(ref at);
                value += isSameOrPositive ? distance : -distance;
            }
            else if (!isSameOrPositive)
            {
                value += ReadInt16(ref at);
            }

            values[i] = value;
        }

        return values;
    }

    // A composite is made of other glyphs, each moved and perhaps scaled, such as a letter and its accent.
    private List<ContourPoint[]> ReadComposite(int at)
    {
        var contours = new List<ContourPoint[]>();
        int flags;
        do
        {
            flags = ReadUInt16(ref at);
            var part = ReadUInt16(ref at);
            var offset = ReadOffset(ref at, flags);
            var scale = ReadScale(ref at, flags);
            foreach (var contour in ContoursOfGlyph(part))
            {
                contours.Add(Array.ConvertAll(contour, point => point with { At = (point.At * scale) + offset }));
            }
        } while ((flags & MoreParts) != 0);

        return contours;
    }

    private Vector2 ReadOffset(ref int at, int flags)
    {
        var hasWords = (flags & WordOffsets) != 0;
        var x = hasWords ? ReadInt16(ref at) : (sbyte)ReadByte(ref at);
        var y = hasWords ? ReadInt16(ref at) : (sbyte)ReadByte(ref at);
        return new Vector2(x, y);
    }

    private Vector2 ReadScale(ref int at, int flags)
    {
        // Scales are fixed-point numbers with 14 bits of fraction.
        const int FixedPointOne = 16_384;
        if ((flags & (OneScale | TwoScales)) == 0)
        {
            return Vector2.One;
        }

        var x = ReadInt16(ref at);
        var y = (flags & OneScale) != 0 ? x : ReadInt16(ref at);
        return new Vector2(x, y) / FixedPointOne;
    }

    private byte ReadByte(ref int at)
    {
        var value = file[at];
        at++;
        return value;
    }

    private int ReadUInt16(ref int at)
    {
        var value = UInt16At(at);
        at += sizeof(ushort);
        return value;
    }

    private short ReadInt16(ref int at) => (short)ReadUInt16(ref at);

    private int UInt16At(int at) => BinaryPrimitives.ReadUInt16BigEndian(file.AsSpan(at));

    private int Int32At(int at) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(at));
}
