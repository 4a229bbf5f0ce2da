namespace TlsPcLink.Rendering.Logos;

/// <summary>Writes dots in the three formats that the printer stores. Skia writes none of them.</summary>
internal static class ImageWriter
{
    /// <summary>The records of type U. A row that is like the one before becomes a repeat.</summary>
    public static List<byte[]> TypeURecords(Bitmap dots)
    {
        var records = new List<byte[]>();
        byte[] last = [];
        foreach (var row in Rows(dots, isInkSet: true))
        {
            if (!row.SequenceEqual(last))
            {
                records.Add([0x80, (byte)row.Length, .. row]);
            }
            else if (records[^1] is [0x00, _, _, < byte.MaxValue] repeat)
            {
                repeat[^1]++;
            }
            else
            {
                records.Add([0x00, 0x00, 0xFF, 1]);
            }

            last = row;
        }

        records.Add([0xFF, 0xFF]);
        return records;
    }

    public static byte[] Bmp(Bitmap dots, int dotsPerInch)
    {
        const int RowsOffset = 62;
        var stride = (dots.Width + 31) / 32 * 4;
        var dotsPerMetre = (int)Math.Round(dotsPerInch / 0.0254);
        using var file = new MemoryStream();
        using var writer = new BinaryWriter(file);
        writer.Write("BM"u8);

        // The file's size, nothing, the rows' offset; then the header's size and the picture's.
        Array.ForEach([RowsOffset + (stride * dots.Height), 0, RowsOffset, 40, dots.Width, dots.Height], writer.Write);

        // One plane of one bit; no compression, the rows' size, the resolution, two colours; black and white.
        Array.ForEach<short>([1, 1], writer.Write);
        Array.ForEach([0, stride * dots.Height, dotsPerMetre, dotsPerMetre, 2, 2, 0x000000, 0xFFFFFF], writer.Write);
        foreach (var row in Rows(dots, isInkSet: false).Reverse())
        {
            writer.Write(row);
            writer.Write(new byte[stride - row.Length]);
        }

        return file.ToArray();
    }

    public static byte[] Pcx(Bitmap dots, int dotsPerInch)
    {
        const int HeaderBytes = 128;
        const int PlanesAt = 65;
        var stride = (dots.Width + 15) / 16 * 2;
        using var file = new MemoryStream();
        using var writer = new BinaryWriter(file);

        // Version 5, with runs, one bit; the corners and the resolution; black and white.
        writer.Write([0x0A, 5, 1, 1]);
        Array.ForEach([0, 0, dots.Width - 1, dots.Height - 1, dotsPerInch, dotsPerInch], value =>
            writer.Write((ushort)value)
        );
        writer.Write([0, 0, 0, 0xFF, 0xFF, 0xFF]);

        // One plane, the bytes of a row, and a palette that is in colour.
        writer.Write(new byte[PlanesAt - file.Length]);
        writer.Write((byte)1);
        Array.ForEach([stride, 1], value => writer.Write((ushort)value));
        writer.Write(new byte[HeaderBytes - file.Length]);
        foreach (var row in Rows(dots, isInkSet: false))
        {
            WriteRuns(file, [.. row, .. Enumerable.Repeat(byte.MaxValue, stride - row.Length)]);
        }

        return file.ToArray();
    }

    private static void WriteRuns(MemoryStream file, ReadOnlySpan<byte> row)
    {
        const int RunMark = 0xC0;
        const int LongestRun = 0x3F;
        while (!row.IsEmpty)
        {
            var length = Math.Min(row.Length - row.TrimStart(row[0]).Length, LongestRun);
            if (length > 1 || row[0] >= RunMark)
            {
                file.WriteByte((byte)(RunMark + length));
            }

            file.WriteByte(row[0]);
            row = row[length..];
        }
    }

    private static IEnumerable<byte[]> Rows(Bitmap dots, bool isInkSet)
    {
        var words = new byte[dots.WordsPerRow * sizeof(ulong)];
        for (var y = 0; y < dots.Height; y++)
        {
            dots.CopyInverted(y, words);
            yield return Array.ConvertAll(words[..((dots.Width + 7) / 8)], value => isInkSet ? (byte)~value : value);
        }
    }
}
