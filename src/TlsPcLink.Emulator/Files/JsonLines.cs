using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace TlsPcLink.Emulator.Files;

/// <summary>Writes a record as one line of JSON.</summary>
internal static class JsonLines
{
    /// <summary>
    /// Escapes only what JSON requires, so that <c>&lt;STX&gt;</c> and quotes read well in a terminal. The default
    /// encoder escapes more, for JSON that is pasted into HTML, which the emulator never does.
    /// </summary>
    public static JavaScriptEncoder Encoder => JavaScriptEncoder.UnsafeRelaxedJsonEscaping;

    public static void Write<T>(IBufferWriter<byte> target, T value, JsonTypeInfo<T> type)
    {
        using (var json = new Utf8JsonWriter(target, new JsonWriterOptions { Encoder = Encoder }))
        {
            JsonSerializer.Serialize(json, value, type);
        }

        target.Write("\n"u8);
    }

    public static ReadOnlySpan<byte> ToLine<T>(T value, JsonTypeInfo<T> type)
    {
        var line = new ArrayBufferWriter<byte>();
        Write(line, value, type);
        return line.WrittenSpan;
    }
}
