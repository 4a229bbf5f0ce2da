using System.Text.Json.Nodes;
using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>What is known of a printer so far. Nothing in it is a guess.</summary>
internal sealed class Calibration
{
    private const string Fonts = "fonts";

    // Measuring labels take the place of the rules about these.
    private static readonly string[] KeysByEye =
    [
        "dotsPerInch",
        "code39NarrowDots",
        "code39WideDots",
        "code39GapDots",
        "code128ModuleDots",
        "rowOffsetDirection",
    ];

    private readonly OrderedDictionary<string, bool> isReachedByKey = [];
    private readonly Dictionary<string, string> reasons = new()
    {
        ["headWidthDots"] = "no reply shows it",
        ["receiveBufferBytes"] = "no reply shows it",
    };

    private string? version;
    private Stock? firstRoll;

    /// <summary>The defaults, with all that was measured.</summary>
    public PrinterSetup Setup { get; set; } = PrinterSetup.Default with { RealTiming = true };

    /// <summary>The same, with the roll's count from before the calibration printed.</summary>
    public PrinterSetup SetupAtStart => Setup with { Stock = firstRoll ?? Setup.Stock };

    public List<Finding> Rules { get; } = [];

    /// <summary>Why it ended early. Null if it did not.</summary>
    public string? Stop { get; set; }

    public bool HasNumbers => isReachedByKey.Count > 0;

    public bool HasFailed => Stop is not null || Rules.Exists(rule => rule.Standing == Standing.Different);

    private bool HasRoll => firstRoll is not null;

    private JsonObject AllNumbers => JsonNode.Parse(ModelJson.Write(Setup.Model))!.AsObject();

    public static List<Rule> RulesFor(PrinterSetup setup) =>
        AssumedRules
            .For(setup)
            .FindAll(rule => !KeysByEye.Any(key => rule.Name.Contains(key, StringComparison.Ordinal)));

    public void Note(string key, PrinterModel model, bool isReached = true)
    {
        Setup = Setup with { Model = model };
        isReachedByKey[key] = isReached;
    }

    public void Leave(string key, string reason) => reasons[key] = reason;

    public void NoteVersion(string line)
    {
        version = line;
        Setup = Setup with { Firmware = PrinterSetup.IsFirmware(line) ? line : Setup.Firmware };
    }

    public void NoteRoll(Stock stock)
    {
        if (stock.Width > Setup.Model.HeadWidthDots)
        {
            Note("headWidthDots", Setup.Model with { HeadWidthDots = Math.Min(stock.Width, 2048) }, isReached: false);
        }

        try
        {
            Setup = Setup with { Stock = StockCatalog.Find(stock.Name, Setup.Model) };
            firstRoll ??= Setup.Stock;
        }
        catch (SetupException)
        {
            throw new PrinterStoppedException($"the roll's {stock.Name} names no size that a label can have");
        }
    }

    public IEnumerable<Finding> Findings()
    {
        var unreached = RulesFor(Setup)
            .Skip(Rules.Count)
            .Select(rule => new Finding(rule.Name, Standing.StillAssumed, "not reached"));
        return
        [
            .. VersionAndRoll(),
            .. AllNumbers.Select(key => key.Key).Where(key => key != "version").Select(OfKey),
            .. Rules,
            .. unreached,
        ];
    }

    /// <summary>A model file with the measured keys only.</summary>
    public string ToModelFile()
    {
        var all = AllNumbers;
        var file = new JsonObject { ["version"] = 1 };
        foreach (var key in isReachedByKey.Keys.Where(key => !IsOfFont(key)))
        {
            file[key] = all[key]!.DeepClone();
        }

        // A cell's three numbers must fit each other, so a cell that differs is written whole.
        var fonts = ChangedFonts()
            .Select(font => KeyValuePair.Create($"{font}", all[Fonts]![$"{font}"]?.DeepClone()))
            .ToList();
        if (fonts.Count > 0)
        {
            file[Fonts] = new JsonObject(fonts);
        }

        return file.ToJsonString(new() { WriteIndented = true }) + "\n";
    }

    public string ServeLine(string modelFile)
    {
        string[] media = HasRoll ? ["--media", Setup.Stock.Name] : [];
        string[] firmware = version == Setup.Firmware ? ["--firmware", version] : [];
        string[] timing = ["--timing", Setup.RealTiming ? "real" : "instant"];
        return Shell.Join(["tlspclink", "serve", "--model", modelFile, .. media, .. firmware, .. timing]);
    }

    private static bool IsOfFont(string key) => key.StartsWith(Fonts, StringComparison.Ordinal);

    private IEnumerable<int> ChangedFonts() =>
        Enumerable
            .Range(1, Setup.Model.Fonts.Length)
            .Where(font => Setup.Model.Fonts[font - 1] != PrinterModel.Default.Fonts[font - 1]);

    private Finding[] VersionAndRoll()
    {
        var stock = Setup.Stock;
        var size = stock.IsContinuous ? $"continuous, {stock.Width} dots wide" : $"{stock.Width} x {stock.Length} dots";
        return
        [
            new Finding(
                "version line",
                version is null ? Standing.StillAssumed : Standing.Measured,
                version ?? "not reached"
            ),
            new Finding(
                "roll",
                HasRoll ? Standing.Measured : Standing.StillAssumed,
                HasRoll ? $"{size}, {stock.Count} left" : "not reached"
            ),
        ];
    }

    private Finding OfKey(string key)
    {
        if (key == Fonts)
        {
            return OfFonts();
        }

        if (isReachedByKey.TryGetValue(key, out var isReached))
        {
            return new Finding(key, Standing.Measured, $"{(isReached ? "" : "at least ")}{AllNumbers[key]}");
        }

        var reason = KeysByEye.Contains(key) ? "only a label can show it" : "not reached";
        return new Finding(key, Standing.StillAssumed, reasons.GetValueOrDefault(key, reason));
    }

    private Finding OfFonts()
    {
        var read = isReachedByKey.Keys.Count(IsOfFont);
        var all = 3 * Setup.Model.Fonts.Length;
        if (read == 0)
        {
            return new Finding(Fonts, Standing.StillAssumed, "only a label can show it");
        }

        var others = ChangedFonts().Any()
            ? $"other cells for {string.Join(", ", ChangedFonts())}"
            : "the cells are as assumed";
        return new Finding(
            Fonts,
            Standing.Measured,
            read == all ? others : $"{others}; {all - read} of their {all} sizes were not read, and are still assumed"
        );
    }
}
