using System.Text.RegularExpressions;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>A line of a dump, without the time stamp and the direction that a serial monitor puts first.</summary>
/// <param name="Start">Where <paramref name="Cells"/> begins in the file's text.</param>
/// <param name="Offset">The digits of its offset. Null if it has none.</param>
/// <param name="Cells">Its bytes, and perhaps a text column.</param>
internal sealed partial record DumpRow(int Start, string? Offset, string Cells)
{
    private const int CharacterColumns = 4;

    /// <summary>The line stands for more rows like the one before.</summary>
    public bool IsRepeat => Offset is null && Cells.AsSpan().Trim() is "*";

    /// <summary>It is the first under a monitor's heading, where offsets start again.</summary>
    public bool StartsBlock { get; init; }

    /// <summary>The rows that a host wrote. A monitor's rows of replies are left out.</summary>
    public static IEnumerable<DumpRow> Split(string text, int start, int end)
    {
        var isUnderReplies = false;
        var startsBlock = false;
        var hasOffsets = false;
        for (var line = Line().Match(text, start, end - start); line.Success; line = line.NextMatch())
        {
            var lead = Lead().Match(line.Value);
            var rest = line.Value[lead.Length..];
            var isReply = lead.Groups["reply"].Success;
            if ((isReply || lead.Groups["sent"].Success) && Heading().IsMatch(rest))
            {
                isUnderReplies = isReply;
                startsBlock = true;
            }
            else if (
                !isReply
                && (!isUnderReplies || lead.Groups["sent"].Success)
                && TextLines.SkipComments(rest) < rest.Length
            )
            {
                var offset = OffsetColumn().Match(rest);
                hasOffsets |=
                    offset.Success
                    && (offset.Groups["colon"].Success || !offset.Groups["digits"].ValueSpan.ContainsAnyExcept('0'));
                var skipped = hasOffsets && offset.Success ? offset.Length : 0;
                yield return new DumpRow(
                    line.Index + lead.Length + skipped,
                    skipped > 0 ? offset.Groups["digits"].Value : null,
                    rest[skipped..]
                )
                {
                    StartsBlock = startsBlock,
                };
                startsBlock = false;
            }
        }
    }

    /// <summary>Each byte with its index in the file's text. Null if the row is not in this code.</summary>
    public List<(byte Value, int Index)>? Read(DumpCode code)
    {
        if (code.NeedsOffsets && Offset is null)
        {
            return null;
        }

        var bytes = new List<(byte Value, int Index)>();
        foreach (var (index, cell) in code == DumpCode.Characters ? InColumns() : Separated())
        {
            if (code != DumpCode.Characters && IsTextColumn(index, bytes))
            {
                break;
            }

            if (code.Decode(cell) is not { } values)
            {
                return null;
            }

            bytes.AddRange(values.Select(value => (value, Start + index)));
        }

        return bytes;
    }

    private static bool IsShown(int value) => value is > ' ' and <= '~' and not '.';

    private IEnumerable<(int Index, string Cell)> Separated()
    {
        for (var cell = Cell().Match(Cells); cell.Success; cell = cell.NextMatch())
        {
            yield return (cell.Index, cell.Value);
        }
    }

    private IEnumerable<(int Index, string Cell)> InColumns() =>
        Cells.TrimEnd().Chunk(CharacterColumns).Select((cell, number) => (number * CharacterColumns, new string(cell)));

    // A text column may look like hex, so it is known by showing the very bytes before it. Its first characters may
    // have been taken for separators, so it is looked for from the end of the last cell.
    private bool IsTextColumn(int next, List<(byte Value, int Index)> bytes)
    {
        const int WidestRow = 256;
        if (bytes.Count is 0 or > WidestRow || Cells.Length - next > bytes.Count + 2)
        {
            return false;
        }

        var last = Cell().Match(Cells, bytes[^1].Index - Start);
        var afterBytes = Cells.AsSpan(last.Index + last.Length);
        var column = afterBytes.Trim().ToString();
        var shown = bytes.Select(cell => (char)cell.Value).Where(letter => IsShown(letter)).ToList();
        var isSetApart =
            afterBytes is [' ', ' ', ..] or ['\t', ..] || (bytes.Count >= 8 && column.Length == bytes.Count);
        bool Shows(string text) => text.Where(letter => IsShown(letter)).SequenceEqual(shown);

        return column is ['|', .., '|'] or ['>', .., '<'] && Shows(column[1..^1])
            || (column is ['|' or ';', ..] && Shows(column[1..]))
            || (isSetApart && Shows(column));
    }

    [GeneratedRegex(@"[^\r\n]+")]
    private static partial Regex Line();

    // A dash parts two cells, unless it is the sign of a number that stands alone.
    [GeneratedRegex(@"(?<![^\s,])-(0[xX][0-9a-fA-F]+|\d+)(?![^\s,;])|[^\s,;:-]+")]
    private static partial Regex Cell();

    [GeneratedRegex(
        @"\A(\s*\[?([\d/.-]{6,10}[ T])?\d\d?:\d\d:\d\d([.,]\d+)?(\]|(?=\s)))?"
            + @"(\s*\[?((?<sent>TX\b|Sent\b|Send\b|Writ(e|ten)\b|->|>>?)"
            + @"|(?<reply>RX\b|Received?\b|Recv\b|Read\b|<-|<<?))\]?\s*[:<>-]*)?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Lead();

    [GeneratedRegex(@"\A\s*(\z|data\b|\(|\d+ bytes|[\d/]+ [\d:.]+ +length=)", RegexOptions.IgnoreCase)]
    private static partial Regex Heading();

    [GeneratedRegex(@"\A\s*(0x)?(?<digits>[0-9a-f]{4,16})h?((?<colon>:)|(?=\s|\z))", RegexOptions.IgnoreCase)]
    private static partial Regex OffsetColumn();
}
