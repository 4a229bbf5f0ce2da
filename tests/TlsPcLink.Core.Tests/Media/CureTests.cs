namespace TlsPcLink.Core.Tests.Media;

/// <summary>A refused print names what it lost, and a cure that works in this state.</summary>
public class CureTests
{
    [Theory]
    [InlineData(
        "out-of-labels@1",
        "; clear the fault, then print only the rest, with <STX>E0002<STX>G if no other format"
    )]
    [InlineData("roll-ends@1", "; load a roll, and once the printer has reported that with F, print only the rest")]
    [InlineData("head-open", "starting with the label with \"1\"; clear the fault, then send only that batch again")]
    [InlineData("touch-cell-error@1", "cannot be read does not tell a host how many printed")]
    public void A_stopped_batch_gets_the_cure_of_its_fault(string fault, string cure)
    {
        var error = Assert.Single(Bench.Run(Print("1", 3), Bench.WithFaults(fault)).Diagnostics);

        Assert.Contains(cure, error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"<STX>L{TextAt20}One<CR>E", "the label with \"One\"")]
    [InlineData($"<STX>L{TextAt20}One<CR>X<STX>T", "a label")]
    [InlineData("<STX>LE", "a label")]
    public void A_refused_label_is_named_by_its_first_text(string job, string name)
    {
        var error = Assert.Single(Bench.Run(job, Bench.WithFaults("head-open")).Diagnostics);

        Assert.Equal($"the printhead is open, so {name} is not printed", error.Message);
    }

    [Fact]
    public void A_refused_feed_is_named_so_that_no_label_is_sent_again() =>
        Assert.EndsWith(
            "send only <STX>c again",
            Assert.Single(Bench.Run("<STX>c", Bench.WithFaults("head-open")).Diagnostics).Fix,
            StringComparison.Ordinal
        );
}
