using System.Drawing;
using System.Globalization;
using CsCheck;
using Microsoft.Extensions.Time.Testing;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Emulator.Tests;

public class PrinterEmulatorTests
{
    [Fact]
    public async Task A_label_sent_over_TCP_can_be_awaited_and_read()
    {
        using var printer = PrinterEmulator.Start(new() { Media = "PTL-38" });
        var waiting = printer.NextLabelAsync();
        Assert.Equal(
            "000000C",
            await ExchangeAsync(
                printer.TcpEndPoint,
                $"<STX>a{Square}<STX>L1Y0000000100010S<CR>290000601000050<0x80>5<CR>1c0001002000010A<CR>X<STX>G"
            )
        );

        var label = await waiting;
        Assert.Equal((1, 380, 806, false), (label.Number, label.Width, label.Height, label.IsCancelled));
        Assert.Equal(
            [(FieldKind.Image, "S", 0), (FieldKind.Text, "€5", 90), (FieldKind.Barcode, "A", 0)],
            label.Fields.Select(field => (field.Kind, field.Data, field.Rotation))
        );
        Assert.Equal(new Rectangle(72, 203, 30, 32), label.Fields[1].Bounds);
        Assert.Equal(
            (false, true, true, false),
            (label.HasInk(19, 20), label.HasInk(20, 20), label.HasInk(35, 35), label.HasInk(35, 36))
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => label.HasInk(380, 0));
        Assert.Equal("000000C", printer.Replies);
    }

    [Fact]
    public async Task A_stream_in_memory_is_a_host_whose_job_prints_even_after_it_is_disposed()
    {
        using var printer = PrinterEmulator.Start();
        await using (var line = printer.Connect())
        {
            await line.SendAsync("<STX>v");
            await line.ExpectAsync(VersionLine);
            line.Write(Bytes("<STX>a" + Print("1", 3)));
        }

        await printer.WaitUntilIdleAsync();
        Assert.Equal(
            ("1", "2", "1|2|3"),
            (
                (await printer.NextLabelAsync()).Fields[0].Data,
                (await printer.NextLabelAsync()).Fields[0].Data,
                printer.Labels.Texts()
            )
        );
    }

    [Fact]
    public async Task The_panel_raises_faults_loads_media_pauses_and_cycles_the_power()
    {
        using var printer = PrinterEmulator.Start();
        await using var line = printer.Connect();
        printer.RaiseFault(Fault.LowBattery, afterLabels: 1);
        await line.SendAsync("<STX>a" + Print("1", 2));
        await line.ExpectAsync("00000B");

        printer.ClearFault(Fault.LowBattery);
        printer.LoadMedia("1x0.5in", labels: 1);
        printer.Pause();
        await line.SendAsync("<STX>H<STX>G<STX>G<SOH>E");
        await line.ExpectAsync("50002\r");
        printer.Resume();
        await line.ExpectAsync("F6");

        printer.Pause();
        await line.SendAsync("<STX>G<SOH>E");
        await line.ExpectAsync("0002\r");
        printer.Cancel();
        printer.PowerCycle();
        await line.ExpectAsync("C" + VersionLine);
        Assert.Equal([(299, "1"), (203, "2")], printer.Labels.Select(label => (label.Width, label.Fields[0].Data)));
        Assert.Equal(
            ["low-battery", "media-changed", "out-of-labels"],
            printer.Diagnostics.Select(found => found.Code)
        );
    }

    [Fact]
    public async Task A_paused_then_cancelled_batch_behaves_as_the_protocol_says_in_virtual_time()
    {
        var time = new FakeTimeProvider();
        using var printer = PrinterEmulator.Start(new() { Timing = Timing.Real, TimeProvider = time });
        await using var line = printer.Connect();
        async Task TalkAsync(string job, string replies, double seconds)
        {
            line.Write(Bytes(job));
            time.Advance(TimeSpan.FromSeconds(seconds));
            await line.ExpectAsync(replies);
        }

        await TalkAsync($"<STX>a<STX>H{Print("1", 5)}<SOH>B<SOH>A", "500000NNNYYYNN\r", seconds: 30);
        await TalkAsync("<SOH>A<SOH>B<SOH>E", "NNNYNYNN\r0004\r", seconds: 0.5);
        await TalkAsync("<SOH>C<SOH>A", "CNNNNNNNN\r", seconds: 1);

        // The label ran from the end of <SOH>B to the end of <SOH>C: 0.5 s less 2/960 s, at 101.5 rows a second.
        Assert.Equal([null, 50], printer.Labels.Select(label => label.Label.CancelledAtRow));
        Assert.Equal(PrinterEmulator.Render(Print("2")).Labels[0].ToPng(), printer.Labels[1].ToPng());
    }

    [Fact]
    public void A_cancelled_label_is_blank_from_where_it_stopped()
    {
        var filler = string.Concat(Enumerable.Repeat("<CR>", 958));
        var label = Assert.Single(
            PrinterEmulator.RenderBytes(Bytes($"<STX>H<STX>T{filler}<SOH>C"), new() { Timing = Timing.Real }).Labels
        );
        Assert.Equal((0, 0, 298, 100), new Dots(label.ToPng()).Ink);
    }

