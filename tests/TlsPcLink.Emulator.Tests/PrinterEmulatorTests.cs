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
        async Task TalkAsync(string job, string replies)
        {
            // From outside, only their effect shows when the bytes are on the cable, so the clock creeps until then.
            await line.SendAsync(job);
            var answered = line.ExpectAsync(replies);
            await UntilAsync(
                () => answered.IsCompleted,
                meanwhile: () => time.Advance(TimeSpan.FromMilliseconds(0.25))
            );
            await answered;
        }

        await TalkAsync($"<STX>a<STX>H{Print("1", 5)}<SOH>B<SOH>A", "500000NNNYYYNN\r");
        time.Advance(TimeSpan.FromSeconds(30));
        await TalkAsync("<SOH>A<SOH>B<SOH>E", "NNNYNYNN\r0004\r");
        time.Advance(TimeSpan.FromSeconds(0.5));
        await TalkAsync("<SOH>C<SOH>A", "CNNNNNNNN\r");

        Assert.Equal([false, true], printer.Labels.Select(label => label.IsCancelled));
        var stoppedAt = printer.Labels[1].Label.CancelledAtRow!.Value;
        Assert.InRange(stoppedAt, 50, 298);
        Assert.NotEmpty(new Dots(printer.Labels[1].ToPng()).Black);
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
        var (waiting, line) = (printer.WaitForLabelsAsync(2), printer.Connect());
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
        Assert.Equal(1_000, result.Diagnostics.Count);
        Assert.InRange(result.Replies.Length, 1 << 20, 2 << 20);
    }
}
