using System.Text.Json;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Tooling.Jobs;

/// <summary>A diagnostic's shape in <c>check --json</c> and over HTTP.</summary>
internal static class DiagnosticJson
{
    /// <summary>With a <paramref name="job"/>, the place in its file is given too.</summary>
    public static void WriteMembers(Utf8JsonWriter json, Diagnostic diagnostic, Job? job = null)
    {
        json.WriteString("code", diagnostic.Code);
        json.WriteString("severity", diagnostic.SeverityName);
        WritePlace(json, diagnostic.Offset, job);
        json.WriteString("message", diagnostic.Message);
        json.WriteString("fix", diagnostic.Fix);
    }

    /// <summary>
    /// For a capture the offset is in the file; for the notation it is in the bytes sent, and line and column are in the file.
    /// </summary>
    public static void WritePlace(Utf8JsonWriter json, long offset, Job? job)
    {
        var place = job?.Locate(offset);
        json.WriteNumber("offset", place is { Line: null } ? place.Value.Column : offset);
        if (place is { Line: { } line })
        {
            json.WriteNumber("line", line);
            json.WriteNumber("column", place.Value.Column);
        }
    }
}
