using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Collects a job's bytes, and where each came from. What a line end or a semicolon means depends on what the printer
/// would be reading at that point, so the printer's own parser follows along.
/// </summary>
internal sealed class JobBuilder(string name, Func<int, Place> placeOfIndex, int expectedLength = 0)
{
    private const int LargeJobBytes = 16 << 20;

    private readonly List<byte> bytes = new(expectedLength);

    private readonly SourceMap sources = new();
    private readonly List<(int Offset, Problem Problem)> repairs = [];
    private readonly StreamFollower follower = new();

    public Expecting Expecting => follower.Expecting;

    public int Length => bytes.Count;

    /// <summary>The header of the image whose data is about to start, if one is.</summary>
    public Command? ImageJustBegun { get; private set; }

    /// <summary>Whether a CR would complete a command.</summary>
    public bool LacksCr => Expecting is Expecting.Cr or Expecting.Data or Expecting.Name;

    /// <summary>Whether a blank or a semicolon here would be part of a command.</summary>
    public bool TakesAnyText => Expecting is Expecting.Data or Expecting.Name or Expecting.Parameter;

    /// <summary>An 8-bit image broke its format, so where it ends is not known.</summary>
    public bool HasBrokenImage { get; private set; }

    /// <summary>Adds a byte that stands at <paramref name="index"/> in the source.</summary>
    public void Add(byte value, int index)
    {
        if (bytes.Count == Limits.JobFileBytes)
        {
            throw Refuse(index, $"the job comes to over {Limits.JobFileBytes >> 20} MiB; split it");
        }

        sources.Add(index);
        bytes.Add(value);

        var isImageData = Expecting == Expecting.BinaryImage;
        var command = follower.Push(value);
        HasBrokenImage |= isImageData && command is BadCommand;
        ImageJustBegun = command?.Verb == Verb.BeginImage ? command : null;
    }

    /// <summary>Adds the character that the text starts with, and returns its length.</summary>
    public int AddCharacter(ReadOnlySpan<char> text, int index, bool mayBe1252)
    {
        Rune.DecodeFromUtf16(text, out var character, out var length);

        // macOS may save a letter and its accent as two characters.
        if (text.Length > 1 && Accents.Compose(text[0], text[1]) is { } composed)
        {
            character = new Rune(composed);
            length = 2;
        }

        if (!Windows1252.TryEncode(character.Value, out var value))
        {
            var asBytes = Windows1252.Decode(Encoding.UTF8.GetBytes(character.ToString()));
            var otherReading = mayBe1252
                ? $" (or, if the file is Windows-1252 and means '{asBytes}' here, it is ambiguous: save it as UTF-8)"
                : "";
            throw Refuse(
                index,
                $"the printer has no character '{character}' (U+{character.Value:X4}); "
                    + $"use one from Windows-1252{otherReading}"
            );
        }

        Add(value, index);
        return length;
    }

    /// <summary>Notes a repair at the next byte. Each kind is noted once.</summary>
    public void Repair(string cause, string fix)
    {
        if (repairs.Exists(repair => repair.Problem.Cause.StartsWith(cause, StringComparison.Ordinal)))
        {
            return;
        }

        var message = $"{cause}; this was repaired, but a real printer would not take the file as it is";
        repairs.Add((bytes.Count, new Problem(DiagnosticCodes.JobRepaired, message, fix)));
    }

    public SetupException Refuse(int index, string causeAndFix)
    {
        var place = placeOfIndex(index);
        if (place.Line is { } line)
        {
            return new($"{name}:{place}: {causeAndFix}.") { Place = (line, place.Column) };
        }

        return new($"{name}: {place}: {causeAndFix}.");
    }

    public Job Build()
    {
        // A decoded file's bytes are garbage by now. They must make room before the copy is made.
        if (bytes.Count > LargeJobBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return new Job(name, [.. bytes], repairs, Locator(sources, placeOfIndex)) { IndexOf = sources.IndexOf };
    }

    // It is static so that the job does not keep this builder, and with it a second copy of its bytes.
    private static Func<long, Place> Locator(SourceMap sources, Func<int, Place> placeOfIndex) =>
        offset => placeOfIndex(sources.IndexOf(offset));
}
