using System.Text.Unicode;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>What makes a record a field error, and what is stored but deserves a warning.</summary>
internal static class FieldRules
{
    public static Problem Asterisk { get; } =
        new(
            DiagnosticCodes.Code39Asterisk,
            "* is Code 39's start and stop character, so this barcode will not scan",
            "leave it out: the printer adds start and stop"
        );

    /// <summary>Why the printer answers <c>I</c> to this header with this data, if it does.</summary>
    public static (string Cause, string Fix)? Refusal(RecordHeader header, ReadOnlySpan<byte> data, PrinterModel model)
    {
        if (data.Length > Limits.FieldDataBytes)
        {
            return data.Contains(Octet.Lf)
                ? ("the data is over 255 bytes, because its lines are ended by LF", "end each record with <CR> (0x0D)")
                : ("the data is over 255 bytes", "shorten it, or split it over several records");
        }

        return header.Type switch
        {
            FieldType.Text when header.Size < 1 || header.Size > model.Fonts.Length => (
                $"there is no font {header.Size:000}",
                "use 001 to 019"
            ),
            FieldType.Image when data.Length is 0 or > Limits.ImageNameBytes => (
                $"the image name {Notation.Quote(data)} has {data.Length} bytes",
                "use a name of 1 to 8 bytes"
            ),
            FieldType.Text or FieldType.Image => null,
            _ => BarcodeRefusal(header, data),
        };
    }

    public static Diagnostic[] HeaderWarnings(Command record, RecordHeader header)
    {
        Diagnostic[] warnings = [];
        if (header.SetsUnusedBytes)
        {
            Add(
                ref warnings,
                record.Start.Plus(2),
                new(
                    DiagnosticCodes.UnusedHeaderBytes,
                    $"the record's third and fourth bytes are {Notation.Quote(record.Text.AsSpan(2, 2))}, "
                        + "which this printer ignores",
                    "send 00, and set the size with the font number or the barcode's height"
                )
            );
        }

        if (header is { Type: FieldType.Image, Rotation: not Rotation.None })
        {
            Add(
                ref warnings,
                record.Start,
                new(
                    DiagnosticCodes.ImageRotated,
                    "images do not rotate, so this one prints upright",
                    "send rotation 1, and turn the image file itself"
                )
            );
        }

        return warnings;
    }

    /// <summary>Warnings about the data of a record or a replacement.</summary>
    public static Diagnostic[] DataWarnings(Command command, FieldType type)
    {
        var data = command.Data.Span;
        var start = command.Start.Plus(command.Text.Length - 1 - data.Length);
        return type switch
        {
            FieldType.Code39 or FieldType.Code39WithCheck => Code39Warnings(data, start),
            FieldType.Text => TextWarnings(data, start),
            _ => [],
        };
    }

    private static Diagnostic[] Code39Warnings(ReadOnlySpan<byte> data, Position start)
    {
        var asterisk = data.IndexOf((byte)'*');
        return asterisk < 0 ? [] : [new(Severity.Warning, start.Plus(asterisk), Asterisk)];
    }

    private static Diagnostic[] TextWarnings(ReadOnlySpan<byte> data, Position start)
    {
        Diagnostic[] warnings = [];
        if (!data.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
        {
            return warnings;
        }

        var nonAscii = data.IndexOfAnyInRange((byte)0x80, (byte)0xFF);
        if (nonAscii >= 0 && Utf8.IsValid(data))
        {
            Add(
                ref warnings,
                start.Plus(nonAscii),
                new(
                    DiagnosticCodes.Utf8Text,
                    $"the text {Notation.Quote(data)} looks like UTF-8, and prints as one character for each byte",
                    "encode it as Windows-1252"
                )
            );
        }

        var lineFeed = data.IndexOf(Octet.Lf);
        if (lineFeed >= 0)
        {
            Add(ref warnings, start.Plus(lineFeed), SyntaxProblems.RecordEndedByLineFeed);
            return warnings;
        }

        var control = Array.FindIndex(data.ToArray(), Windows1252.IsControl);
        if (control >= 0)
        {
            Add(
                ref warnings,
                start.Plus(control),
                new(
                    DiagnosticCodes.ControlByte,
                    $"{Notation.Quote(data[control])} in the text prints as a blank cell",
                    data[control] == Octet.Soh
                        ? "leave it out, or send <STX>H first if it is meant as an immediate command"
                        : "leave it out, or check that the record has its <CR>"
                )
            );
        }

        return warnings;
    }

    private static (string, string)? BarcodeRefusal(RecordHeader header, ReadOnlySpan<byte> data)
    {
        if (data.IsEmpty)
        {
            return ("the barcode has no data", "give it at least one character");
        }

        if (header.Size == 0)
        {
            return ("the barcode's height is 0", "give it a height from 001 up");
        }

        foreach (var value in data)
        {
            if (!Barcodes.Holds(header.Type, value))
            {
                return ($"{header.TypeName} cannot hold {Notation.Quote(value)}", BarcodeDataFix(header.Type, value));
            }
        }

        return null;
    }

    private static string BarcodeDataFix(FieldType type, byte value)
    {
        if (value == Octet.Lf)
        {
            return "end the record with <CR> (0x0D)";
        }

        return type == FieldType.Code128
            ? "use bytes 32 to 127"
            : "use digits, capitals, space and $ % + - . /, or Code 128 (type c)";
    }

    private static void Add(ref Diagnostic[] warnings, Position at, Problem problem) =>
        warnings = [.. warnings, new(Severity.Warning, at, problem)];
}
