using System.Globalization;
using TlsPcLink.Core;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>Takes a printer's numbers, and then checks the assumed rules against an emulator that has them.</summary>
/// <param name="printer">The printer.</param>
/// <param name="owner">Null if nobody is there to look at labels.</param>
/// <param name="onProgress">Told of each step as it begins.</param>
internal sealed class Calibrator(Dialogue printer, IOwner? owner, Action<string> onProgress)
{
    public const int MostLabels = 12;

    // A rule that is wrong may print one more label than it should.
    private const int SpareLabels = 1;

    private static readonly TimeSpan TimeAllowed = TimeSpan.FromMinutes(9.5);

    // Shorter times drown in the delays of the cable and the system.
    private static readonly TimeSpan ShortestToProbe = TimeSpan.FromSeconds(0.3);

    private readonly Measurer measurer = new(printer);
    private readonly List<TimeSpan> printTimes = [];

    // Rules about these keys are not tried, for the reason given.
    private readonly Dictionary<string, string> unprobed = [];

    public Calibration Result { get; } = new();

    private PrinterModel Model => Result.Setup.Model;

    /// <summary>
    /// Whatever ends it early is in <see cref="Calibration.Stop"/>, beside what was found until then.
    /// </summary>
    public async Task RunAsync()
    {
        printer.Deadline = printer.Now + TimeAllowed;
        try
        {
            await printer.ResetAsync();
            await MeasureByRepliesAsync();
            await printer.RequireReadyAsync();
            await PrintMeasuringLabelsAsync();
            await MeasureSpeedAsync();
            await CheckRulesAsync();
            await printer.ResetAsync();

            // The labels that were used are gone from its count.
            Result.NoteRoll(await printer.ReadRollAsync());
            await printer.CloseAsync("<STX>A<STX>P0000");
        }
        catch (PrinterStoppedException stopped)
        {
            Result.Stop = stopped.Message;
        }
        catch (OperationCanceledException)
        {
            Result.Stop = "it was interrupted";
        }
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private async Task MeasureByRepliesAsync()
    {
        onProgress("Reading the version line and the image memory");
        Result.NoteVersion(await measurer.ReadVersionAsync());
        var memory = await measurer.MeasureMemoryAsync();
        var held = Math.Clamp(memory, 16, 4 << 20);
        Note("imageMemoryBytes", Model with { ImageMemoryBytes = held }, isReached: held == memory);

        onProgress("Finding the largest image");
        var side = await measurer.MeasureImageSideAsync();
        Note("maxImageSideDots", Model with { MaxImageSideDots = side.Value }, side.IsReached);

        onProgress("Finding the most fields, for up to 40 s");
        var fields = await measurer.MeasureFieldsAsync();
        Note("maxFields", Model with { MaxFields = fields.Value }, fields.IsReached);
        Result.Setup = Result.Setup with { RealTiming = measurer.IsPaced };

        onProgress("Waiting for the serial timeout, for up to 60 s");
        var timeout = await measurer.MeasureTimeoutAsync();
        var seconds = Math.Max(Rounded(timeout.Value.TotalSeconds), 0.01);
        Note("serialTimeoutSeconds", Model with { SerialTimeout = Times.FromSeconds(seconds) }, timeout.IsReached);
        if (timeout.Value < ShortestToProbe)
        {
            unprobed["serialTimeoutSeconds"] = "the timeout is too short to probe";
        }

        onProgress("Reading the roll");
        Result.NoteRoll(await printer.ReadRollAsync());
    }

    private void Note(string key, PrinterModel model, bool isReached = true)
    {
        Result.Note(key, model, isReached);
        if (!isReached)
        {
            unprobed[key] = "the limit was not reached";
        }
    }

    private async Task PrintMeasuringLabelsAsync()
    {
        foreach (var makeSet in owner is null ? [] : Gauges.Sets)
        {
            var set = makeSet(Model);
            var label = new MeasuringLabel(set, Model, Result.Setup.Stock);
            var leftOut = set.Gauges.Except(label.Fits ? label.Gauges : []).ToList();
            leftOut.ForEach(gauge => Result.Leave(gauge.Key, "the roll or the printer has no room for its mark"));
            if (label.Fits)
            {
                var without = leftOut.Count > 0 ? $"; it has no room for {Words.Count(leftOut.Count, "mark")}" : "";
                onProgress($"Printing the label for {label.Title}{without}");
                printTimes.Add(await measurer.PrintAsync(label.Commands()));
                WhileOwnerLooks(() => TakeReadings(label));
            }
        }
    }

    private void TakeReadings(MeasuringLabel label)
    {
        var readings = new Readings(label, Model);
        while (readings.Result is null)
        {
            readings.Add(owner!.Read(readings));
        }

        var (model, read) = readings.Result.Value;
        read.ForEach(gauge => Result.Note(gauge.Key, model));
    }

    // The time that the owner takes does not count against the limit.
    private void WhileOwnerLooks(Action ask)
    {
        var start = printer.Now;
        ask();
        printer.Deadline += printer.Now - start;
    }

    // The first label may wait for a motor or a head to get ready, so the quicker of two counts.
    private async Task MeasureSpeedAsync()
    {
        if (!measurer.IsPaced)
        {
            Result.Leave("inchesPerSecond", "this printer takes no time, like an emulator with instant timing");
            return;
        }

        while (printTimes.Count < 2)
        {
            onProgress("Timing a label");
            printTimes.Add(await measurer.PrintAsync(["<STX>L", "190000300050005SPEED<CR>", "X"]));
        }

        var stock = Result.Setup.Stock;
        var inches = (double)Dialogue.LabelLength(stock, Model) / Model.DotsPerInch;
        var speed = Rounded(inches / Math.Max(printTimes.Min().TotalSeconds, 0.001));
        Note("inchesPerSecond", Model with { InchesPerSecond = Math.Clamp(speed, 0.01, 100) }, isReached: speed <= 100);
        if (printTimes.Min() < 2 * ShortestToProbe)
        {
            unprobed["inchesPerSecond"] = "a label is done too soon to probe";
        }
    }

    private async Task CheckRulesAsync()
    {
        var checker = new RuleChecker(printer, Result.Setup);
        var rules = Calibration.RulesFor(Result.Setup);
        foreach (var (index, rule) in rules.Index())
        {
            onProgress($"Rule {index + 1} of {rules.Count}: {rule.Name}");
            var rehearsal = await checker.RehearseAsync(rule);
            var finding = await checker.CheckAsync(rule, rehearsal, await FindObstacleAsync(rule, rehearsal));
            if (finding.Standing == Standing.Confirmed && rule.Look is { } look)
            {
                WhileOwnerLooks(() => finding = ByEye(finding, look));
            }

            Result.Rules.Add(finding);
        }
    }

    private Finding ByEye(Finding finding, string look) =>
        owner!.Sees(look) switch
        {
            true => finding,
            false => finding with { Standing = Standing.Different, Detail = $"this is not so: {look}" },
            null => finding with { Standing = Standing.StillAssumed, Detail = "nobody has looked at its label" },
        };

    private async Task<string?> FindObstacleAsync(Rule rule, Rehearsal rehearsal)
    {
        if (rule.Look is not null && owner is null)
        {
            return "only a label can show it";
        }

        if (unprobed.FirstOrDefault(key => rule.Name.Contains(key.Key, StringComparison.Ordinal)).Value is { } reason)
        {
            return reason;
        }

        if (printer.Now + (1.5 * rehearsal.Time) + (2 * Dialogue.Patience) > printer.Deadline)
        {
            return "there was no time left for it";
        }

        if (rehearsal.Labels == 0)
        {
            return null;
        }

        await printer.ResetAsync();
        var used = Result.Setup.Stock.Count - (await printer.ReadRollAsync()).Count;
        return used + rehearsal.Labels + SpareLabels > MostLabels ? "there was no label left for it" : null;
    }
}
