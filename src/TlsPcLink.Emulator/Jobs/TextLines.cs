namespace TlsPcLink.Emulator.Jobs;

/// <summary>The comments that may stand between the commands of a job in another spelling.</summary>
internal static class TextLines
{
    public const char ByteOrderMark = '\uFEFF';
    public const char EndOfFile = '\u001A';

    /// <summary>Gives the index of the next character that is neither blank nor in a comment.</summary>
    public static int SkipComments(string text, int at = 0)
    {
        while (at < text.Length)
        {
            var rest = text.AsSpan(at);
            if (rest is [';' or '#', ..] or ['/', '/', ..])
            {
                at += rest.IndexOfAny('\r', '\n') is var length and >= 0 ? length : rest.Length;
            }
            else if (char.IsWhiteSpace(rest[0]) || rest[0] is ByteOrderMark or EndOfFile)
            {
                at++;
            }
            else
            {
                break;
            }
        }

        return at;
    }
}
