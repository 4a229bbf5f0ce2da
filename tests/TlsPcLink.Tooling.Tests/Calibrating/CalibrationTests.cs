using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Tooling.Calibrating;

namespace TlsPcLink.Tooling.Tests.Calibrating;

/// <summary>The printer is a second emulator, whose numbers the calibration is not told.</summary>
public class CalibrationTests
{
    private static readonly PrinterSetup Usual = new() { RealTiming = true };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_random_model_is_recovered_from_replies_and_pictures(int seed)
    {
        var hidden = RandomSetup(new Random(seed));
        var owner = new PictureReader();
        var cable = new VirtualCable(hidden, owner);

        var result = await CalibrateAsync(cable, owner);

        var found = ModelJson.Parse(result.ToModelFile(), "The result");
        var model = hidden.Model;
        Assert.InRange(found.SerialTimeout / model.SerialTimeout, 0.9, 1.1);
        Assert.InRange(found.InchesPerSecond / model.InchesPerSecond, 0.9, 1.1);
        Assert.Equal(
            ModelJson.Write(model),
            ModelJson.Write(found with { SerialTimeout = model.SerialTimeout, InchesPerSecond = model.InchesPerSecond })
        );
        Assert.Equal(
            (hidden.Firmware, hidden.Stock.Length, null),
            (result.Setup.Firmware, result.Setup.Stock.Length, result.Stop)
        );
        Assert.All(result.Rules, rule => Assert.Equal(new Finding(rule.Name, Standing.Confirmed), rule));
        Assert.InRange(120 - cable.Printer.State.Roll.LabelsLeft, 1, 12);
        Assert.Equal(cable.Printer.State.Roll.LabelsLeft, result.Setup.Stock.Count);
        Assert.InRange(cable.Now.TotalMinutes, 0, 10);
    }

    [Fact]
    public async Task A_mark_that_has_no_room_is_named_with_that_reason()
    {
        var owner = new PictureReader();
        var cable = new VirtualCable(Usual with { Model = new PrinterModel { MaxFields = 77 } }, owner);

        var result = await CalibrateAsync(cable, owner);

        Assert.Contains(
            new Finding(
                "rowOffsetDirection",
                Standing.StillAssumed,
                "the roll or the printer has no room for its mark"
            ),
            result.Findings()
        );
    }

    [Fact]
    public async Task The_assumed_numbers_need_only_an_ok_for_each_label()
    {
        var owner = new PictureReader();

        await CalibrateAsync(new VirtualCable(Usual, owner), owner);

        Assert.Equal(["ok", "ok", "ok", "ok"], owner.Typed);
    }

