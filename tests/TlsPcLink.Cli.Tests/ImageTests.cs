using System.Text.Json;

namespace TlsPcLink.Cli.Tests;

public sealed class ImageTests : Workplace
{
    private static readonly string Logo = Repository.PathOf("docs/logo.png");

    [FactWith("bash")]
    public async Task The_two_commands_in_the_manual_print_a_transparent_colour_logo()
    {
        var commands = (await File.ReadAllTextAsync(Repository.PathOf("docs/images.md"))).Split("```")[1][
            "sh".Length..
        ];
        File.Copy(Logo, Folder["logo.png"]);

        var ran = await Programs.RunAsync(
            "bash",
            ["-ec", $"tlspclink() {{ dotnet '{Tlspclink}' \"$@\"; }}{commands}"],
            Folder.Root
        );

        Check(ran, 0, "label-000001.png");
        Assert.Matches(@"^LOGO: 203 x \d+ dots .* \d+ of 40960 bytes .* seconds at 9600 baud.\n\z", ran.Error);
        Assert.Equal(["LOGO"], PrintedIn());
        Assert.InRange(
            new Dots(await File.ReadAllBytesAsync(Folder["labels/label-000001.png"])).Black.Count,
            3000,
            12_000
        );
    }

    [Fact]
    public async Task The_command_and_the_API_give_the_same_files()
    {
        using var http = (await ServeAsync("--http 0")).NewHttpClient();
        var picture = await File.ReadAllBytesAsync(Logo);
        using var described = await http.PostAsync(
            "/api/v1/image?width=12mm&threshold=60&name=A",
            new ByteArrayContent(picture)
        );
        Assert.Equal(
            (await RunAsync("image --width 12mm --threshold 60 --name A", Logo)).Output,
            JsonElement.Parse(await described.Content.ReadAsStringAsync()).GetProperty("notation").GetString()
        );

        foreach (var (name, type) in new[] { ("a.bmp", "image/bmp"), ("a.pcx", "image/x-pcx"), ("a.png", "image/png") })
        {
            http.DefaultRequestHeaders.Accept.Clear();
            http.DefaultRequestHeaders.Add("Accept", type);
            using var file = await http.PostAsync(
                "/api/v1/image?width=12mm&threshold=60",
                new ByteArrayContent(picture)
            );
            Check(await RunAsync($"image --width 12mm --threshold 60% --out {name}", Logo), 0, @"^\z");
            Assert.Equal(await File.ReadAllBytesAsync(Folder[name]), await file.Content.ReadAsByteArrayAsync());
        }
    }

    [Theory]
    [InlineData("--out ./logo.png", "would overwrite")]
    [InlineData("--out a.jpg", "cannot write .jpg")]
    [InlineData("--threshold half", "0 to 100")]
    [InlineData("--width 5in", "a width of 384dots would fit")]
    public async Task Bad_options_are_refused_and_the_picture_stays(string options, string cause)
    {
        File.Copy(Logo, Folder["logo.png"]);

        AssertRefused(await RunAsync($"image logo.png {options}"), cause);
        Assert.Equal(await File.ReadAllBytesAsync(Logo), await File.ReadAllBytesAsync(Folder["logo.png"]));
    }

    [Theory]
    [InlineData(0, "No dot is black; raise --threshold, or add --invert")]
    [InlineData(100, "Every dot is black")]
    public async Task A_picture_that_loses_all_its_detail_gets_a_line(int threshold, string remark)
    {
        var ran = await RunAsync($"image --width 1dots --threshold {threshold}", Logo);

        Assert.Contains(remark, ran.Error, StringComparison.Ordinal);
    }
}
