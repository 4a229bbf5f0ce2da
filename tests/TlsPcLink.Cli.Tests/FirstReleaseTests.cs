namespace TlsPcLink.Cli.Tests;

public sealed class FirstReleaseTests() : ReleaseTests(1)
{
    private protected override string ServeOptions => "--http 0 --out today";

    private protected override string FlawedJob => "jobs/flawed.job";

    [Fact]
    public async Task Every_glyph_has_the_same_dots()
    {
        Assert.Equal(0, (await RunAsync("render jobs/glyphs.job --media 384dots --out today")).ExitCode);
        AssertSameDots("glyphs", "today");
    }

    [Fact]
    public async Task Its_label_folder_is_continued_and_nothing_in_it_changes()
    {
        Assert.Equal(0, (await RunAsync("render jobs/strip.job --media 0.5in")).ExitCode);
        Assert.Equal(
            Enumerable.Range(1, 20),
            ManifestOf("labels").EnumerateArray().Select(label => label.GetProperty("number").GetInt32())
        );
        Assert.Contains("strip-000002.png", Folder.Names("labels"));
        foreach (var file in new DirectoryInfo(Path.Join(Released, "labels")).GetFiles())
        {
            var today = Latin1(await File.ReadAllBytesAsync(Folder[$"labels/{file.Name}"]));
            Assert.StartsWith(Latin1(await File.ReadAllBytesAsync(file.FullName)), today, StringComparison.Ordinal);
        }
    }

    [TheoryWith("bash")]
    [InlineData("flawed", "PTL-32-423", "1 picture matches")]
    [InlineData("strip", "0.5in", "4 pictures match")]
    public async Task Its_golden_folders_pass(string name, string media, string verdict)
    {
        var host = $"dotnet \"$0\" send jobs/{name}.job --to $TLSPCLINK_TCP >/dev/null; true";
        var ran = await RunAsync($"test --golden goldens/{name} --media {media} -- bash -c", host, Tlspclink);
        Assert.Equal(0, ran.ExitCode);
        Assert.StartsWith(verdict, ran.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_job_from_its_page_prints_the_label_again()
    {
        await RunAsync("render jobs/from-the-page.job --out today");
        AssertSameDots("goldens/flawed", "today");
    }

    [Fact]
    public async Task Its_transcript_replays_with_no_difference() =>
        Assert.Equal(new Ran(0, "22 replies compared, 0 differences\n", ""), await RunAsync("replay host.transcript"));
}
