using System.Text;
using System.Text.Unicode;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Reads a job file of either kind. A file with real STX or SOH bytes is a capture; one that spells them out is in the
/// notation.
/// </summary>
internal static class JobFile
{
    public const string StandardInput = "-";

    public static Job Load(string path, bool raw)
    {
        if (path == StandardInput)
        {
            using var input = Console.OpenStandardInput();
            return Read("stdin", TextFile.ReadBytes(input, "stdin"), raw, ".");
        }

        return Read(path, TextFile.ReadBytes(path, "job file"), raw, Path.GetDirectoryName(path) ?? ".");
    }

    public static Job FromText(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new NotationReader("job", text, ".").Read();
    }

    /// <summary>
    /// Paths in <c>&lt;FILE&gt;</c> start from <paramref name="folder"/>. Without one, that token is refused.
    /// </summary>
    public static Job Read(string name, byte[] file, bool raw, string? folder)
    {
        if (raw)
        {
            return Job.Raw(name, file);
        }

        var wide = TextFile.DecodeWide(file);
        var bytes = wide is null ? file : Encoding.UTF8.GetBytes(wide);
        if (bytes.AsSpan().ContainsAny(Octet.Stx, Octet.Soh) || FindToken(bytes) < 0)
        {
            return CaptureReader.Read(name, bytes, wasWide: wide is not null);
        }

        if (!Utf8.IsValid(bytes) && (bytes.AsSpan().StartsWith(TextFile.Utf8Mark) || TextFile.HasUtf8(bytes)))
        {
            throw MixedEncodings(name);
        }

        return new NotationReader(name, wide ?? TextFile.Decode(file), folder, TextFile.MayBe1252(file)).Read();
    }

    /// <summary>The index of the first token of the notation, or -1.</summary>
    public static int FindToken(ReadOnlySpan<byte> bytes)
    {
        for (var at = 0; at < bytes.Length; at++)
        {
            if (bytes[at] == '<' && Notation.StartsToken(bytes[at..]))
            {
                return at;
            }
        }

        return -1;
    }

    public static SetupException MixedEncodings(string name) =>
        new(
            $"{name}: the file is partly UTF-8 and partly not, so its text is ambiguous; "
                + "save all of it as UTF-8, or use --raw to send its bytes as they are."
        );
}
