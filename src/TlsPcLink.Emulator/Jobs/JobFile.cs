using System.Text;
using System.Text.Unicode;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Reads a job file of any kind. A file with real STX or SOH bytes is a capture; one that spells them out is in the
/// notation, in another spelling, or a dump.
/// </summary>
internal static class JobFile
{
    public const string StandardInput = "-";

    private static readonly string[] CommandsInNotation = ["<STX>", "<SOH>", "<0x02>", "<0x01>", Notation.FileToken];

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

        WrongFiles.RefusePicture(name, file);
        var wide = TextFile.DecodeWide(file);
        var bytes = wide is null ? file : Encoding.UTF8.GetBytes(wide);
        if (bytes.AsSpan().ContainsAny(Octet.Stx, Octet.Soh))
        {
            return CaptureReader.Read(name, bytes, wasWide: wide is not null);
        }

        var text = wide ?? TextFile.Decode(file);
        WrongFiles.RefuseTranscript(name, text);
        var spelled = TryReadSpelled(name, text);
        if (spelled is null && FindToken(bytes) < 0)
        {
            return CaptureReader.Read(name, bytes, wasWide: wide is not null);
        }

        if (!Utf8.IsValid(bytes) && (bytes.AsSpan().StartsWith(TextFile.Utf8Mark) || TextFile.HasUtf8(bytes)))
        {
            throw MixedEncodings(name);
        }

        return spelled is null
            ? new NotationReader(name, text, folder, TextFile.MayBe1252(file)).Read()
            : spelled with
            {
                Media = OptionsLine.FindMedia(text),
            };
    }

    public static void CheckSpelledSize(string name, int length)
    {
        if (length > Limits.SpelledJobBytes)
        {
            throw new SetupException(
                $"{name}: a job in another spelling may have {Limits.SpelledJobBytes >> 20} MiB; "
                    + "use the bytes themselves as the job file, or split it."
            );
        }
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

    private static Job? TryReadSpelled(string name, string text)
    {
        // A dump's text column may show anything, so a dump that begins first is a dump.
        var notation = FindCommandInNotation(text);
        var dump = DumpReader.TryRead(name, text, notation ?? SpelledReader.FindStart(text) ?? text.Length);
        if (dump is not null || notation is not null)
        {
            return dump;
        }

        var job = SpelledReader.TryRead(name, text);
        if (job is null)
        {
            SpelledReader.RefuseBuriedJob(name, text);
        }

        return job;
    }

    private static int? FindCommandInNotation(string text) =>
        CommandsInNotation
            .Select(token => text.IndexOf(token, StringComparison.OrdinalIgnoreCase))
            .Min(index => index < 0 ? (int?)null : index);
}
