using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Storage;

/// <summary>labels.jsonl, open for adding a line. On Windows, having it open is what keeps other printers out of the folder.</summary>
internal sealed class Manifest(SafeFileHandle file) : IDisposable
{
    private const int SharingViolation = unchecked((int)0x80070020);

    // More than the longest line: a thousand fields with every byte escaped.
    private const int LongestLine = 4 << 20;

    public long Length { get; private set; } = RandomAccess.GetLength(file);

    public static Manifest Open(string path)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new Manifest(
                    File.OpenHandle(
                        path,
                        FileMode.OpenOrCreate,
                        FileAccess.ReadWrite,
                        FileShare.Read | FileShare.Delete
                    )
                );
            }
            catch (IOException failure) when (failure.HResult == SharingViolation && attempt < 500)
            {
                Thread.Sleep(10);
            }
        }
    }

    /// <summary>Adds all of the bytes or none.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(file, bytes, Length);
            Length += bytes.Length;
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure) && RandomAccess.GetLength(file) > Length)
        {
            RandomAccess.SetLength(file, Length);
            throw;
        }
    }

    /// <summary>Removes a line that a killed printer left half written, which was never acknowledged. Any other text stays.</summary>
    public int MendAndReadLastNumber()
    {
        var tail = ReadTail();
        var open = tail[(tail.LastIndexOf((byte)'\n') + 1)..];
        var start = "{\"number\":"u8;
        if (!open.IsEmpty && (open.StartsWith(start) || start.StartsWith(open)) && NumberIn(open) is null)
        {
            RandomAccess.SetLength(file, Length -= open.Length);
            tail = tail[..^open.Length];
        }
        else if (!open.IsEmpty)
        {
            Append("\n"u8);
        }

        tail = tail.TrimEnd("\r\n "u8);
        return NumberIn(tail[(tail.LastIndexOf((byte)'\n') + 1)..]) ?? 0;
    }

    public void Dispose() => file.Dispose();

    private static int? NumberIn(ReadOnlySpan<byte> line)
    {
        try
        {
            return
                JsonElement.Parse(line) is { ValueKind: JsonValueKind.Object } label
                && label.TryGetProperty("number", out var value)
                && value.ValueKind == JsonValueKind.Number
                && value.TryGetInt32(out var number)
                ? number
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Enough of the file's end to hold its last whole line.</summary>
    private ReadOnlySpan<byte> ReadTail()
    {
        for (var size = 4 << 10; ; size *= 4)
        {
            var buffer = new byte[Math.Min(size, Length)];
            var tail = buffer.AsSpan(0, RandomAccess.Read(file, buffer, Length - buffer.Length));
            if (size >= Math.Min(Length, LongestLine) || tail.Count((byte)'\n') >= 2)
            {
                return tail;
            }
        }
    }
}
