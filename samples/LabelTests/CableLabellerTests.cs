using Microsoft.Extensions.Time.Testing;
using TlsPcLink;

namespace LabelTests;

public class CableLabellerTests
{
    [Fact]
    public async Task The_label_looks_as_approved()
    {
        using var printer = PrinterEmulator.Start();
        using var labeller = CableLabeller.OverTcp(printer.TcpEndPoint);

        await labeller.PrintAsync("W12", count: 1);

        var label = await printer.NextLabelAsync();
        Assert.Empty(printer.Diagnostics);
        await Verify(label);
    }

    [SerialPortFact]
    public async Task It_prints_through_a_serial_port()
    {
        using var printer = PrinterEmulator.Start();
        using var labeller = CableLabeller.OverSerialPort(printer.OpenVirtualPort());

        Assert.Equal('C', await labeller.PrintAsync("W12", count: 2));

        Assert.Equal(["W12-01", "W12-02"], printer.Labels.Select(label => label.Fields[0].Data));
    }

    [Fact]
    public async Task A_head_that_is_opened_in_mid_batch_is_reported()
    {
        var time = new FakeTimeProvider();
        using var printer = PrinterEmulator.Start(new() { Timing = Timing.Real, TimeProvider = time });
        using var labeller = new CableLabeller(printer.Connect());
        var reply = labeller.PrintAsync("W12", count: 5);

        // A label takes 3 s, so the second is under way.
        time.Advance(TimeSpan.FromSeconds(4));
        printer.RaiseFault(Fault.HeadOpen);
        time.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal('7', await reply);
        Assert.Equal(["W12-01", "W12-02"], printer.Labels.Select(label => label.Fields[0].Data));
    }
}
