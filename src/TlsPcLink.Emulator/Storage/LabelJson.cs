using System.Text.Json;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// A label's line in labels.jsonl, which is also its shape in <c>render --json</c> and over HTTP. Keys may be added, never changed.
/// </summary>
internal static class LabelJson
{
    /// <summary>Each field's object may be given more members by <paramref name="extendField"/>.</summary>
    public static void WriteMembers(Utf8JsonWriter json, PrintedLabel label, Action<PlacedField>? extendField = null)
    {
        json.WriteNumber("number"u8, label.Number);
        json.WriteString("file"u8, label.FileName);
        json.WriteNumber("width"u8, label.Width);
        json.WriteNumber("height"u8, label.Height);
        json.WriteNumber("dpi"u8, label.DotsPerInch);
        json.WriteString("media"u8, label.Label.Stock.Name);
        json.WriteNumber("heat"u8, label.Label.Settings.Heat);
        json.WriteBoolean("cancelled"u8, label.IsCancelled);
        json.WriteStartArray("fields"u8);
        foreach (var field in label.Label.Fields)
        {
            json.WriteStartObject();
            WriteField(json, field);
            extendField?.Invoke(field);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteField(Utf8JsonWriter json, in PlacedField field)
    {
        var box = field.Box;
        json.WriteString(
            "kind"u8,
            field.Type switch
            {
                FieldType.Text => "text"u8,
                FieldType.Image => "image"u8,
                _ => "barcode"u8,
            }
        );
        json.WriteString("data"u8, Windows1252.Decode(field.Data.Span));
        json.WriteNumber("x"u8, box.X);
        json.WriteNumber("y"u8, box.Y);
        json.WriteNumber("width"u8, box.Width);
        json.WriteNumber("height"u8, box.Height);
        json.WriteNumber("rotation"u8, 90 * (int)field.Rotation);
        if (field.Type == FieldType.Text)
        {
            json.WriteNumber("font"u8, field.Source.Header.Size);
        }
        else if (field.Type != FieldType.Image)
        {
            json.WriteString(
                "symbology"u8,
                field.Type switch
                {
                    FieldType.Code39 => "code39"u8,
                    FieldType.Code128 => "code128"u8,
                    _ => "code39-mod43"u8,
                }
            );
        }
    }
}
