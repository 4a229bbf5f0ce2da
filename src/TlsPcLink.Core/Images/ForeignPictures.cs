namespace TlsPcLink.Core.Images;

/// <summary>The kinds of picture that people have, and the printer does not read.</summary>
internal static class ForeignPictures
{
    public const string Cure = "convert it with tlspclink image";

    private static readonly (string Name, byte[] Start)[] Kinds =
    [
        ("PNG", [0x89, .. "PNG"u8]),
        ("JPEG", [0xFF, 0xD8, 0xFF]),
        ("GIF", [.. "GIF8"u8]),
        ("WebP", [.. "RIFF"u8]),
    ];

    /// <summary>The kind of a whole file. Null if it is none of these.</summary>
    public static string? KindOf(ReadOnlySpan<byte> file)
    {
        foreach (var (name, start) in Kinds)
        {
            if (file.StartsWith(start))
            {
                return name;
            }
        }

        return null;
    }

    /// <summary>The kind that a file with these first bytes looks like. Null if it is none of these.</summary>
    public static string? KindStartedBy(ReadOnlySpan<byte> first)
    {
        foreach (var (name, start) in Kinds)
        {
            if (start.AsSpan().StartsWith(first))
            {
                return name;
            }
        }

        return null;
    }
}
