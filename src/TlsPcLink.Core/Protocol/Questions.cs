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

    /// <summary>Whether the bytes hold nothing else but line ends.</summary>
    public static bool AreAllOf(ReadOnlySpan<byte> bytes)
    {
        while (LengthOfFirst(bytes) is var length and > 0)
        {
            bytes = bytes[length..];
        }

        return bytes.IsEmpty;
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
