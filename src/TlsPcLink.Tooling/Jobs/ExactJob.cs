using System.Text;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>A job file that reads back as exactly the bytes that a host sent.</summary>
internal static class ExactJob
{
    private const int BytesPerRow = 16;

    /// <summary>In the notation, if that can say it. The heading is made of comments.</summary>
    public static string Write(string heading, byte[] bytes)
    {
        var notation = NotationWriter.Write(bytes);

        // A text without any token would be taken for a capture, comments and all.
        var hasToken = JobFile.FindToken(Encoding.ASCII.GetBytes(notation)) >= 0;
        var job = heading + (hasToken || notation.Length == 0 ? notation : $"<0x{bytes[0]:X2}>{notation[1..]}");
        if (ReadsAs(job, bytes))
        {
            return job;
        }

        // A line of the notation always ends its command. A plain text is its own capture, and hex can end anywhere.
        var rows = bytes.Chunk(BytesPerRow).Select(row => BitConverter.ToString(row).Replace('-', ' ') + "\n");
        var dump = $"{heading}; It ends in mid-command, so it is in hex. Write CR as 0D here.\n{string.Concat(rows)}";
        var isPlainText = !bytes.AsSpan().ContainsAnyExceptInRange((byte)' ', (byte)'~');
        var exact = isPlainText ? Encoding.ASCII.GetString(bytes) : dump;
        return ReadsAs(exact, bytes)
            ? exact
            : $"; The host did not send the <CR> that the last line stands for.\n{job}";
    }

    private static bool ReadsAs(string job, byte[] bytes)
    {
        try
        {
            return JobFile
                .Read("job", Encoding.ASCII.GetBytes(job), raw: false, folder: null)
                .Bytes.SequenceEqual(bytes);
        }
        catch (SetupException)
        {
            return false;
        }
    }
}
