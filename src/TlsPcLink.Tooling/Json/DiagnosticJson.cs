using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Tooling.Json;

// The properties of these records are keys that users rely on. Never rename one.

/// <summary>Where a command or a diagnostic is.</summary>
internal record PlaceJson(
    [property: Description("Counted from 0 in what the host sent. For a capture, in its file.")] long Offset,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [property: Description("Only for a job in the notation.")]
        int? Line,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Column
)
{
    /// <summary>With a <paramref name="job"/>, the place in its file is given too.</summary>
    public static PlaceJson Of(long offset, Job? job) =>
        job?.Locate(offset) switch
        {
            null => new(offset, null, null),
            { Line: null } inCapture => new(inCapture.Column, null, null),
            { } inText => new(offset, inText.Line, inText.Column),
        };
}

internal record DiagnosticJson : PlaceJson
{
    private readonly Diagnostic diagnostic;

    public DiagnosticJson(Diagnostic diagnostic, Job? job = null)
        : base(Of(diagnostic.Offset, job))
    {
        this.diagnostic = diagnostic;
        Follows = diagnostic.Follows is { } cause ? Of(cause.Offset, job).Offset : null;
    }

    public string Code => diagnostic.Code;

    [AllowedValues("error", "warning")]
    public string Severity => diagnostic.SeverityName;

    [Description("The cause.")]
    [JsonPropertyOrder(1)]
    public string Message => diagnostic.Message;

    [Description("What to send instead.")]
    [JsonPropertyOrder(1)]
    public string Fix => diagnostic.Fix;

    [Description("The offset of the earlier error that this one only follows from.")]
    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Follows { get; }
}