    [Fact]
    public async Task A_wait_that_times_out_shows_the_transcript_and_the_diagnostics()
    {
        using var printer = PrinterEmulator.Start();
        await printer.SendAsync("<STX>a<STX>L\nD11");
        var message = (await Assert.ThrowsAsync<TimeoutException>(() => printer.NextLabelAsync(TimeSpan.Zero))).Message;
        Assert.All(
            [
                "for the next label",
                "not ended with E or X",
                "> <STX>L",
                "begin a label format",
                "command error, 3 times",
                "offset 4: error datamax-command",
            ],
            part => Assert.Contains(part, message, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Disposing_ends_waits_and_hosts_and_keeps_the_labels()
    {
        var printer = PrinterEmulator.Start(new() { Media = "0.5in" });
        await printer.SendAsync("<STX>C<STX>T");
        var waiting = printer.WaitForLabelsAsync(2);
        var line = printer.Connect();
        printer.Dispose();
        printer.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => waiting);
        Assert.Equal(("", 1, 1), (await line.ReadToEndAsync(), printer.Labels.Count, printer.Strips.Count));
    }

    [Fact]
    public async Task Two_hundred_printers_run_at_once_with_no_cross_talk() =>
        await Task.WhenAll(
            Enumerable
                .Range(1, 200)
                .Select(id =>
                    Task.Run(async () =>
                    {
                        using var printer = PrinterEmulator.Start(
                            new() { Firmware = $"P{id}", Media = $"{100 + id}x60dots" }
                        );
                        Assert.Equal(
                            $"P{id}\r",
                            await ExchangeAsync(printer.TcpEndPoint, Print($"{id}:1", 5) + "<STX>v")
                        );
                        var alone = PrinterEmulator.Render(Print($"{id}:1", 5), new() { Media = $"{100 + id}x60dots" });
                        Assert.Equal(
                            alone.Labels.Select(label => label.ToPng()),
                            printer.Labels.Select(label => label.ToPng())
                        );
                    })
                )
        );

    [Fact]
    public async Task Any_bytes_then_a_power_cycle_leave_a_printer_that_prints_the_reference_label_exactly()
    {
        var reference = await File.ReadAllTextAsync(Repository.PathOf("golden-labels/part-label.job"));
        var golden = await File.ReadAllBytesAsync(Repository.PathOf("golden-labels/part-label#label-1.verified.png"));
        var pieces = Gen.OneOf(
                "<STX>",
                "<SOH>",
                "<CR>",
                "<STX>H",
                "<SOH>B",
                "<STX>L",
                "E",
                "<STX>m",
                "<STX>O+40",
                "<STX>IBBGEAR<CR>BM",
                "<STX>T",
                Square,
                TextAt20
            )
            .Select(Bytes);
        await Assert.AllAsync(Gen.OneOf(pieces, Gen.Byte.Array[0, 20]).Array[0, 40].Draw(200), async noise =>
        {
            using var printer = PrinterEmulator.Start();
            await using (var line = printer.Connect())
            {
                await line.WriteAsync(noise.SelectMany(bytes => bytes).ToArray());
            }

            await printer.WaitUntilIdleAsync();
            printer.PowerCycle();
            Assert.Equal("0000000000000C", await printer.SendAsync(reference));
            Assert.True(printer.Labels[^1].CompareWith(golden).IsMatch);
        });
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    [InlineData("ar-SA")]
    public void Results_do_not_depend_on_the_locale(string locale)
    {
        static string Outcome()
        {
            var result = PrinterEmulator.Render(
                "<stx>a<STX>b-09<STX>o-05<STX>WG<STX>L\n190000600000000I\nE",
                new() { Media = "1.25X0.5IN" }
            );
            return string.Join(
                '\n',
                [result.Replies, .. result.Diagnostics, .. result.Labels, LabelJob.Write(result.Labels[0])]
            );
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var invariant = Outcome();
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        Assert.Equal(invariant, Outcome());
    }

    [Fact]
    public void Only_the_latest_diagnostics_and_replies_are_kept()
    {
        var result = PrinterEmulator.RenderBytes(Bytes("<STX>a" + string.Concat(Enumerable.Repeat("?<STX>V", 40_000))));
        Assert.Equal(
            (1_000, 39_000),
            (result.Diagnostics.Count(found => found.Severity == Severity.Error), result.OmittedDiagnostics)
        );
        Assert.InRange(result.Replies.Length, 1 << 20, 2 << 20);
    }

    [Fact]
    public async Task Bytes_are_sent_exactly_and_fields_tell_their_font_and_symbology()
    {
        using var printer = PrinterEmulator.Start();
        var barcodes = string.Concat("abc".Select((type, i) => $"1{type}00010{40 + (20 * i):0000}0020A<CR>"));
        var job = Bytes($"{Square}<STX>L{TextAt20}<0x3C>CR>;<CR>{barcodes}1Y0000001200010S<CR>X<STX>a<STX>G");
        Assert.Equal("C", await printer.SendAsync(job));
        Assert.Equal(
            [
                ("<CR>;", 6, null),
                ("A", null, Symbology.Code39),
                ("A", null, Symbology.Code39Mod43),
                ("A", null, Symbology.Code128),
                ("S", null, null),
            ],
            printer.Labels[0].Fields.Select(field => (field.Data, field.Font, field.Symbology))
        );
    }

    [Fact]
    public async Task Each_reader_of_the_stream_gets_every_label_until_the_printer_is_disposed()
    {
        var printer = PrinterEmulator.Start();
        await printer.SendAsync(Print("A"));
        var readers = new[]
        {
            printer.ReadLabelsAsync().ToListAsync().AsTask(),
            printer.ReadLabelsAsync().ToListAsync().AsTask(),
        };
        await printer.NextLabelAsync();
        await printer.SendAsync(Print("1", 3));
        printer.Dispose();
        Assert.All(await Task.WhenAll(readers).WaitAsync(Patience), labels => Assert.Equal("A|1|2|3", labels.Texts()));
    }

    [Fact]
    public async Task The_stream_of_labels_can_be_cancelled()
    {
        using var printer = PrinterEmulator.Start();
        using var stop = new CancellationTokenSource();
        var reading = printer.ReadLabelsAsync(stop.Token).ToListAsync().AsTask();
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
    }

    [Fact]
    public async Task Feed_uses_a_label_or_finds_a_fault_and_the_status_shows_it()
    {
        using var printer = PrinterEmulator.Start(new() { Labels = 1 });
        printer.Pause();
        Assert.Equal((true, "NNNNNYNN"), (printer.Feed(), printer.Status.ToString()));
        printer.RaiseFault(Fault.LowBattery);
        Assert.False(printer.Status.HasLowBattery);
        Assert.Equal((false, "NYNNNYNY"), (printer.Feed(), printer.Status.ToString()));
        Assert.True(printer.Status is { IsOutOfLabels: true, IsPaused: true, HasLowBattery: true, IsHeadOpen: false });
        Assert.Equal("NYNNNYNY\r", await printer.SendAsync("<STX>H<SOH>A"));
    }

    [Fact]
    public async Task Reset_leaves_nothing_for_the_next_test_to_see()
    {
        using var printer = PrinterEmulator.Start(new() { Media = "0.5in" });
        await printer.SendAsync($"<STX>a<STX>C{Print("OLD")}?");
        printer.RaiseFault(Fault.HeadOpen);
        printer.LoadMedia("PTL-38");
        printer.Reset();
        Assert.Equal(
            (0, 0, 0, ""),
            (printer.Labels.Count, printer.Strips.Count, printer.Diagnostics.Count, printer.Replies)
        );

        Assert.Equal("00C", await printer.SendAsync("<STX>a" + Print("NEW")));
        var label = await printer.NextLabelAsync();
        Assert.Equal((2, 102, "NEW"), (label.Number, label.Width, label.Fields[0].Data));
    }

    [Fact]
    public async Task A_printer_may_have_a_fixed_TCP_port_or_none()
    {
        using var without = PrinterEmulator.Start(new() { TcpPort = null });
        Assert.Throws<InvalidOperationException>(() => without.TcpEndPoint);
        Assert.Equal(VersionLine, await without.SendAsync("<STX>v"));
        await without.WaitUntilIdleAsync();

        var first = PrinterEmulator.Start();
        var port = first.TcpEndPoint.Port;
        var inUse = Assert.Throws<SetupException>(() => PrinterEmulator.Start(new() { TcpPort = port }));
        Assert.Matches("is in use.*TcpPort", inUse.Message);
        first.Dispose();
        using var second = PrinterEmulator.Start(new() { TcpPort = port });
        Assert.Equal(VersionLine, await ExchangeAsync(new(System.Net.IPAddress.Loopback, port), "<STX>v"));
        Assert.Throws<SetupException>(() => PrinterEmulator.Start(new() { TcpPort = 70_000 }));
    }

    [Theory]
    [InlineData("; title\n; options: --media PTL-38\n<STX>T", null, 380)]
    [InlineData("; title\n; options: --media PTL-38\n<STX>T", "PTL-32-423", 299)]
    [InlineData(";Options: --timing real --media=\"1 x 0.5 in\" ; small\r\n<STX>T", null, 203)]
    [InlineData("<STX>T\n; options: --media PTL-38", null, 299)]
    public void A_job_names_its_media_above_its_commands_unless_an_option_does(string job, string? media, int width) =>
        Assert.Equal(
            width,
            PrinterEmulator.Render(job, media is null ? null : new() { Media = media }).Labels[0].Width
        );

    [Fact]
    public void Unknown_media_in_a_job_is_refused_at_its_line() =>
        Assert.StartsWith(
            "job:2:1: Unknown media 'A4'",
            Assert.Throws<SetupException>(() => PrinterEmulator.Render("\n; options: --media A4\n<STX>T")).Message,
            StringComparison.Ordinal
        );
}
