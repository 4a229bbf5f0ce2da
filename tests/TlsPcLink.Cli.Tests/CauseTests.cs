using System.Text.Json;
using System.Text.RegularExpressions;

namespace TlsPcLink.Cli.Tests;

/// <summary>What the command says of files that are not quite jobs.</summary>
public sealed class CauseTests : Workplace
{
    private static readonly byte[] Png = File.ReadAllBytes(Repository.PathOf("docs/logo.png"));
    private static readonly byte[] PngAsImage =
    [
        .. Bytes("<STX>IBBLOGO<CR>"),
        .. Png[..6000],
        .. Bytes("<CR>X<STX>L1Y0000000100010LOGO<CR>E"),
    ];

    [Theory]
    [InlineData("check")]
    [InlineData("render")]
    public async Task A_PNG_that_is_sent_as_an_image_is_one_error(string command)
    {
        Folder.Write("job", PngAsImage);

        var ran = await RunAsync($"{command} --raw job");

        var text = ran.Output + ran.Error;
        Assert.Equal((1, 1), (ran.ExitCode, Regex.Count(text, ": error: ")));
        Assert.Matches(@"PNG file.*tlspclink image.*\n +\d\d+ more follow from .*1 image-missing", text);
        Assert.InRange(text.Count('\n'), 2, 12);
    }

    [Fact]
    public async Task The_log_folds_them_too_and_the_JSON_keeps_them()
    {
        var server = await ServeAsync();
        await ExchangeAsync(server.Tcp, Latin1(PngAsImage));
        var log = (await server.StopAsync()).Error;
        Folder.Write("job", PngAsImage);
        var diagnostics = JsonElement
            .Parse((await RunAsync("check --raw --json job")).Output)
            .GetProperty("diagnostics");

        Assert.Equal(1, Regex.Count(log, " ERR "));
        Assert.Matches(@"\d\d+ more follow from the invalid-image above", log);
        Assert.Equal(9, diagnostics[1].GetProperty("follows").GetInt32());
    }

    [Theory]
    [InlineData("docs/front-panel.png", "is a PNG picture, not a job; convert it with tlspclink image")]
    [InlineData("golden-labels/flag.bmp", "is a BMP picture")]
    [InlineData("transcripts/assumed-rules.transcript", "tlspclink replay")]
    public async Task A_file_of_another_kind_is_called_what_it_is(string file, string cause) =>
        AssertRefused(await RunAsync("check", Repository.PathOf(file)), cause);

    [Theory]
    [InlineData("check --strict")]
    [InlineData("render")]
    public async Task Another_spelling_is_named_in_one_line_and_fails_nothing(string command)
    {
        Folder.Write("job", @"\x02L\r190000600100010Rack 7\rE\r");

        var ran = await RunAsync($"{command} job");

        Assert.Equal((0, "job: read as string escapes.\n"), (ran.ExitCode, ran.Error));
    }

    [Theory]
    [InlineData("x.png", "not a file")]
    [InlineData("-", "not standard output")]
    public async Task An_output_folder_with_a_misleading_name_gets_a_line(string folder, string remark)
    {
        Folder.Write("job", "<STX>T");

        var ran = await RunAsync($"render job --out {folder}");

        Assert.Contains(remark, ran.Error, StringComparison.Ordinal);
        Assert.True(File.Exists(Folder[$"{folder}/label-000001.png"]));
    }
}
