using System.Text.Json;
using System.Text.Json.Serialization;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Storage;

/// <summary>A line of labels.jsonl, as it is read back.</summary>
internal sealed record EarlierLabel(
    int Number,
    int Width,
    int Height,
    int Dpi,
    string Media,
    int Heat,
    bool Cancelled,
    FieldJson[] Fields,
    int RefusedLines,
    string? Job,
    StripJson? Strip
)
{
    /// <summary>Null unless the line is a whole label. It may be anything that a user put there.</summary>
    public static EarlierLabel? TryRead(ReadOnlySpan<byte> line)
    {
        try
        {
            var label = JsonSerializer.Deserialize(line, EarlierJson.Default.EarlierLabel);
            return
                label is { Number: > 0, Width: > 0, Height: > 0, Dpi: > 0, Media: not null, Fields: not null }
                && label.Strip is not { Gap: < 0 or > Limits.StripLengthDots }
                && Array.TrueForAll(label.Fields, field => field is { Kind: not null, Data: not null })
                ? label
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(EarlierLabel))]
internal sealed partial class EarlierJson : JsonSerializerContext;
