using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace TlsPcLink.Emulator.Files;

/// <summary>How all JSON is written: member by member, so that no rename in the code can change a key that users rely on.</summary>
internal static class JsonText
{
    // Letters stay readable. Whatever means something in HTML is escaped.
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static void WriteObject(IBufferWriter<byte> target, Action<Utf8JsonWriter> writeMembers)
    {
        using var json = new Utf8JsonWriter(target, Options);
        json.WriteStartObject();
        writeMembers(json);
        json.WriteEndObject();
    }

    public static void WriteLine(IBufferWriter<byte> target, Action<Utf8JsonWriter> writeMembers)
    {
        WriteObject(target, writeMembers);
        target.Write("\n"u8);
    }

    /// <summary>Writes null if there is no value.</summary>
    public static void WriteObject<T>(this Utf8JsonWriter json, string name, T? value, Action<T> writeMembers)
        where T : class
    {
        if (value is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        writeMembers(value);
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeMembers
    )
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, long? value)
    {
        if (value is null)
        {
            json.WriteNull(name);
        }
        else
        {
            json.WriteNumber(name, value.Value);
        }
    }
}
