using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering.Canvases;

/// <summary>Converts between packed dots and rows that have a byte for each dot, with 255 for ink.</summary>
internal static class GreyRows
{
    private const int WordBits = 64;

    /// <summary>The width that rows must have to be packed: that of a bitmap's whole words.</summary>
    public static int Padded(int width) => (width + WordBits - 1) / WordBits * WordBits;

    /// <summary>Fills a bitmap from rows of its padded width.</summary>
    public static void Pack(ReadOnlySpan<byte> greys, Bitmap dots)
    {
        var sixteens = MemoryMarshal.Cast<byte, Vector128<byte>>(greys);
        var words = dots.Words;
        for (var i = 0; i < words.Length; i++)
        {
            var four = sixteens.Slice(4 * i, 4);
            var bits = BitsOf(four[0]) | (BitsOf(four[1]) << 16) | (BitsOf(four[2]) << 32) | (BitsOf(four[3]) << 48);
            words[i] = bits == 0 ? 0 : Reverse(bits);
        }
    }

    public static void Unpack(Bitmap dots, Box part, Span<byte> greys)
    {
        greys.Clear();
        for (var y = part.Y; y < part.Bottom; y++)
        {
            var row = greys.Slice((y - part.Y) * part.Width, part.Width);
            for (var x = dots.Find(part.X, y, isInk: true); x < part.Right; )
            {
                var end = Math.Min(dots.Find(x, y, isInk: false), part.Right);
                row[(x - part.X)..(end - part.X)].Fill(byte.MaxValue);
                x = dots.Find(end, y, isInk: true);
            }
        }
    }

    private static ulong BitsOf(Vector128<byte> greys) => greys.ExtractMostSignificantBits();

    // A vector gives its first dot as the lowest bit, and a bitmap wants it as the highest.
    private static ulong Reverse(ulong bits)
    {
        bits = ((bits >> 1) & 0x5555555555555555) | ((bits & 0x5555555555555555) << 1);
        bits = ((bits >> 2) & 0x3333333333333333) | ((bits & 0x3333333333333333) << 2);
        bits = ((bits >> 4) & 0x0F0F0F0F0F0F0F0F) | ((bits & 0x0F0F0F0F0F0F0F0F) << 4);
        return BinaryPrimitives.ReverseEndianness(bits);
    }
}
