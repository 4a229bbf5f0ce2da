using System.Text.Json;

namespace TlsPcLink.Cli.Tests;

public sealed class ThirdReleaseTests() : ReleaseTests(3)
{
    private protected override string ServeOptions => "--http 0";

    private protected override string FlawedJob => "jobs/flawed.job";

    [Fact]
    public async Task The_transcript_of_its_calibration_replays_with_the_model_file() =>
        Assert.Equal(
            new Ran(0, "393 replies compared, 0 differences\n", ""),
            await RunAsync("replay calibrate.transcript --model calibrated.json")
        );

    [Fact]
    public async Task Its_uncertain_labels_are_still_marked()
    {
        using var http = (await ServeAsync("--http 0 --out forwarded")).NewHttpClient();
        var printer = JsonElement.Parse(await http.GetStringAsync("/api/v1/printer"));
        Assert.Equal("""[{"first":2,"last":4}]""", printer.GetProperty("uncertain").GetRawText());
    }
}
