using System.Text.Json;

namespace TlsPcLink.Emulator.Storage;

/// <summary>labels.jsonl, open for adding lines.</summary>
internal sealed class Manifest(string path) : IDisposable
{
    // More than the longest line, which is a thousand fields with every byte escaped.
    private const int LongestLine = 4 << 20;

    // How long another printer's write may stay half visible, where the folder's lock does not reach.
    private static readonly TimeSpan WriteTime = TimeSpan.FromMilliseconds(100);

    private readonly AppendFile file = new(path);

    /// <summary>The length that the file has if nobody else has written to it.</summary>
    public long ExpectedLength { get; private set; }

    /// <inheritdoc cref="AppendFile.Append"/>
    public void Append(ReadOnlySpan<byte> line)
    {
        file.Append(line);
        ExpectedLength += line.Length;
    }

    /// <summary>Makes the file end in a complete line, and gives the number on that line, or 0.</summary>
    public int RepairAndReadLastNumber()
    {
        ExpectedLength = file.Length;
        var tail = ReadTail();
        var unfinished = LastLineOf(tail);
        if (!unfinished.IsEmpty && HasStoppedGrowing())
        {
            // A killed printer never acknowledged the label of a half-written line. Any other text is the user's.
            if (IsHalfWrittenLabel(unfinished))
            {
                ExpectedLength -= unfinished.Length;
                file.Truncate(ExpectedLength);
                tail = tail[..^unfinished.Length];
            }
            else
            {
                Append("\n"u8);
            }
        }

        return NumberIn(LastLineOf(tail.TrimEnd("\r\n "u8))) ?? 0;
    }

    public void Dispose() => file.Dispose();

    private static ReadOnlySpan<byte> LastLineOf(ReadOnlySpan<byte> text) => text[(text.LastIndexOf((byte)'\n') + 1)..];

    private static bool IsHalfWrittenLabel(ReadOnlySpan<byte> line)
    {
        var start = "{\"number\":"u8;
        return (line.StartsWith(start) || start.StartsWith(line)) && NumberIn(line) is null;
    }

    // The line may be anything that a user put there, so it is not read as a label.
    private static int? NumberIn(ReadOnlySpan<byte> line)
    {
        if (line.TrimStart(" \t"u8) is not [(byte)'{', ..])
        {
            return null;
        }

        try
        {
            var hasNumber =
                JsonElement.Parse(line).TryGetProperty("number", out var value)
                && value.ValueKind == JsonValueKind.Number;
            return hasNumber && value.TryGetInt32(out var number) ? number : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private bool HasStoppedGrowing()
    {
        Thread.Sleep(WriteTime);
        return file.Length == ExpectedLength;
    }

    /// <summary>Enough of the file's end to hold its last complete line.</summary>
    private ReadOnlySpan<byte> ReadTail()
    {
        for (var size = 4 << 10; ; size *= 4)
        {
            var buffer = new byte[Math.Min(size, ExpectedLength)];
            var tail = buffer.AsSpan(0, file.Read(buffer, ExpectedLength - buffer.Length));
            if (size >= Math.Min(ExpectedLength, LongestLine) || tail.Count((byte)'\n') >= 2)
            {
                return tail;
            }
        }
    }
}
