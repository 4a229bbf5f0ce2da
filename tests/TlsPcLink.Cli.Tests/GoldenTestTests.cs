using System.Xml.Linq;

namespace TlsPcLink.Cli.Tests;

public sealed class GoldenTestTests : Workplace
{
    // The host writes its job and ends at once, so the printer must be left to finish.
    private const string OverTcp = "cat job >/dev/tcp/${TLSPCLINK_TCP/://}";

    [TheoryWith("bash")]
    [InlineData(OverTcp)]
    [InlineData("cat job >$TLSPCLINK_PTY")]
    public async Task Update_approves_and_the_same_labels_then_pass(string host)
    {
        Assert.Equal(1, (await TestAsync(Print("001", 200), host: host)).ExitCode);
        Assert.Equal(0, (await TestAsync(Print("001", 200), "--update", host)).ExitCode);
        var ran = await TestAsync(Print("001", 200), host: host);
        Assert.Equal((0, "200 pictures match golden.\n"), (ran.ExitCode, ran.Output));

        // A build without a C compiler says in one line what it lacks.
        var lacksLibrary = OperatingSystem.IsLinux() && Programs.Find(Programs.Preload) is null;
        Assert.Matches(lacksLibrary ? @"^The virtual COM port has no modem lines.*\n\z" : @"^\z", ran.Error);
        Assert.Equal(201, Folder.Names("golden").Length);
    }

    [FactWith("bash")]
    public async Task A_change_names_its_fields_and_leaves_three_pictures_and_a_report()
    {
        await TestAsync(
            $"<STX>L{TextAt20}SAME<CR>190000600500010OLD<CR>190000600900010MOVED<CR>E{Print("GONE")}",
            "--update"
        );
        var ran = await TestAsync(
            $"<STX>L{TextAt20}SAME<CR>190000600500010<&<0x07><CR>190000600900020MOVED<CR>E",
            "--junit reports/labels.xml"
        );
        Assert.Equal(1, ran.ExitCode);
        Assert.Matches(
            """
            ^FAIL label-000001.png: changed: \d+ dots differ
                 field 2 \(text\): "OLD" is now "<&<0x07>"
                 field 3 \(text\): x 20 is now 41
                 see .*
            FAIL label-000002.png: missing: .*\(text "GONE"\)
            """,
            ran.Output
        );
        Assert.Equal(
            [
                "label-000001.actual.png",
                "label-000001.diff.png",
                "label-000001.expected.png",
                "label-000002.expected.png",
            ],
            Folder.Names("golden/diff")
        );
        Assert.Equal(
            [("host", false), ("label-000001.png", true), ("label-000002.png", true)],
            XDocument
                .Load(Folder["reports/labels.xml"])
                .Descendants("testcase")
                .Select(test => (test.Attribute("name")!.Value, test.HasElements))
        );
    }

    [FactWith("bash")]
    public async Task A_change_that_only_the_dots_show_still_names_its_field()
    {
        await TestAsync($"<STX>L{TextAt20}A<CR>190000600500010B<CR>E", "--update");
        var ran = await TestAsync($"<STX>L{TextAt20}A<CR>A5<CR>190000600500010B<CR>E<STX>G");
        Assert.Matches(
            "480 dots differ\n +field 2 \\(text \"B\"\\) has different dots\n.*\nFAIL label-000002.png: extra",
            ran.Output
        );
    }

    [FactWith("bash")]
    public async Task Update_touches_no_file_that_is_not_its_own()
    {
        string[] mine = ["README.md", "diff/notes.txt", "label-1.png", "label-000002.png.bak", "logo.png"];
        Array.ForEach(mine, name => Folder.Write($"golden/{name}", name));
        await TestAsync(Print("1", 3), "--update");
        await TestAsync(Print("5"));
        await TestAsync(Print("5"), "--update");
        Assert.Equal(
            [
                "README.md",
                "diff",
                "label-000001.png",
                "label-000002.png.bak",
                "label-1.png",
                "labels.jsonl",
                "logo.png",
            ],
            Folder.Names("golden")
        );
        Assert.Equal(["notes.txt"], Folder.Names("golden/diff"));
        Assert.All(mine, name => Assert.Equal(name, File.ReadAllText(Folder[$"golden/{name}"])));
    }

    [TheoryWith("bash")]
    [InlineData("<STX>T", OverTcp + "; exit 3", "bash ended with exit code 3")]
    [InlineData("<STX>v", OverTcp, "nothing was printed")]
    [InlineData("<STX>T<STX>H<SOH>B<STX>T", OverTcp, "left a print paused")]
    public async Task A_run_that_went_wrong_fails_and_is_never_approved(string job, string host, string cause)
    {
        var ran = await TestAsync(job, "--update", host);
        Assert.Equal((1, false), (ran.ExitCode, Directory.Exists(Folder["golden"])));
        Assert.Contains(cause, ran.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_host_that_cannot_be_started_is_bad_usage() =>
        AssertRefused(await RunAsync("test --golden golden -- no-such-program"), "Cannot run 'no-such-program'");

    private Task<Ran> TestAsync(string job, string options = "--timing instant", string host = OverTcp)
    {
        Folder.Write("job", Bytes(job));
        return RunAsync($"test --golden golden {options} -- bash -c", host);
    }
}
