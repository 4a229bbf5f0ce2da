using System.Buffers;

namespace TlsPcLink.Core.Protocol;

/// <summary>
/// The commands that only ask, or that switch the answers on. A host may poll with them all day, and do no work.
/// </summary>
internal static class Questions
{
    private static readonly byte[][] Spellings =
    [
        [Octet.Soh, (byte)'A'],
        [Octet.Soh, (byte)'E'],
        [Octet.Stx, (byte)'W', (byte)'G'],
        .. "aAHtVv".Select(letter => new[] { Octet.Stx, (byte)letter }),
        [Octet.Cr],
        [Octet.Lf],
    ];

    private static readonly SearchValues<byte> Letters = SearchValues.Create([.. Spellings.SelectMany(bytes => bytes)]);

    /// <summary>Whether the bytes could be some stretch of a row of questions.</summary>
    public static bool MayBeAmong(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(Letters);

    /// <summary>Whether the bytes hold nothing else. The last question may have only begun.</summary>
    public static bool AreAllOf(ReadOnlySpan<byte> bytes)
    {
        while (LengthOfFirst(bytes) is var length and > 0)
        {
            bytes = bytes[length..];
        }

        return bytes is [] or [Octet.Soh or Octet.Stx];
    }

    private static int LengthOfFirst(ReadOnlySpan<byte> bytes)
    {
        foreach (var spelling in Spellings)
        {
            if (bytes.StartsWith(spelling))
            {
                return spelling.Length;
            }
        }

        return 0;
    }
}
