using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace TlsPcLink.Rendering.Png;

/// <summary>
/// Writes a zlib stream (RFC 1950 and 1951) whose only trick is "as in the row above", which is most of a label.
/// zlib's general search took half of a label's time for files of about the same size, and its bytes differ between versions.
/// </summary>
internal static class RowDeflater
{
    private const int ShortestMatch = 8,
        LongestMatch = 258,
        EndOfBlock = 256;

    private static readonly (uint Bits, int Length)[] Symbols = [.. Enumerable.Range(0, 286).Select(FixedCode)];
    private static readonly (uint Bits, int Length)[] MatchLengths =
    [
        .. Enumerable.Range(0, LongestMatch + 1).Select(LengthCode),
    ];

    /// <summary>Room for nine bits to a byte, the stream's frame, and a whole word at the last write.</summary>
    public static int MostBytesFor(int length) => length + (length / 8) + 32;

    /// <summary>Gives the number of bytes written.</summary>
    public static int Deflate(ReadOnlySpan<byte> rows, int stride, Span<byte> target)
    {
        // The zlib header, then a final block with the fixed codes.
        var output = new BitWriter(target);
        output.Write(0b011_00000001_01111000, 19);
        var (above, symbols) = (DistanceCode(stride), Symbols);
        for (var at = 0; at < rows.Length; )
        {
            if (
                at >= stride
                && at + ShortestMatch <= rows.Length
                && BitConverter.ToUInt64(rows[at..]) == BitConverter.ToUInt64(rows[(at - stride)..])
            )
            {
                var length = rows.Slice(at, Math.Min(LongestMatch, rows.Length - at))
                    .CommonPrefixLength(rows[(at - stride)..]);
                var code = MatchLengths[length];
                output.Write(code.Bits | ((ulong)above.Bits << code.Length), code.Length + above.Length);
                at += length;
            }
            else
            {
                var code = symbols[rows[at++]];
                output.Write(code.Bits, code.Length);
            }
        }

        output.Write(symbols[EndOfBlock].Bits, symbols[EndOfBlock].Length);
        BinaryPrimitives.WriteUInt32BigEndian(target[output.Bytes..], Adler32(rows));
        return output.Bytes + 4;
    }

    private static (uint, int) FixedCode(int symbol) =>
        symbol switch
        {
            < 144 => Reversed(0x30 + symbol, 8),
            < 256 => Reversed(0x190 + symbol - 144, 9),
            < 280 => Reversed(symbol - 256, 7),
            _ => Reversed(0xC0 + symbol - 280, 8),
        };

    // Lengths come in groups of four codes and distances in groups of two, each group with one more extra bit.
    private static (uint, int) LengthCode(int length)
    {
        var (value, extra) = (
            Math.Max(length - 3, 0),
            Math.Max(BitOperations.Log2((uint)Math.Max(length - 3, 0)) - 2, 0)
        );
        return length == LongestMatch
            ? FixedCode(285)
            : WithExtra(FixedCode(257 + (4 * extra) + (value >> extra)), value, extra);
    }

    private static (uint Bits, int Length) DistanceCode(int distance)
    {
        var (value, extra) = (distance - 1, Math.Max(BitOperations.Log2((uint)distance - 1) - 1, 0));
        return WithExtra(Reversed((2 * extra) + (value >> extra), 5), value, extra);
    }

    private static (uint, int) WithExtra((uint Bits, int Length) code, int value, int extra) =>
        (code.Bits | ((uint)(value & ((1 << extra) - 1)) << code.Length), code.Length + extra);

    // Codes go out from their high bit, in a stream that fills each byte from its low bit.
    private static (uint, int) Reversed(int code, int length)
    {
        var bits = 0u;
        for (var i = 0; i < length; i++)
        {
            bits = (bits << 1) | (uint)((code >> i) & 1);
        }

        return (bits, length);
    }

    /// <summary>Each lane sums every so-manyth byte, and the sums of those sums; a byte's weight follows from its lane.</summary>
    private static uint Adler32(ReadOnlySpan<byte> bytes)
    {
        // With 22 rounds, 255 × (1 + 2 + … + 22) still fits a lane's 16 bits.
        const int Modulus = 65_521,
            Rounds = 22;
        var (width, half) = (Vector<byte>.Count, Vector<ushort>.Count);
        long a = 1,
            b = 0;
        for (; bytes.Length >= Rounds * width; bytes = bytes[(Rounds * width)..])
        {
            Vector<ushort> sumsLow = default,
                sumsHigh = default,
                totalsLow = default,
                totalsHigh = default;
            for (var round = 0; round < Rounds; round++)
            {
                Vector.Widen(new Vector<byte>(bytes[(round * width)..]), out var low, out var high);
                totalsLow += sumsLow += low;
                totalsHigh += sumsHigh += high;
            }

            var (sums, lanes) = (sumsLow + sumsHigh, Vector<ushort>.Indices);
            b +=
                (Rounds * width * a)
                + (width * (Dot(totalsLow, Vector<ushort>.One) + Dot(totalsHigh, Vector<ushort>.One)))
                - Dot(sums, lanes)
                - (half * Dot(sumsHigh, Vector<ushort>.One));
            a += Dot(sums, Vector<ushort>.One);
            (a, b) = (a % Modulus, b % Modulus);
        }

        foreach (var value in bytes)
        {
            b += a += value;
        }

        return (uint)(((b % Modulus) << 16) | (a % Modulus));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Dot(Vector<ushort> values, Vector<ushort> weights) =>
        Vector.Sum(
            (Vector.WidenLower(values) * Vector.WidenLower(weights))
                + (Vector.WidenUpper(values) * Vector.WidenUpper(weights))
        );

    private ref struct BitWriter(Span<byte> target)
    {
        private readonly Span<byte> target = target;
        private ulong pending;
        private int pendingBits;
        private int position;

        public readonly int Bytes => position + (pendingBits > 0 ? 1 : 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(ulong bits, int length)
        {
            pending |= bits << pendingBits;
            pendingBits += length;
            BinaryPrimitives.WriteUInt64LittleEndian(target[position..], pending);
            position += pendingBits >> 3;
            pending >>= pendingBits & ~7;
            pendingBits &= 7;
        }
    }
}
