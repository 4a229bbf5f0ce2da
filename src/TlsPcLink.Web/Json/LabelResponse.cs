using System.ComponentModel;
using System.Text.Json.Serialization;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Web.Json;

// The properties of these records are the keys of the API. Never rename one.

/// <summary>A label as in labels.jsonl, and what the inspector needs besides.</summary>
internal sealed record LabelResponse : LabelHeadJson
{
    public LabelResponse(PrintedLabel label, StripIndex strips, Job? job = null)
        : base(Of(label.Number, label.Label, label.DotsPerInch))
    {
        Fields = [.. label.Label.Fields.Select(field => new FieldResponse(field, job))];
        Time = label.Time;
        Refused = [.. label.Label.Refused.Select(line => RefusedResponse.Of(line, job))];
        RefusedLines = label.Label.RefusedCount;
        TestPattern = label.Label.IsTestPattern;
        PrintedAt = job is null ? null : PlaceJson.Of(label.Label.Cause.Start.Offset, job).Offset;
        if (label.OnStrip is { } place)
        {
            var strip = strips.Find(place);
            Strip = new StripResponse(strip.Number, place.FirstLabel, strip.LabelCount, place.Gap, strip.IsCut);
        }
    }

    public LabelResponse(EarlierLabel label, EarlierLabels folder)
        : base(
            label.Number,
            FileNames.Of(FileNames.Label, label.Number),
            label.Width,
            label.Height,
            label.Dpi,
            label.Media,
            label.Heat,
            label.Cancelled
        )
    {
        Fields = Array.ConvertAll(label.Fields, field => new FieldResponse(field));
        Refused = [];
        RefusedLines = label.RefusedLines;
        var written = folder.TimeOf(label.Number);
        Time = written ?? folder.LastTime;
        Earlier = true;
        PictureGone = written is null;
        TestPattern = label.Fields.Length == 0 && folder.FindRecipe(label)?.IsTestPattern == true;
        if (label.Strip is { } place)
        {
            var saved = folder.FindStrip(place.FirstLabel);
            var labels = saved?.LabelCount ?? label.Number - place.FirstLabel + 1;
            Strip = new StripResponse(saved?.Number, place.FirstLabel, labels, place.Gap, saved is { IsCut: true });
        }
    }

    [JsonPropertyOrder(1)]
    [Description("It was in the folder at the start. Its fields have no records and no warnings.")]
    public bool Earlier { get; }

    [JsonPropertyOrder(1)]
    [Description("An earlier label's file has been deleted. Its time is then the latest at which it can have printed.")]
    public bool PictureGone { get; }

    [JsonPropertyOrder(1)]
    public FieldResponse[] Fields { get; init; }

    [JsonPropertyOrder(1)]
    [Description("The first 20 lines of the label's format that the printer did not take, so the label lacks them.")]
    public RefusedResponse[] Refused { get; }

    [JsonPropertyOrder(1)]
    [Description("How many such lines there are in all. Of an earlier label, only this is known.")]
    public int RefusedLines { get; }

    [JsonPropertyOrder(1)]
    public DateTime Time { get; }

    [JsonPropertyOrder(1)]
    public bool TestPattern { get; }

    [JsonPropertyOrder(1)]
    [Description("On continuous media.")]
    public StripResponse? Strip { get; init; }

    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [Description("Only from /render.")]
    public byte[]? Png { get; init; }

    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [Description("Only from /render: the offset of the command that printed the label.")]
    public long? PrintedAt { get; }
}

internal sealed record FieldResponse : FieldJson
{
    public FieldResponse(PlacedField field, Job? job)
        : base(Of(field))
    {
        Record = new RecordResponse(field.Source, job);
        Warnings = [.. field.Warnings.Select(warning => new DiagnosticJson(warning, job))];
    }

    public FieldResponse(FieldJson earlier)
        : base(earlier) => Warnings = [];

    [JsonPropertyOrder(1)]
    [Description("Null for an earlier label.")]
    public RecordResponse? Record { get; }

    [JsonPropertyOrder(1)]
    public DiagnosticJson[] Warnings { get; init; }
}

internal sealed record RecordResponse : PlaceJson
{
    public RecordResponse(Field field, Job? job)
        : base(Of(field.Record.Start.Offset, job))
    {
        Text = Notation.Write(field.Record.Text);
        Words = CommandWords.Describe(field.Record, field.Placement.Unit);
        ReplacedAt = field.ReplacedAt is { } at ? Of(at.Offset, job).Offset : null;
        HasCounter = field.Counter is not null;
    }

    [Description("The record in the notation.")]
    public string Text { get; }

    public string Words { get; }

    [Description("The offset of the <STX>U that gave the field its data, if one did.")]
    public long? ReplacedAt { get; }

    public bool HasCounter { get; }
}

internal sealed record RefusedResponse(
    [property: Description("The line in the notation.")] string Text,
    DiagnosticJson Error,
    [property: Description("How many of the label's fields stood before it.")] int FieldsBefore
)
{
    public static RefusedResponse Of(RefusedLine line, Job? job) =>
        new(Notation.Write(line.Text), new DiagnosticJson(line.Error, job), line.FieldsBefore);
}

internal sealed record StripResponse(
    [property: Description("Null until the strip has ended.")] int? Number,
    int FirstLabel,
    int Labels,
    [property: Description("Blank dots before this label.")] int Gap,
    [property: Description("It was fed to the cut. A strip also ends with its roll, or with the job of /render.")]
        bool Cut
);

internal sealed record LabelListResponse(
    LabelResponse[] Labels,
    [property: Description("How many match.")] int Total,
    [property: Description("Whether the limit cut the list.")] bool More
);
