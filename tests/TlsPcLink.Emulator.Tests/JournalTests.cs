using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Tests;

public class JournalTests
{
    private const string Error = "<STX>b+09";
    private const string Warning = "<STX>xGNONE<CR>";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Warnings_never_push_an_error_out_and_a_cut_list_says_by_how_much(bool isErrorFirst)
    {
        var warnings = string.Concat(Enumerable.Repeat(Warning, 1_100));
        var job = (isErrorFirst ? Error + warnings : warnings + Error) + "<STX>T";
        using var printer = PrinterEmulator.Start();
        await printer.SendAsync(job);
        var rendered = PrinterEmulator.Render(job);

        Assert.All([printer.Diagnostics, rendered.Diagnostics], list =>
            Assert.Equal((1_001, "out-of-range"), (list.Count, list[isErrorFirst ? 0 : 1_000].Code))
        );
        Assert.Equal((100, 100), (printer.OmittedDiagnostics, rendered.OmittedDiagnostics));
        printer.Reset();
        Assert.Equal(0, printer.OmittedDiagnostics);
    }

    [Theory]
    [InlineData(false, "3 4 5")]
    [InlineData(true, "1 2 3")]
    public void A_full_shelf_keeps_one_end_and_counts_the_rest(bool keepsFirst, string kept)
    {
        var shelf = new Shelf<int>(mostItems: 4, mostWeight: 30) { KeepsFirst = keepsFirst };
        Array.ForEach([1, 2, 3, 4, 5], item => shelf.Add(item, weight: 10));
        Assert.Equal((kept, 5, 2), (string.Join(' ', shelf.ToArray()), shelf.Added, shelf.Omitted));
    }

    [Theory]
    [InlineData(false, "2")]
    [InlineData(true, "1 2")]
    public void Clearing_only_hides_evidence(bool isEvidence, string evidence)
    {
        var shelf = new Shelf<int>(10) { IsEvidence = isEvidence };
        shelf.Add(1);
        shelf.Clear();
        shelf.Add(2);
        Assert.Equal(
            (2, 1, 0, evidence),
            (shelf.First, shelf.Count, shelf.Omitted, string.Join(' ', shelf.Evidence()))
        );
    }

    [Theory]
    [InlineData("reset", "Reset")]
    [InlineData("stop", "Stop")]
    [InlineData("power", "PowerLoss")]
    public async Task Input_in_the_receive_buffer_is_discarded_with_its_cause(string action, string cause)
    {
        using var printer = PrinterEmulator.Start();
        printer.Pause();
        await printer.SendAsync("<STX>T" + Print("A"));
        Action end = action switch
        {
            "reset" => printer.Reset,
            "power" => printer.PowerCycle,
            _ => printer.Dispose,
        };
        end();
        Assert.Equal($"{cause} {Bytes(Print("A")).Length} True", DiscardsOf(printer));
    }

    [Theory]
    [InlineData(true, "<STX>T", "Reset 2 True")]
    [InlineData(false, "<STX>T", "Stop 2 True")]
    [InlineData(false, "<SOH>A<CR><STX>V", "Stop 5 False")]
    public async Task So_is_input_that_waits_behind_another_connection(bool resets, string job, string discards)
    {
        using var printer = PrinterEmulator.Start();
        await using var holder = printer.Connect();
        await using (var waiting = printer.Connect())
        {
            await waiting.SendAsync(job);
        }

        // A request is answered after all that was sent before it.
        printer.ClearFault(Fault.LowBattery);
        if (resets)
        {
            printer.Reset();
        }

        printer.Dispose();
        Assert.Equal(discards, DiscardsOf(printer));
    }

    [Fact]
    public async Task Every_byte_sent_to_a_printer_that_is_off_is_counted()
    {
        using var printer = PrinterEmulator.Start();
        printer.RaiseFault(Fault.SwitchedOff, afterLabels: 1);
        await printer.SendAsync("<STX>T<STX>T<STX>T<STX>v");
        Assert.Equal("PowerLoss 4 True", DiscardsOf(printer));
    }

    [Fact]
    public async Task A_fault_is_on_record_as_planned_struck_and_mended()
    {
        var setup = new PrinterSetup
        {
            Faults = [new(Fault.HeadOpen, 1), new(Fault.LowBattery, 9)],
            Mending = Mending.AtOnce,
        };
        using var printer = new PrinterEmulator(new EmulatorSetup(setup));
        await printer.SendAsync("<STX>a<STX>T<STX>T<STX>T");

        Assert.Equal(
            [("head-open@1", true, 1), ("low-battery@9", false, null)],
            printer.Journal.Faults.Select(fault => ($"{fault.Planned}", fault.HasStruck, fault.MendedAfter))
        );
        Assert.Equal(1, printer.Journal.LabelsBeforeFault);
        Assert.Equal(
            "<STX>T C <STX>T head-open 7 <STX>T C",
            string.Join(' ', printer.Journal.AroundFault.ToArray().Select(entry => entry.Bytes))
        );
    }

    [Theory]
    [InlineData("head-open@50", "raise head-open, <STX>T", "head-open@50")]
    [InlineData("head-open", "clear head-open, raise head-open, <STX>T", "head-open")]
    [InlineData("head-open", "raise head-open, <STX>T", "")]
    [InlineData("head-open@2", "<STX>T, raise head-open@1, <STX>T<STX>T", "")]
    [InlineData("head-open", "feed", "head-open")]
    [InlineData("head-open", "feed, <STX>H<SOH>A", "")]
    [InlineData("battery-shorted", "feed, <STX>H<SOH>A", "battery-shorted")]
    [InlineData("head-open out-of-ribbon", "<STX>T", "out-of-ribbon")]
    [InlineData("head-open out-of-ribbon", "<STX>T<STX>H<SOH>A", "")]
    [InlineData("head-open", "load, <STX>T", "head-open")]
    [InlineData("out-of-labels@50", "<STX>T<STX>T<STX>T<STX>T", "out-of-labels@50")]
    public async Task A_plan_has_struck_only_if_a_host_has_met_that_very_plan(
        string faults,
        string steps,
        string unstruck
    )
    {
        var setup = new PrinterSetup { Labels = 3, Faults = [.. faults.Split(' ').Select(PlannedFault.Parse)] };
        using var printer = new PrinterEmulator(new EmulatorSetup(setup));

        foreach (var step in steps.Split(", "))
        {
            await (
                step.Split(' ') switch
                {
                    ["raise", var fault] => printer.OperateAsync(new PanelAction.RaiseFault(PlannedFault.Parse(fault))),
                    ["clear", var fault] => printer.OperateAsync(
                        new PanelAction.ClearFault(FaultKind.Named(fault).Fault)
                    ),
                    ["feed"] => printer.OperateAsync(new PanelAction.Feed()),
                    ["load"] => printer.OperateAsync(new PanelAction.LoadMedia(Stock.Default, null)),
                    _ => (Task)printer.SendAsync(step),
                }
            );
        }

        Assert.Equal(
            unstruck,
            string.Join(' ', printer.Journal.Faults.Where(fault => !fault.HasStruck).Select(fault => fault.Planned))
        );
    }

    private static string DiscardsOf(PrinterEmulator printer) =>
        string.Join(", ", printer.Journal.Discards.Select(sum => $"{sum.Cause} {sum.Bytes} {sum.HoldsWork}"));
}
