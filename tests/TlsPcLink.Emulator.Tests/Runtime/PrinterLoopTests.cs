using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Emulator.Tests.Runtime;

public sealed class PrinterLoopTests
{
    [Fact]
    public async Task Resume_returns_while_a_long_backlog_prints_on_the_printers_thread()
    {
        using var resumed = new ManualResetEventSlim();
        var threads = new HashSet<string?>();
        var slow = new OnEachLabel
        {
            Act = label =>
            {
                threads.Add(Thread.CurrentThread.Name);
                Assert.True(label.Number < 200 || resumed.Wait(Patience));
            },
        };
        using var printer = new PrinterEmulator(new EmulatorSetup(PrinterSetup.Default) { Sinks = [slow] });
        printer.Pause();
        await printer.SendAsync(Print("001", 300));
        printer.Resume();
        Assert.InRange(printer.Labels.Count, 100, 200);

        resumed.Set();
        await printer.WaitForLabelsAsync(300);
        Assert.Equal(["printer"], threads);
        Assert.Empty(printer.Diagnostics);
    }

    [Fact]
    public async Task A_cancel_gets_in_between_the_labels_of_an_instant_batch()
    {
        var hand = new OnEachLabel();
        using var printer = new PrinterEmulator(new EmulatorSetup(PrinterSetup.Default) { Sinks = [hand] });
        hand.Act = label =>
            _ = printer.OperateAsync(label.Number == 500 ? new PanelAction.Cancel() : new PanelAction.SetPause(false));
        Assert.Equal("00000C", await printer.SendAsync("<STX>a" + Print("0001", 9999)));
        Assert.InRange(printer.Labels.Count, 500, 502);
    }

    [Fact]
    public async Task So_it_does_on_a_clock_that_moves_during_the_batch()
    {
        var hand = new OnEachLabel();
        using var rig = new Rig(null, hand);
        hand.Act = label =>
        {
            rig.Wait(0.001);
            _ = rig.Loop.RequestAsync(label.Number == 5 ? new PanelAction.Cancel() : null);
        };
        Assert.Equal("00000C", await ExchangeAsync(rig.Tcp, "<STX>a" + Print("0001", 9999)));
        Assert.InRange(rig.Journal.Labels.Count, 5, 15);
    }

    [Fact]
    public async Task An_observer_that_throws_is_reported_once_and_stops_nothing()
    {
        var seen = 0;
        using var rig = new Rig(null, new Throwing(), new OnEachLabel { Act = _ => seen++ });
        Assert.Equal("00000C", await ExchangeAsync(rig.Tcp, "<STX>a" + Print("1", 3)));
        Assert.Equal(("1|2|3", 3, "internal-error"), (rig.Printed, seen, rig.Codes));
        Assert.Contains(
            "Throwing failed with FormatException (broken)",
            rig.Journal.Diagnostics[^1].Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_connection_that_throws_is_reported_and_the_next_host_is_served(bool whenSending)
    {
        using var rig = new Rig();
        await rig.Loop.ServeAsync(new BrokenTransport(whenSending)).WaitAsync(Patience);
        Assert.Equal(VersionLine, await ExchangeAsync(rig.Tcp, "<STX>v"));
        Assert.Equal("internal-error", rig.Codes);
    }

    [Fact]
    public async Task An_unexpected_failure_of_the_printer_is_reported_and_ends_in_a_power_cycle()
    {
        using var rig = new Rig(PrinterSetup.Default, new BrokenStore(), standsStillForWork: false);
        Assert.Equal("00" + VersionLine, await ExchangeAsync(rig.Tcp, "<STX>a" + Print("A")));
        Assert.Equal(("internal-error", VersionLine), (rig.Codes, await ExchangeAsync(rig.Tcp, "<STX>v")));
    }

    [Fact]
    public async Task A_job_that_does_not_get_its_turn_in_time_is_never_printed()
    {
        using var printer = PrinterEmulator.Start();
        await using (printer.Connect())
        {
            Assert.Null(await printer.TrySendAsync(Bytes(Print("A")), TimeSpan.Zero, default));
        }

        await printer.WaitUntilIdleAsync();
        Assert.Empty(printer.Labels);
    }

    private sealed class Throwing : IEventSink
    {
        public void Emit(PrinterEvent happened)
        {
            if (happened is LabelPrinted or Diagnosed)
            {
                throw new FormatException(happened is LabelPrinted ? "broken" : "broken again");
            }
        }
    }

    private sealed class BrokenStore : ILabelStore
    {
        public int SaveLabel(Label label, int dotsPerInch, byte[] png, StripJson? strip) => throw new FormatException();

        public int SaveStrip(byte[] png, int firstLabel, int labelCount, bool isCut) => throw new FormatException();
    }

    private sealed class BrokenTransport(bool whenSending) : ITransport
    {
        private bool hasSent;

        public TransportRules Rules { get; } = new("a broken line");

        public bool IsGone => false;

        public async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation)
        {
            if (hasSent)
            {
                await Task.Delay(whenSending ? Timeout.Infinite : 0, cancellation);
                throw new FormatException();
            }

            hasSent = true;
            return Bytes("<STX>v");
        }

        public ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            whenSending ? throw new FormatException() : default;
    }
}
