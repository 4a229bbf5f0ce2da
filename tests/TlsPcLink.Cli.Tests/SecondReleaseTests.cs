namespace TlsPcLink.Cli.Tests;

public sealed class SecondReleaseTests() : ReleaseTests(2)
{
    private protected override string ServeOptions => "--http 0 --rfc2217 0";

    private protected override string FlawedJob => "jobs/follows.job";

    [TheoryWith("bash", "curl")]
    [InlineData("own", "1 picture matches.*\n.*1 error .invalid-field., as approved")]
    [InlineData("named", "1 picture matches.*open-head.\n.*head-open., as approved.*\n4 pictures match.*strip")]
    public async Task Its_golden_folders_pass_with_their_errors(string name, string verdict) =>
        Check(await RunAsync($"test --golden goldens/{name} -- bash hosts/{name}.sh"), 0, verdict);

    [Fact]
    public async Task Its_transcript_replays_with_no_difference() =>
        Assert.Equal(
            new Ran(0, "25 replies compared, 0 differences\n", ""),
            await RunAsync("replay faults.transcript")
        );
}
