using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Tooling.Tests;

public class JobNoteTests
{
    [Theory]
    [InlineData("L8", "+001", 3, "job:2:1: the counter wraps from \"L9\" to \"L0\" at label 3")]
    [InlineData("01", "-001", 3, "from \"00\" to \"99\" at label 3")]
    [InlineData("Z", ">001", 2, "from \"Z\" to \"A\" at label 2")]
    [InlineData("5", "+010", 2, "from \"5\" to \"5\" at label 2")]
    [InlineData("L9", "+001\n^02", 3, "from \"L9\" to \"L0\" at label 3")]
    [InlineData("L8", "+001", 2, null)]
    [InlineData("L09", "+ 01", 50, null)]
    [InlineData("L1", "+001\n^03", 9, null)]
    public void A_counter_that_wraps_within_a_batch_gets_one_note(
        string data,
        string counter,
        int quantity,
        string? note
    ) => Check($"<STX>L\n{TextAt20}{data}\n{counter}\nX\n<STX>E{quantity:0000}\n<STX>G\n", note);

    [Theory]
    [InlineData("A \nE", "job:2:17: this line ends in a blank")]
    [InlineData("A \n190000600500010B \nE  ", "this line and 1 more end in a blank")]
    [InlineData("A<0x20>\nE  \n; comment ", null)]
    [InlineData("A <CR> \nE", null)]
    public void A_blank_that_ends_a_line_of_data_gets_a_note(string rest, string? note) =>
        Check($"<STX>L \n{TextAt20}{rest}", note);

    private static void Check(string text, string? note)
    {
        var report = new CheckReport(JobFile.FromText(text), PrinterSetup.Default);

        Assert.True(report.Passes(isStrict: true));
        Assert.Equal(note is null ? 0 : 1, report.Notes.Length);
        Assert.All(report.Notes, found => Assert.Contains(note!, found, StringComparison.Ordinal));
    }
}
