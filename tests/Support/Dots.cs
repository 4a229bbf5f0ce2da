using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace TlsPcLink.Tests.Support;

/// <summary>A 1-bit PNG's black dots, read from the PNG specification alone.</summary>
internal sealed class Dots
{
    public Dots(byte[] png)
    {
        Assert.Equal([0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A], png[..8]);
        var at = 8;
        while (at < png.Length)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(at));
            Chunks.Add(Encoding.ASCII.GetString(png, at + 4, 4), png[(at + 8)..(at + 8 + length)]);
            at += length + 12;
        }

        var header = Chunks["IHDR"];
        Width = BinaryPrimitives.ReadInt32BigEndian(header);
        Height = BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4));
        Assert.Equal([1, 0, 0, 0, 0], header[8..]);
        Assert.Contains("IEND", Chunks);
        using var rows = new ZLibStream(new MemoryStream(Chunks["IDAT"]), CompressionMode.Decompress);
        var row = new byte[1 + ((Width + 7) / 8)];
        for (var y = 0; y < Height; y++)
        {
            rows.ReadExactly(row);
            Assert.Equal(0, row[0]);
            Black.UnionWith(
                Enumerable.Range(0, Width).Where(x => (row[1 + (x / 8)] & (0x80 >> (x % 8))) == 0).Select(x => (x, y))
            );
        }

        Assert.Equal(-1, rows.ReadByte());
    }

    public Dictionary<string, byte[]> Chunks { get; } = [];

    public int Width { get; }

    public int Height { get; }

    public HashSet<(int X, int Y)> Black { get; } = [];

    /// <summary>Left, top, right and bottom of the ink, inclusive.</summary>
    public (int, int, int, int) Ink =>
        (Black.Min(dot => dot.X), Black.Min(dot => dot.Y), Black.Max(dot => dot.X), Black.Max(dot => dot.Y));

    public static HashSet<(int X, int Y)> Block(int left, int top, int width, int height) =>
        [.. from x in Enumerable.Range(left, width) from y in Enumerable.Range(top, height) select (x, y)];
}
