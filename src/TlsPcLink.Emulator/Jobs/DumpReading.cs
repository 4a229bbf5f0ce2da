using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>A dump's bytes, if it is in one code and has its offsets in one radix.</summary>
internal sealed class DumpReading(DumpCode code, int radix)
{
    private List<(byte Value, int Index)> lastRow = [];

    // The offset that the first byte would have.
    private long? origin;
    private bool repeats;

    public DumpCode Code { get; } = code;

    /// <summary>Each with its index in the file's text.</summary>
    public List<(byte Value, int Index)> Bytes { get; } = [];

    /// <summary>Where the reading stopped, and why. Null if it reached the end.</summary>
    public (int Index, string Reason)? Failure { get; private set; }

    public bool StartsAsJob =>
        Bytes.Select(cell => cell.Value).SkipWhile(value => Octet.IsLineEnd(value)).Take(2).ToArray()
            is [Octet.Stx or Octet.Soh, var next]
        && (char.IsAsciiLetter((char)next) || next == '#');

    public bool HasBadCommand()
    {
        var follower = new StreamFollower();
        return Bytes.Exists(cell => follower.Push(cell.Value) is BadCommand);
    }

    public DumpReading Read(List<DumpRow> rows)
    {
        foreach (var row in rows)
        {
            if (Add(row) is { } reason)
            {
                Failure = (row.Start, reason);
                return this;
            }
        }

        Failure = repeats
            ? (rows[^1].Start, "the dump ends in *, so its length is not known; copy its last line too")
            : null;
        return this;
    }

    private string? Add(DumpRow row)
    {
        if (row.IsRepeat && lastRow.Count > 0)
        {
            repeats = true;
            return null;
        }

        if (row.Read(Code) is not { } bytes || (row.Offset is null && origin is not null))
        {
            // The first line may fit several codes, so none is named.
            return "the file starts as a dump, but this line is not one of the same form, or its text differs from "
                + "its bytes; correct or remove it";
        }

        if (row.Offset is not null && MoveTo(row, isLast: bytes.Count == 0) is { } reason)
        {
            return reason;
        }

        Bytes.AddRange(bytes);
        lastRow = bytes;
        return null;
    }

    private string? MoveTo(DumpRow row, bool isLast)
    {
        const string Gap = "this offset does not follow from the lines before it; copy the whole dump again";
        const int MostPadding = 3;
        if (DumpCode.Parse(row.Offset, radix) is not { } offset)
        {
            return Gap;
        }

        if (origin is null || (row.StartsBlock && offset == 0))
        {
            origin = offset - Bytes.Count;
        }

        var length = offset - origin.Value;
        if (length > Limits.SpelledJobBytes)
        {
            return $"the dump comes to over {Limits.SpelledJobBytes >> 20} MiB; "
                + "use the bytes themselves as the job file";
        }

        while (repeats && Bytes.Count + lastRow.Count <= length)
        {
            Bytes.AddRange(lastRow);
        }

        // Blanks at the end of a row of characters do not show.
        while (Code == DumpCode.Characters && Bytes.Count < length && Bytes.Count % 16 != 0)
        {
            Bytes.Add(((byte)' ', row.Start));
        }

        // A last word is filled up with zeros.
        var padding = Code.NeedsOffsets && isLast ? Math.Min(Bytes.Count - length, MostPadding) : 0;
        for (; padding > 0 && Bytes is [.., (0, _)]; padding--)
        {
            Bytes.RemoveAt(Bytes.Count - 1);
        }

        repeats = false;
        return Bytes.Count == length ? null : Gap;
    }
}
