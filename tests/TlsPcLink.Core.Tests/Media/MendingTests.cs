using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Media;

public class MendingTests
{
    [Theory]
    [InlineData("head-open@1", "<STX>T<STX>T<STX>T", "C7C")]
    [InlineData("touch-cell-error", "<STX>t<STX>T", "EC")]
    [InlineData("head-too-hot", "<STX>F<STX>T<STX>T", "0GC")]
    [InlineData("head-open low-battery", "<STX>T<STX>T<STX>T", "7BC")]
    [InlineData("head-open", "<STX>A<STX>T<STX>T<STX>a<STX>T<STX>T", "7C")]
    [InlineData("switched-off@1", "<STX>T<STX>T<STX>T", "C")]
    public void A_fault_is_mended_by_its_own_feedback(string faults, string job, string replies) =>
        Assert.Equal(replies, Bench.Run(job, Mended(faults)).Replies);

    [Theory]
    [InlineData("head-open low-battery", "NNNNNNNN\rYNNNNNNY\rYNNNNNNY\rC")]
    [InlineData("battery-shorted", "NNNNNNNN\rNNNNNNNN\rNNNNNNNN\rA")]
    [InlineData("head-too-hot", "NNNNNNNN\rNNNNNNNN\rNNNNNNNN\rG")]
    public void A_fault_is_mended_by_a_status_that_shows_it(string faults, string replies) =>
        Assert.Equal(replies, Bench.Run("<STX>A<STX>H<SOH>A<STX>T<SOH>A<SOH>A<STX>a<STX>T", Mended(faults)).Replies);

    [Theory]
    [InlineData("head-open", "<STX>T<STX>F<STX>T<STX>T", "777C")]
    [InlineData("head-open", "<STX>H<STX>T<SOH>A<SOH>A<STX>T", "57YNNNNNNN\rYNNNNNNN\rC")]
    [InlineData("head-open low-battery", "<STX>T<STX>T<STX>T<STX>T<STX>T<STX>T<STX>T", "777BBBC")]
    public void Each_way_of_being_told_counts_towards_a_later_mending(string faults, string job, string replies) =>
        Assert.Equal(replies, Bench.Run(job, Mended(faults) with { Mending = Mending.Parse("3") }).Replies);

    [Theory]
    [InlineData("<STX>T<STX>T<STX>T", "77C")]
    [InlineData("<STX>T<STX>F<STX>c<STX>T<STX>T", "7777C")]
    [InlineData("<STX>T<STX>F<STX>F<STX>F<STX>F<STX>F", "777770")]
    public void A_fault_can_outlast_the_first_retry_of_a_print(string job, string replies) =>
        Assert.Equal(replies, Bench.Run(job, Mended("head-open") with { Mending = Mending.AfterRetry }).Replies);

    [Theory]
    [InlineData("0")]
    [InlineData("-1")]
    [InlineData("1000001")]
    [InlineData("twice")]
    public void A_count_that_cannot_be_is_refused_with_the_range(string times) =>
        Assert.Contains("from 1 to 1000000", Assert.Throws<SetupException>(() => Mending.Parse(times)).Message);

    private static PrinterSetup Mended(string faults) =>
        Bench.WithFaults(faults.Split(' ')) with
        {
            Mending = Mending.AtOnce,
        };
}
