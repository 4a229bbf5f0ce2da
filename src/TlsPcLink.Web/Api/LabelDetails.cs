using System.Text.Json;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Runtime;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Web.Api;

/// <summary>
/// A label as in labels.jsonl, and what the inspector needs besides: each field's record and warnings, and the label's strip.
/// </summary>
internal static class LabelDetails
{
    public static void WriteMembers(Utf8JsonWriter json, PrintedLabel label, StripIndex strips, Job? job = null)
    {
        LabelJson.WriteMembers(json, label, field =>
        {
            var record = field.Source.Record;
            json.WriteObject("record", record, _ =>
            {
                json.WriteString("text", Notation.Write(record.Text));
                json.WriteString("words", CommandWords.Describe(record, field.Source.Placement.Unit));
                DiagnosticJson.WritePlace(json, record.Start.Offset, job);
            });
            json.WriteObjects("warnings", field.Warnings, warning => DiagnosticJson.WriteMembers(json, warning, job));
        });
        json.WriteString("time", label.Time);
        json.WriteBoolean("testPattern", label.Label.IsTestPattern);
        json.WriteObject("strip", (object?)label.OnStrip, _ =>
        {
            var strip = strips.Find(label.OnStrip!.Value);
            json.WriteNumberOrNull("number", strip.Number);
            json.WriteNumber("firstLabel", label.OnStrip.Value.FirstLabel);
            json.WriteNumber("labels", strip.LabelCount);
            json.WriteNumber("gap", label.OnStrip!.Value.Gap);
        });
    }
}
