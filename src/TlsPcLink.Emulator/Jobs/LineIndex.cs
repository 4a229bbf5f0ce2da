namespace TlsPcLink.Emulator.Jobs;

/// <summary>Finds the line and column of a character, with CR, LF or CRLF as line ends.</summary>
internal sealed class LineIndex(string text)
{
    private List<int>? starts;

    public Place PlaceOf(int index)
    {
        starts ??= FindStarts();
        var found = starts.BinarySearch(index);
        var line = found < 0 ? ~found - 1 : found;
        return new Place(line + 1, index - starts[line] + 1);
    }

    private List<int> FindStarts()
    {
        List<int> found = [0];
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && !text.AsSpan(i).StartsWith("\r\n")))
            {
                found.Add(i + 1);
            }
        }

        return found;
    }
}
