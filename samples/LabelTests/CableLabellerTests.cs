using TlsPcLink;

namespace LabelTests;

public class CableLabellerTests
{
    [Fact]
    public async Task The_label_looks_as_approved()
    {
        using var printer = PrinterEmulator.Start();

        await new CableLabeller(printer.TcpEndPoint).PrintAsync("W12", count: 1);

        var label = await printer.NextLabelAsync();
        Assert.Empty(printer.Diagnostics);
        await Verify(label.ToPng(), "png").UseStreamComparer(CompareDots);
    }

    [Fact]
    public async Task Running_out_of_ribbon_is_reported()
    {
        using var printer = PrinterEmulator.Start();
        printer.RaiseFault(Fault.OutOfRibbon, afterLabels: 2);

        var reply = await new CableLabeller(printer.TcpEndPoint).PrintAsync("W12", count: 5);

        Assert.Equal('8', reply);
        Assert.Equal(["W12-01", "W12-02"], printer.Labels.Select(label => label.Fields[0].Data));
    }

    private static Task<CompareResult> CompareDots(
        Stream received,
        Stream verified,
        IReadOnlyDictionary<string, object> context
    )
    {
        var comparison = LabelComparison.Of(verified, received);
        return Task.FromResult(
            comparison.IsMatch ? CompareResult.Equal : CompareResult.NotEqual(comparison.ToString())
        );
    }
}
