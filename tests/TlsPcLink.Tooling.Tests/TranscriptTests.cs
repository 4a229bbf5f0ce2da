using System.Text;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Replies;
using TlsPcLink.Emulator.Transports.Cables;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Tooling.Tests;

public class TranscriptTests
{
    // As release 1 writes it. It must replay for ever.
    private const string Version1 = """
        tlspclink transcript 1
        media PTL-32-423
        labels 5
        firmware Version 01.01 12/21/00
        timing instant
        fault out-of-ribbon@1

        # > is the host, < is the printer, and +N is the seconds since the line before.
                > <STX>a<STX>L190000600100010A<CR>
                > E<STX>G<STX>P0
                < 00C8
        +2.000  < 1
        +0.500  ! clear out-of-ribbon
                ! load 1x0.5in 3
                > <STX>G<STX>G
                < FC
                ! hang-up

        """;

    [Fact]
    public async Task A_recording_holds_both_directions_the_panel_and_the_options()
    {
        var setup = new PrinterSetup { Labels = 5, Faults = [new(Fault.OutOfRibbon, 1)] };
        var file = new StringWriter();
        using var rig = new Rig(setup, new Recorder(file, setup, Assert.Fail));
        await using (var line = await ConnectAsync(rig.Tcp))
        {
            await line.SendAsync($"<STX>a{Print("A")}<STX>G<STX>P0");
            await line.ExpectAsync("00C8");
            await rig.UntilAsync(now => !now.Printer.IsSettled);
            rig.Wait(2);
            rig.Wait(0.5);
            await rig.OperateAsync(new PanelAction.ClearFault(Fault.OutOfRibbon));
            await rig.OperateAsync(new PanelAction.LoadMedia(StockCatalog.Find("1x0.5in", setup.Model), 3));
            await line.SendAsync("<STX>G<STX>G");
            await line.ExpectAsync("1FC");
            await rig.UntilAsync(now => now.Printer.IsSettled);
        }

        await rig.DrainAsync();
        Assert.Equal(Version1, file.ToString());
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public async Task A_transcript_of_version_1_replays_with_no_difference(string lineEnd) =>
        Assert.Equal((7, ""), await ReplayAsync(Version1.ReplaceLineEndings(lineEnd)));

    [Fact]
    public async Task The_faults_of_power_and_roll_are_recorded_and_replayed()
    {
        var setup = new PrinterSetup { Faults = [new(Fault.RollChanged, 0), new(Fault.PowerDip, 1)] };
        var file = new StringWriter();
        using var rig = new Rig(setup, new Recorder(file, setup, Assert.Fail));
        await using (var line = await ConnectAsync(rig.Tcp))
        {
            await line.SendAsync("<STX>a<STX>T<STX>T<STX>T");
            await line.ExpectAsync("FC" + VersionLine);
            await rig.OperateAsync(new PanelAction.RaiseFault(new(Fault.SwitchedOff, 0)));
            await line.SendAsync("<STX>v");
            await UntilAsync(() => rig.Codes.EndsWith("switched-off", StringComparison.Ordinal));
            await rig.OperateAsync(new PanelAction.ClearFault(Fault.SwitchedOff));
            await line.ExpectAsync(VersionLine);
        }

        await rig.DrainAsync();
        Assert.Contains("fault roll-changed\nfault power-dip@1\n", file.ToString(), StringComparison.Ordinal);
        Assert.Equal((4, ""), await ReplayAsync(file.ToString()));
    }

    [Fact]
    public async Task A_fault_shows_as_a_difference_beside_the_command_that_caused_it() =>
        Assert.Equal(
            (7, "11 E: C>7|11 \u0002G: 8>7|16 \u0002G: C>7"),
            await ReplayAsync(
                Version1.Replace("timing instant", "timing instant\nfault head-open", StringComparison.Ordinal)
            )
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_busy_conversation_replays_with_no_difference(bool isReal)
    {
        var setup = new PrinterSetup
        {
            RealTiming = isReal,
            Model = new() { InchesPerSecond = 3 },
        };
        var file = new StringWriter();
        using var rig = new Rig(setup, new Recorder(file, setup, Assert.Fail));
        await using (var line = await ConnectAsync(rig.Tcp))
        {
            foreach (
                var part in new[]
                {
                    "<STX>a<STX>H<STX>t",
                    Print(" 1", 40),
                    "<SOH>E<SOH>A",
                    "<STX>V?<0x3C>CR> <LF>",
                    "<SOH>E<SOH>C<STX>WG",
                    "<STX>E0",
                }
            )
            {
                await line.SendAsync(part);
                await rig.UntilAsync(now => now.PortInUse is not null);
                rig.Wait(0.7);
            }
        }

        var drained = rig.DrainAsync();
        await UntilAsync(() => drained.IsCompleted, meanwhile: () => rig.Wait(0.5));
        var (compared, differences) = await ReplayAsync(file.ToString());
        Assert.Equal((true, ""), (compared >= 15, differences));
    }

    [Fact]
    public async Task A_panel_action_in_the_middle_of_an_instant_batch_replays_where_it_fell()
    {
        var file = new StringWriter();
        var hand = new OnEachLabel();
        using var rig = new Rig(null, new Recorder(file, PrinterSetup.Default, Assert.Fail), hand);
        var raised = Task.CompletedTask;
        hand.Act = label =>
        {
            if (label.Number == 5)
            {
                raised = rig.OperateAsync(new PanelAction.RaiseFault(new(Fault.HeadOpen, 0)));
            }
        };
        Assert.Matches(
            "^00000C*7+01",
            await ExchangeAsync(
                rig.Tcp,
                $"<STX>a{Print("0001", 9999)}{string.Concat(Enumerable.Repeat("<STX>G", 50))}<STX>V"
            )
        );
        await raised;
        await rig.DrainAsync();
        Assert.Contains(
            $"! raise head-open, after label {rig.Journal.Labels.Count}\n",
            file.ToString(),
            StringComparison.Ordinal
        );
        Assert.Equal("", (await ReplayAsync(file.ToString())).Differences);
    }

    [Fact]
    public async Task Data_that_becomes_an_error_does_not_shift_the_replies_after_it()
    {
        const string Text =
            "tlspclink transcript 1\n> <STX>a<STX>V<STX>v<STX>n\n< 01007800001B00000000012B012B11C6320002000101000002940000000000F10\n< Version 01.01 12/21/00<CR>00";
        using var rig = new Rig(new() { Faults = [new(Fault.TouchCellError, 0)] });
        using var remote = await PrinterAddress
            .Parse(rig.Tcp.ToString())
            .OpenLinkAsync(Pairing.FromPowerUp(PrinterSetup.Default), default);
        Assert.Equal(
            (3, "2 \u0002V: 01007800001B00000000012B012B11C6320002000101000002940000000000F10>E"),
            await ReplayAsync(Text, remote)
        );
    }

    [Theory]
    [InlineData("> <STX>a<STX>n<STX>m\n< 0", "2 \u0002m: >0")]
    [InlineData("> <STX>a<STX>n\n< 0C", "2 : C>")]
    [InlineData("= one\n> <STX>v\n= two\n> <STX>v\n~ Version 2<CR>", "3 \u0002v: >" + VersionLine)]
    public async Task A_reply_too_many_or_too_few_is_a_difference(string lines, string differences) =>
        Assert.Equal(differences, (await ReplayAsync("tlspclink transcript 1\n" + lines)).Differences);

    [Fact]
    public async Task The_probe_of_assumed_rules_agrees_with_the_emulator_and_says_first_what_it_costs()
    {
        var text = await File.ReadAllTextAsync(Repository.PathOf("transcripts/assumed-rules.transcript"));
        Assert.Equal("", (await ReplayAsync(text)).Differences);

        var probe = TranscriptReader.Read("probe", Encoding.UTF8.GetBytes(text));
        var forecast = new Forecast(probe.Setup.Model);
        var printer = new VirtualPrinter(probe.Setup, outputFolder: null, forecast);
        var replies = 0;
        foreach (var entry in probe.Entries)
        {
            printer.Wait(entry.Delay);
            printer.Send(entry.Mark == Mark.Host ? entry.Bytes : default);
            replies += entry.IsReply ? entry.Bytes.Length : 0;
            while (forecast.ByteCount < replies && printer.WaitForNext()) { }
        }

        Assert.Equal(
            (
                Mark.Note,
                $"This clears the printer's stored images, format and settings, and uses {120 - printer.State.Roll.LabelsLeft} labels."
            ),
            (probe.Entries[0].Mark, probe.Entries[0].Text)
        );
    }

    [Theory]
    [InlineData("", "t: The file is empty")]
    [InlineData("<STX>L", "t:1: This is not a transcript")]
    [InlineData("tlspclink transcript 2", "t:1: This release reads transcripts of version 1 only")]
    [InlineData("tlspclink transcript 1\n\ncolour red", "t:3: This line is not understood")]
    [InlineData("tlspclink transcript 1\n> a\nmedia PTL-38", "t:3: This line is not understood")]
    [InlineData("tlspclink transcript 1\n+soon > a", "t:2: The delay")]
    [InlineData("tlspclink transcript 1\n+99999999999 > a", "t:2: The delay")]
    [InlineData("tlspclink transcript 1\n! dance", "t:2: Unknown event")]
    [InlineData("tlspclink transcript 1\n> Ω", "t:2: The printer has no character U+03A9")]
    [InlineData("tlspclink transcript 1\nmedia PTL-0", "t:2: Unknown media")]
    public void A_transcript_that_cannot_be_read_is_refused_at_its_line(string text, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<SetupException>(() => TranscriptReader.Read("t", Encoding.UTF8.GetBytes(text))).Message,
            StringComparison.Ordinal
        );

    [FactWith(Programs.Linux)]
    public async Task A_recording_that_fails_says_so_once_and_the_printer_carries_on()
    {
        var reasons = new List<string>();
        using var recorder = new Recorder(
            new StreamWriter(new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0)),
            PrinterSetup.Default,
            reasons.Add
        );
        using var rig = new Rig(null, recorder);
        Assert.Equal("00C", await ExchangeAsync(rig.Tcp, "<STX>a" + Print("A")));
        Assert.StartsWith("No space left", Assert.Single(reasons), StringComparison.Ordinal);
    }

    private static async Task<(int Compared, string Differences)> ReplayAsync(string text, Link? remote = null)
    {
        var differences = new List<Difference>();
        var replayer = new Replayer(
            TranscriptReader.Read("t", Encoding.UTF8.GetBytes(text)),
            remote,
            _ => { },
            differences.Add
        );
        await replayer.RunAsync(null, [], default).WaitAsync(Patience);
        return (
            replayer.Compared,
            string.Join(
                '|',
                differences.Select(found =>
                    $"{found.Line} {Latin1((found.Recorded.Expected ?? found.Actual.Expected)?.Cause.Text)}: {Latin1(found.Recorded.Bytes)}>{Latin1(found.Actual.Bytes)}"
                )
            )
        );
    }
}