    // Each stand-in changes what is sent to it, so that it acts as a printer with that other rule would.
    [Theory]
    [InlineData("xGNONE\r", "E0000", "Deleting an image that is not there")]
    [InlineData("IAUa\r", "IAUA\r", "Image names are case-sensitive")]
    [InlineData("XQ0002", "Xq0002", "A bare Qnnnn")]
    [InlineData("\u0002b-06", "\u0002b-05", "A value out of range")]
    [InlineData("191Z", "19!!", "The third and fourth bytes")]
    [InlineData("\u0001 ", "\u0001A", "An unknown immediate command")]
    [InlineData("ab\rcd\n", "ab?cd?", "CR or LF ends an error run")]
    [InlineData("^\u0001C$", "\u0001C\u0001B", "A cancelled print")]
    public async Task A_printer_with_one_other_rule_gets_exactly_that_rule_named(string sent, string meant, string rule)
    {
        var result = await CalibrateAsync(new VirtualCable(Usual), change: text => Regex.Replace(text, sent, meant));

        Assert.Null(result.Stop);
        Assert.StartsWith(
            rule,
            Assert.Single(result.Rules, found => found.Standing == Standing.Different).Name,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(30, "got nothing after 2.6 s")]
    [InlineData(3, "got nothing after 2.6 s")]
    [InlineData(1, "got 1 after 1")]
    public async Task A_timing_rule_fails_when_its_reply_is_early_or_late_and_no_other_is_blamed(
        int seconds,
        string detail
    )
    {
        var hidden = Usual with { Model = new PrinterModel { SerialTimeout = TimeSpan.FromSeconds(seconds) } };
        var checker = new RuleChecker(DialogueWith(new VirtualCable(hidden)), Usual);
        var findings = new List<Finding>();

        foreach (var rule in AssumedRules.For(Usual))
        {
            findings.Add(await checker.CheckAsync(rule, await checker.RehearseAsync(rule)));
        }

        var different = Assert.Single(findings, finding => finding.Standing == Standing.Different);
        Assert.Matches($"serialTimeoutSeconds.*{detail}", $"{different.Name} {different.Detail}");
    }

    [Fact]
    public async Task A_reply_that_comes_with_the_one_before_is_timed_without_the_pause_after_it()
    {
        using var cable = new VirtualCable(Usual with { RealTiming = false });
        var checker = new RuleChecker(DialogueWith(cable), Usual);
        var rule = AssumedRules
            .For(Usual)
            .Single(rule => rule.Name.StartsWith("The batch count", StringComparison.Ordinal));

        var finding = await checker.CheckAsync(rule, await checker.RehearseAsync(rule));

        // 29 bytes take 0.03 s at 9600 baud.
        Assert.Matches(@"got C after 0(\.0\d*)? s, .* nothing more for 0\.5 s at real timing", finding.Detail);
    }

    [Fact]
    public async Task A_limit_that_is_not_reached_is_at_least_that_and_time_still_suffices()
    {
        var model = new PrinterModel
        {
            MaxFields = 5_000,
            MaxImageSideDots = 9_000,
            SerialTimeout = TimeSpan.FromHours(1),
        };
        var cable = new VirtualCable(Usual with { Model = model });

        var result = await CalibrateAsync(cable);

        Assert.Equal(
            ["maxImageSideDots at least 8192", "maxFields at least 2000", "serialTimeoutSeconds at least 60"],
            from finding in result.Findings()
            where finding.Detail.StartsWith("at least", StringComparison.Ordinal)
            select $"{finding.Name} {finding.Detail}"
        );
        Assert.False(result.HasFailed);
    }

    [Fact]
    public async Task A_printer_that_is_slow_in_all_is_left_after_ten_minutes()
    {
        var model = new PrinterModel
        {
            MaxFields = 2_000,
            InchesPerSecond = 0.03,
            SerialTimeout = TimeSpan.FromSeconds(59),
        };
        var owner = new PictureReader();
        var cable = new VirtualCable(Usual with { Model = model }, owner);

        var result = await CalibrateAsync(cable, owner);

        Assert.InRange(cable.Now.TotalMinutes, 5, 10);
        Assert.Contains(result.Rules, rule => rule.Detail.Contains("no time left", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("switched-off", "does not answer", "")]
    [InlineData(
        "touch-cell-error",
        "has a fault: touch cell",
        "imageMemoryBytes maxImageSideDots maxFields serialTimeoutSeconds"
    )]
    [InlineData(
        "head-open@1",
        "has a fault: printhead open",
        "imageMemoryBytes maxImageSideDots maxFields serialTimeoutSeconds"
    )]
    [InlineData(
        "out-of-ribbon@2",
        "has a fault: out of ribbon",
        "imageMemoryBytes maxImageSideDots maxFields serialTimeoutSeconds inchesPerSecond"
    )]
    [InlineData(
        "switched-off@2",
        "does not answer",
        "imageMemoryBytes maxImageSideDots maxFields serialTimeoutSeconds inchesPerSecond"
    )]
    [InlineData(
        "power-dip@2",
        "restarted",
        "imageMemoryBytes maxImageSideDots maxFields serialTimeoutSeconds inchesPerSecond"
    )]
    public async Task A_fault_stops_it_with_what_was_measured_and_blames_no_rule(string fault, string stop, string keys)
    {
        var result = await CalibrateAsync(new VirtualCable(Usual with { Faults = [PlannedFault.Parse(fault)] }));

        Assert.Contains(stop, result.Stop, StringComparison.Ordinal);
        Assert.Equal(
            keys,
            string.Join(' ', JsonNode.Parse(result.ToModelFile())!.AsObject().Skip(1).Select(key => key.Key))
        );
        Assert.DoesNotContain(result.Rules, rule => rule.Standing == Standing.Different);
    }

    [Theory]
    [InlineData("PTLTB-400-240", true, "<STX>L1900006")]
    [InlineData("0.5x0.25in", true, "<STX>H<SOH>B<STX>T")]
    [InlineData("PTL-38", false, "<STX>a<STX>IAUA<CR>80")]
    public async Task Any_roll_and_any_state_will_do(string media, bool isReal, string earlier)
    {
        var cable = new VirtualCable(new PrinterSetup { RealTiming = isReal });
        cable.Printer.Operate(new PanelAction.LoadMedia(StockCatalog.Find(media, PrinterModel.Default), 50));
        cable.Printer.Send(Bytes(earlier));

        var result = await CalibrateAsync(cable);

        Assert.False(result.HasFailed, result.Stop);
        Assert.Equal(isReal, result.ToModelFile().Contains("\"inchesPerSecond\": 0.5", StringComparison.Ordinal));
        Assert.EndsWith(isReal ? "real" : "instant", result.ServeLine("m.json"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1=212 9=3", "names no band", "1=212")]
    [InlineData("1=212 2=two", "not on the scale", "1=212 2=?")]
    [InlineData("1=212 3=5 ok", "does not fit", "1=212 3=?")]
    public void A_reading_that_cannot_be_is_named_and_the_others_are_kept(string line, string complaint, string kept)
    {
        var readings = Type(line);

        Assert.Contains(complaint, Assert.Single(readings.Complaints), StringComparison.Ordinal);
        Assert.Equal((kept, false), (readings.Kept, readings.Result.HasValue));
    }

    // Band 1 ends 8 dots after the inch. Bands 3 and 4 rest on band 2.
    [Theory]
    [InlineData("ok", 203, "12345")]
    [InlineData("", 203, "")]
    [InlineData("2 = ?|ok", 203, "15")]
    [InlineData("1=112|1=212|ok", 204, "12345")]
    [InlineData("1=212 2=tow|2=2|ok", 204, "12345")]
    [InlineData("1=212 22=2|", 204, "1")]
    public void Each_reading_can_be_skipped_or_corrected(string lines, int dotsPerInch, string bandsRead)
    {
        var (model, read) = Type(lines.Split('|')).Result!.Value;

        Assert.Equal((dotsPerInch, bandsRead), (model.DotsPerInch, string.Concat(read.Select(gauge => gauge.Number))));
    }

    private static Readings Type(params string[] lines)
    {
        var label = new MeasuringLabel(Gauges.Sets[0](PrinterModel.Default), PrinterModel.Default, Stock.Default);
        var readings = new Readings(label, PrinterModel.Default);
        Array.ForEach(lines, readings.Add);
        return readings;
    }

    private static async Task<Calibration> CalibrateAsync(
        VirtualCable cable,
        IOwner? owner = null,
        Func<string, string>? change = null
    )
    {
        var calibrator = new Calibrator(DialogueWith(cable, change), owner, _ => { });
        await calibrator.RunAsync();
        return calibrator.Result;
    }

    private static Dialogue DialogueWith(VirtualCable cable, Func<string, string>? change = null)
    {
        var link = new Link("hidden", cable, Pairing.FromPowerUp(PrinterSetup.Default));
        link.Connect(change is null ? cable : new Changed(cable, change));
        return new Dialogue(link, default);
    }

    private static PrinterSetup RandomSetup(Random random)
    {
        var narrow = random.Next(1, 4);
        var model = new PrinterModel
        {
            DotsPerInch = random.GetItems([200, 203, 204, 240, 300], 1)[0],
            ImageMemoryBytes = random.Next(20_000, 300_000),
            MaxImageSideDots = random.Next(400, 8_000),
            MaxFields = random.Next(100, 1_900),
            SerialTimeout = TimeSpan.FromSeconds(0.5 + (30 * random.NextDouble())),
            InchesPerSecond = 0.25 + (1.5 * random.NextDouble()),
            Code39NarrowDots = narrow,
            Code39WideDots = narrow + random.Next(1, 6),
            Code39GapDots = random.Next(1, 6),
            Code128ModuleDots = random.Next(1, 5),
            RowOffsetMovesUp = random.Next(2) == 0,
            Fonts = [.. PrinterModel.Default.Fonts.Select(cell => random.Next(3) == 0 ? Vary(cell) : cell)],
        };
        return Usual with
        {
            Model = model,
            Firmware = $"Version {random.Next(100):00}.01 01/02/2003",
            Stock = StockCatalog.Find(model.DotsPerInch > 203 || random.Next(2) == 0 ? "PTL-38" : "PTL-32", model),
        };

        FontCell Vary(FontCell cell) =>
            new(cell.Width + random.Next(-1, 3), cell.Height + random.Next(-1, 4), cell.Baseline + random.Next(-1, 2));
    }

    private sealed class Changed(VirtualCable cable, Func<string, string> change) : ICable
    {
        public int Room => cable.Room;

        public long Unsent => cable.Unsent;

        public void Write(ReadOnlyMemory<byte> bytes) =>
            cable.Write(Encoding.Latin1.GetBytes(change(Latin1(bytes.ToArray()))));

        public byte[] Read() => cable.Read();

        public void Dispose() => cable.Dispose();
    }
}
