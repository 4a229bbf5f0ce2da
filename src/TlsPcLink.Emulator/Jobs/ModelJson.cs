using System.Globalization;
using System.Text;
using System.Text.Json;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>The model file: a JSON object with any of the assumed hardware numbers. See docs/model.md.</summary>
internal static class ModelJson
{
    private const string Version = "version",
        Direction = "rowOffsetDirection",
        Fonts = "fonts";

    private static readonly Number[] Numbers =
    [
        new("dotsPerInch", 50, 1200, m => m.DotsPerInch, (m, v) => m with { DotsPerInch = (int)v }),
        new("headWidthDots", 8, 2048, m => m.HeadWidthDots, (m, v) => m with { HeadWidthDots = (int)v }),
        new("imageMemoryBytes", 16, 4 << 20, m => m.ImageMemoryBytes, (m, v) => m with { ImageMemoryBytes = (int)v }),
        new("maxImageSideDots", 8, 8192, m => m.MaxImageSideDots, (m, v) => m with { MaxImageSideDots = (int)v }),
        new("maxFields", 1, 2000, m => m.MaxFields, (m, v) => m with { MaxFields = (int)v }),
        new(
            "receiveBufferBytes",
            1,
            1 << 20,
            m => m.ReceiveBufferBytes,
            (m, v) => m with { ReceiveBufferBytes = (int)v }
        ),
        new(
            "serialTimeoutSeconds",
            0.01,
            3600,
            m => m.SerialTimeout.TotalSeconds,
            (m, v) => m with { SerialTimeout = TimeSpan.FromSeconds(v) },
            IsWhole: false
        ),
        new(
            "inchesPerSecond",
            0.01,
            100,
            m => m.InchesPerSecond,
            (m, v) => m with { InchesPerSecond = v },
            IsWhole: false
        ),
        new("code39NarrowDots", 1, 20, m => m.Code39NarrowDots, (m, v) => m with { Code39NarrowDots = (int)v }),
        new("code39WideDots", 2, 60, m => m.Code39WideDots, (m, v) => m with { Code39WideDots = (int)v }),
        new("code39GapDots", 1, 60, m => m.Code39GapDots, (m, v) => m with { Code39GapDots = (int)v }),
        new("code128ModuleDots", 1, 20, m => m.Code128ModuleDots, (m, v) => m with { Code128ModuleDots = (int)v }),
    ];

    public static PrinterModel Load(string path) =>
        Parse(TextFile.Decode(TextFile.ReadBytes(path, "model file")), $"Model file '{path}'");

    public static PrinterModel Parse(string json, string source)
    {
        try
        {
            var root = JsonElement.Parse(
                json,
                new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
            );
            var model = Members(root, "the file").Aggregate(PrinterModel.Default, Apply);
            return model.Code39WideDots > model.Code39NarrowDots
                ? model
                : throw new FormatException("code39WideDots must be more than code39NarrowDots; raise it");
        }
        catch (JsonException failure)
        {
            throw new SetupException(
                $"{source} is not JSON at line {failure.LineNumber + 1}; write an object like {{\"dotsPerInch\": 203}}.",
                failure
            );
        }
        catch (Exception failure) when (failure is FormatException or InvalidOperationException or ArgumentException)
        {
            throw new SetupException($"{source}: {Notation.Printable(failure.Message)}.", failure);
        }
    }

    /// <summary>Every number, on one line.</summary>
    public static string Write(PrinterModel model)
    {
        var json = new StringBuilder($"{{\"{Version}\":1");
        foreach (var number in Numbers)
        {
            json.Append(CultureInfo.InvariantCulture, $",\"{number.Key}\":{number.Get(model)}");
        }

        var fonts = model.Fonts.Select(
            (cell, i) => $"\"{i + 1}\":{{\"width\":{cell.Width},\"height\":{cell.Height},\"baseline\":{cell.Baseline}}}"
        );
        return $"{json},\"{Direction}\":\"{(model.RowOffsetMovesUp ? "up" : "down")}\",\"{Fonts}\":{{{string.Join(',', fonts)}}}}}";
    }

    private static PrinterModel Apply(PrinterModel model, JsonProperty member) =>
        member.Name switch
        {
            Version => member.Value.GetRawText() == "1"
                ? model
                : throw new FormatException(
                    $"{Version} {member.Value.GetRawText()} is not known to this release; use a later one"
                ),
            Fonts => Members(member.Value, Fonts).Aggregate(model, ApplyFont),
            Direction => member.Value.GetRawText() is "\"up\"" or "\"down\""
                ? model with
                {
                    RowOffsetMovesUp = member.Value.ValueEquals("up"),
                }
                : throw new FormatException($"{Direction} is {member.Value.GetRawText()}; use \"up\" or \"down\""),
            _ => Array.Find(Numbers, number => number.Key == member.Name) is { } number
                ? number.Set(model, Read(member.Name, member.Value, number.Least, number.Most, number.IsWhole))
                : throw new FormatException(
                    $"unknown key '{member.Name}'; use {string.Join(", ", Numbers.Select(known => known.Key))}, {Direction} or {Fonts}"
                ),
        };

    private static PrinterModel ApplyFont(PrinterModel model, JsonProperty font)
    {
        if (
            !int.TryParse(font.Name, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            || number < 1
            || number > model.Fonts.Length
        )
        {
            throw new FormatException($"unknown font '{font.Name}'; use \"1\" to \"{model.Fonts.Length}\"");
        }

        var cell = Members(font.Value, $"font {number}")
            .Aggregate(model.Fonts[number - 1], (cell, member) =>
            {
                int Dots() => (int)Read($"{member.Name} of font {number}", member.Value, 1, 1500, isWhole: true);
                return member.Name switch
                {
                    "width" => cell with { Width = Dots() },
                    "height" => cell with { Height = Dots() },
                    "baseline" => cell with { Baseline = Dots() },
                    _ => throw new FormatException(
                        $"unknown key '{member.Name}' in font {number}; use width, height or baseline"
                    ),
                };
            });
        return cell.Baseline <= cell.Height
            ? model with
            {
                Fonts = model.Fonts.SetItem(number - 1, cell),
            }
            : throw new FormatException(
                $"the baseline of font {number} lies below its cell; make it {cell.Height} at the most"
            );
    }

    private static JsonElement.ObjectEnumerator Members(JsonElement value, string what)
    {
        var members =
            value.ValueKind == JsonValueKind.Object
                ? value.EnumerateObject()
                : throw new FormatException($"{what} is not an object; write it in braces");
        return members.CountBy(member => member.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new FormatException($"key '{twice}' is given twice; keep one")
            : members;
    }

    private static double Read(string key, JsonElement value, double least, double most, bool isWhole) =>
        value.ValueKind == JsonValueKind.Number
        && value.TryGetDouble(out var number)
        && number >= least
        && number <= most
        && (!isWhole || double.IsInteger(number))
            ? number
            : throw new FormatException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{key} is {value.GetRawText()}; use a {(isWhole ? "whole " : "")}number from {least} to {most}"
                )
            );

    private sealed record Number(
        string Key,
        double Least,
        double Most,
        Func<PrinterModel, double> Get,
        Func<PrinterModel, double, PrinterModel> Set,
        bool IsWhole = true
    );
}
