using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>The model file: a JSON object with any of the assumed hardware numbers. See docs/model.md.</summary>
internal static class ModelJson
{
    private const string VersionKey = "version";
    private const string DirectionKey = "rowOffsetDirection";
    private const string FontsKey = "fonts";
    private const int MaxFontCellDots = 1500;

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
            (m, v) => m with { SerialTimeout = Times.FromSeconds(v) },
            IsInteger: false
        ),
        new(
            "inchesPerSecond",
            0.01,
            100,
            m => m.InchesPerSecond,
            (m, v) => m with { InchesPerSecond = v },
            IsInteger: false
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
            if (model.Code39WideDots <= model.Code39NarrowDots)
            {
                throw new FormatException("code39WideDots must be more than code39NarrowDots; raise it");
            }

            return model;
        }
        catch (JsonException failure)
        {
            throw new SetupException(
                $"{source} is not JSON at line {failure.LineNumber + 1}; "
                    + "write an object like {\"dotsPerInch\": 203}.",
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
        var json = new JsonObject { [VersionKey] = 1 };
        foreach (var number in Numbers)
        {
            json[number.Key] = number.Get(model);
        }

        var fonts = new JsonObject();
        foreach (var (index, cell) in model.Fonts.Index())
        {
            fonts[$"{index + 1}"] = new JsonObject
            {
                ["width"] = cell.Width,
                ["height"] = cell.Height,
                ["baseline"] = cell.Baseline,
            };
        }

        json[DirectionKey] = model.RowOffsetMovesUp ? "up" : "down";
        json[FontsKey] = fonts;
        return json.ToJsonString();
    }

    private static PrinterModel Apply(PrinterModel model, JsonProperty member)
    {
        switch (KeyOf(member.Name, VersionKey, FontsKey, DirectionKey))
        {
            case VersionKey:
                CheckVersion(member.Value.GetRawText());
                return model;
            case FontsKey:
                return Members(member.Value, FontsKey).Aggregate(model, ApplyFont);
            case DirectionKey:
                return model with { RowOffsetMovesUp = IsUp(member.Value.GetRawText()) };
            default:
                return ApplyNumber(model, member);
        }
    }

    private static void CheckVersion(string json)
    {
        if (json != "1")
        {
            throw new FormatException($"{VersionKey} {json} is not known to this release; use a later one");
        }
    }

    /// <summary>Words are read whatever their letter case and their blanks.</summary>
    private static string Tidy(string word) =>
        string.Concat(word.Where(letter => !char.IsWhiteSpace(letter))).ToLowerInvariant();

    private static string? KeyOf(string word, params string[] keys) => Array.Find(keys, key => Tidy(key) == Tidy(word));

    private static bool IsUp(string json) =>
        Tidy(json) switch
        {
            "\"up\"" => true,
            "\"down\"" => false,
            _ => throw new FormatException($"{DirectionKey} is {json}; use \"up\" or \"down\""),
        };

    private static PrinterModel ApplyNumber(PrinterModel model, JsonProperty member)
    {
        var number = Array.Find(Numbers, known => Tidy(known.Key) == Tidy(member.Name));
        if (number is null)
        {
            var keys = string.Join(", ", Numbers.Select(known => known.Key));
            throw new FormatException($"unknown key '{member.Name}'; use {keys}, {DirectionKey} or {FontsKey}");
        }

        return number.Set(model, ReadNumber(member.Name, member.Value, number.Min, number.Max, number.IsInteger));
    }

    private static PrinterModel ApplyFont(PrinterModel model, JsonProperty font)
    {
        var isNumber = int.TryParse(Tidy(font.Name), NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || number < 1 || number > model.Fonts.Length)
        {
            throw new FormatException($"unknown font '{font.Name}'; use \"1\" to \"{model.Fonts.Length}\"");
        }

        var cell = model.Fonts[number - 1];
        foreach (var member in Members(font.Value, $"font {number}"))
        {
            cell = ApplyFontMember(cell, member, number);
        }

        if (cell.Baseline > cell.Height)
        {
            throw new FormatException(
                $"the baseline of font {number} lies below its cell; make it {cell.Height} at the most"
            );
        }

        return model with
        {
            Fonts = model.Fonts.SetItem(number - 1, cell),
        };
    }

    private static FontCell ApplyFontMember(FontCell cell, JsonProperty member, int font)
    {
        int Dots() =>
            (int)ReadNumber($"{member.Name} of font {font}", member.Value, 1, MaxFontCellDots, isInteger: true);

        return Tidy(member.Name) switch
        {
            "width" => cell with { Width = Dots() },
            "height" => cell with { Height = Dots() },
            "baseline" => cell with { Baseline = Dots() },
            _ => throw new FormatException(
                $"unknown key '{member.Name}' in font {font}; use width, height or baseline"
            ),
        };
    }

    private static JsonElement.ObjectEnumerator Members(JsonElement value, string what)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            throw new FormatException($"{what} is not an object; write it in braces");
        }

        var members = value.EnumerateObject();
        foreach (
            var (key, count) in members
                .GroupBy(member => Tidy(member.Name))
                .Select(same => (same.First().Name, same.Count()))
        )
        {
            if (count > 1)
            {
                throw new FormatException($"key '{key}' is given twice; keep one");
            }
        }

        return members;
    }

    private static double ReadNumber(string key, JsonElement value, double min, double max, bool isInteger)
    {
        if (value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number))
        {
            var isInRange = number >= min && number <= max;
            if (isInRange && (!isInteger || double.IsInteger(number)))
            {
                return number;
            }
        }

        var kind = isInteger ? "whole number" : "number";
        throw new FormatException(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{key} is {value.GetRawText()}; use a {kind} from {min} to {max}"
            )
        );
    }

    private sealed record Number(
        string Key,
        double Min,
        double Max,
        Func<PrinterModel, double> Get,
        Func<PrinterModel, double, PrinterModel> Set,
        bool IsInteger = true
    );
}
