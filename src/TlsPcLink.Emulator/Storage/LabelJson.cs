using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Storage;

// The properties of these records are the keys of labels.jsonl, of render --json and of the API. Never rename one.

/// <summary>A label without its fields.</summary>
internal record LabelHeadJson(
    int Number,
    string File,
    [property: Description("In dots.")] int Width,
    [property: Description("In dots.")] int Height,
    int Dpi,
    string Media,
    int Heat,
    bool Cancelled
)
{
    public static LabelHeadJson Of(int number, Label label, int dotsPerInch) =>
        new(
            number,
            FileNames.Of(FileNames.Label, number),
            label.Width,
            label.Height,
            dotsPerInch,
            label.Stock.Name,
            label.Settings.Heat,
            label.CancelledAtRow is not null
        );
}

/// <summary>A line of labels.jsonl.</summary>
internal sealed record LabelJson : LabelHeadJson
{
    public LabelJson(int number, Label label, int dotsPerInch)
        : base(Of(number, label, dotsPerInch))
    {
        Fields = [.. label.Fields.Select(FieldJson.Of)];
        RefusedLines = label.RefusedCount;
    }

    /// <summary>The name of its recipe. Only an output folder has one.</summary>
    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Job { get; init; }

    /// <summary>On continuous media, in an output folder.</summary>
    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StripJson? Strip { get; init; }

    [JsonPropertyOrder(1)]
    public FieldJson[] Fields { get; init; }

    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int RefusedLines { get; }

    public static LabelJson Of(PrintedLabel label) => new(label.Number, label.Label, label.DotsPerInch);
}

/// <summary>Where a label lies on its strip.</summary>
/// <param name="FirstLabel">The number of the strip's first label.</param>
/// <param name="Gap">Blank dots before this label.</param>
internal sealed record StripJson(int FirstLabel, int Gap);

internal record FieldJson(
    [property: AllowedValues("text", "barcode", "image")] string Kind,
    [property: Description("As printed; for an image, its name.")] string Data,
    int X,
    int Y,
    int Width,
    int Height,
    [property: AllowedValues(0, 90, 180, 270)] int Rotation,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Font,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [property: AllowedValues("code39", "code39-mod43", "code128")]
        string? Symbology
)
{
    public static FieldJson Of(PlacedField placed)
    {
        var field = new PrintedField(placed);
        var kind = field.Kind switch
        {
            FieldKind.Text => "text",
            FieldKind.Barcode => "barcode",
            _ => "image",
        };
        var symbology = field.Symbology switch
        {
            TlsPcLink.Symbology.Code39 => "code39",
            TlsPcLink.Symbology.Code39Mod43 => "code39-mod43",
            TlsPcLink.Symbology.Code128 => "code128",
            _ => null,
        };
        var box = placed.Box;
        return new(kind, field.Data, box.X, box.Y, box.Width, box.Height, field.Rotation, field.Font, symbology);
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    GenerationMode = JsonSourceGenerationMode.Serialization
)]
[JsonSerializable(typeof(LabelJson))]
internal sealed partial class StorageJson : JsonSerializerContext;
