using System.Text.RegularExpressions;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Reads a dump: plain, as a list of bytes, or with offsets and a text column. It tries each <see cref="DumpCode"/>,
/// and takes the one reading that is a job.
/// </summary>
internal static partial class DumpReader
{
    // Tools put a title and a ruler above the bytes.
    private const int MostHeaderLines = 8;

    /// <summary>Null unless the text is a dump whose first command begins before <paramref name="limit"/>.</summary>
    public static Job? TryRead(string name, string text, int limit)
    {
        // Most jobs in other spellings begin at once, or after their comments.
        if (TextLines.SkipComments(text) >= limit)
        {
            return null;
        }

        var job = new JobBuilder(name, new LineIndex(text).PlaceOf);
        var rows = FindRows(text[..Math.Min(text.Length, Limits.SpelledJobBytes)], limit, job);
        int[] radixes = rows is [{ Offset: not null }, ..] ? [16, 8, 10] : [16];
        var readings = DumpCode
            .All.SelectMany(code => radixes.Select(radix => new DumpReading(code, radix).Read(rows)))
            .Where(reading => reading.StartsAsJob)
            .ToList();
        if (readings.Count == 0)
        {
            return null;
        }

        JobFile.CheckSpelledSize(name, text.Length);
        var chosen = Choose(readings, rows, job);
        chosen.Bytes.ForEach(cell => job.Add(cell.Value, cell.Index));
        return job.Build() with { Spelling = chosen.Code.Name };
    }

    private static List<DumpRow> FindRows(string text, int limit, JobBuilder job)
    {
        var rows = DumpRow.Split(text, 0, text.Length).ToList();
        var first = rows.FindIndex(0, Math.Min(rows.Count, MostHeaderLines + 1), MayStartJob);
        var hasRows = first >= 0 && rows[first].Start < limit && rows[..first].TrueForAll(IsHeader);

        // A bracket behind the first row is in that dump's text column.
        var list = ListStart().Match(text);
        if (!list.Success || list.Length > limit || (hasRows && rows[first].Start < list.Length))
        {
            return hasRows ? rows[first..] : [];
        }

        var code = Comment().Replace(text, comment => new string(' ', comment.Length));
        var end = code.IndexOfAny([']', '}', ')'], list.Length) is var close and >= 0 ? close : code.Length;
        if (AnotherList().Match(code, end) is { Success: true } another)
        {
            throw job.Refuse(another.Index, "the file has a second list of bytes; join the two, or keep one");
        }

        return [.. DumpRow.Split(code, list.Length, end)];
    }

    private static bool IsHeader(DumpRow row) =>
        row.Offset is null && row.Read(DumpCode.Hex) is null or [] or [(0, _), (1, _), ..];

    private static bool MayStartJob(DumpRow row) =>
        DumpCode.All.Any(code => row.Read(code) is [(Octet.Stx or Octet.Soh or Octet.Cr or Octet.Lf, _), ..]);

    private static DumpReading Choose(List<DumpReading> readings, List<DumpRow> rows, JobBuilder job)
    {
        var whole = readings.FindAll(reading => reading.Failure is null);
        if (whole.Count == 0)
        {
            var (index, reason) = readings.Select(reading => reading.Failure!.Value).MaxBy(failure => failure.Index);
            throw job.Refuse(index, reason);
        }

        // Nobody writes decimal bytes as 02 61 with blanks between them.
        if (
            rows[0].Cells.AsSpan().TrimStart() is ['0', _, not (',' or (>= '0' and <= '9')), ..]
            && whole.Find(reading => reading.Code == DumpCode.Hex) is { } hex
        )
        {
            return hex;
        }

        var clean = whole.Count == 1 ? whole : whole.FindAll(reading => !reading.HasBadCommand());
        var likely = clean.Count > 0 ? clean : whole;
        return
            likely.Find(other =>
                !other.Bytes.Select(cell => cell.Value).SequenceEqual(likely[0].Bytes.Select(cell => cell.Value))
            )
                is { } rival
            ? throw job.Refuse(
                rows[0].Start,
                $"the file can be read as {likely[0].Code.Name} or as {rival.Code.Name}; write each byte like 0x02"
            )
            : likely[0];
    }

    // Up to the bracket before the first byte, which is STX or SOH.
    [GeneratedRegex(
        @"\A[^""']{0,300}?[\[{(](?=(\s|//[^\r\n]*[\r\n])*(0x|&H|\$)?0{0,2}[12]\s*,)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ListStart();

    [GeneratedRegex(@"[\[{(]\s*(0x)?[0-9a-f]{1,3}\s*,", RegexOptions.IgnoreCase)]
    private static partial Regex AnotherList();

    [GeneratedRegex(@"(//|#)[^\r\n]*|/\*[^*]*\*/")]
    private static partial Regex Comment();
}
