using System.Xml.Linq;
using TlsPcLink.Tooling.Goldens;

namespace TlsPcLink.Cli.Tests;

/// <summary>What <c>test</c> does beyond comparing: ignored fields, unused folders, and short reports.</summary>
public sealed class SnapshotTests : Workplace
{
    private const string Date = @"\d+-\d+-\d+";

    [Theory]
    [InlineData("190000600500010", "190000600500010", "24-12-2026", "Bay", 0)]
    [InlineData("2c0002000100060", "2c0002000100060", "2-1-7", "Bay", 0)]
    [InlineData("190000600500010", "190000600500011", "24-12-2026", "Bay", 1)]
    [InlineData("190000600500010", "190000500500010", "24-12-2026", "Bay", 1)]
    [InlineData("190000600500010", "A5<CR>190000600500010", "24-12-2026", "Bay", 1)]
    [InlineData("190000600500010", "190000600500010", "24-12-2026!", "Bay", 1)]
    [InlineData("190000600500010", "190000600500010", "24-12-2026", "Buy", 1)]
    [InlineData("190000600100010", "190000600100010", "24-12-2026", "Buy", 1)]
    [InlineData("190000600100010", "190000600100010", "24-12-2026", "Bay", 0)]
    public async Task An_ignored_field_keeps_its_place_and_font_and_hides_no_other_dot(
        string approvedHeader,
        string header,
        string date,
        string text,
        int exitCode
    )
    {
        await TestInProcessAsync($"<STX>L{TextAt20}Bay<CR>{approvedHeader}1-1-2020<CR>E", "--update");

        var ran = await TestInProcessAsync($"<STX>L{TextAt20}{text}<CR>{header}{date}<CR>E", "--ignore-field", Date);

        Check(
            ran,
            exitCode,
            date.EndsWith('!') ? "Nothing was ignored" : $"Ignored the data of 1 field .*{date}.*1-1-2020"
        );
    }

    [Fact]
    public async Task An_ignored_field_leaves_strips_inserted_labels_and_an_update_in_order()
    {
        static string Job(string date, string bays) =>
            "<STX>C<STX>S0004"
            + string.Concat(bays.Select(bay => $"<STX>L190000300000000{bay}<CR>290000300100030{date}<CR>E"))
            + "<STX>c";
        await TestInProcessAsync(Job("1-1-20", "ABC"), "--media 0.5in --update");
        var approved = Contents();

        Check(await TestAsync(Job("24-12-2026", "ABC"), ""), 0, "4 pictures match");
        Check(await TestAsync(Job("24-12-2026", "ABC"), "--update"), 0, "0 new or changed");
        Assert.Equal(approved, Contents());
        Check(
            await TestAsync(Job("2-2-22", "AXBC"), ""),
            1,
            "^FAIL label-000002.png: extra.*\nFAIL strip-(?s:.*)2 of 5"
        );
        Check(await TestAsync(Job("2-2-22", "AXBC"), "--update"), 0, "2 new or changed");
        Check(await TestAsync(Job("3-3-333", "AXBC"), ""), 0, "5 pictures match");

        Task<Ran> TestAsync(string job, string option) =>
            TestInProcessAsync(job, $"--media 0.5in {option} --ignore-field", Date);

        string[] Contents() =>
            [.. Folder.Names("golden").Select(name => Latin1(File.ReadAllBytes(Folder[$"golden/{name}"])))];
    }

    [Theory]
    [InlineData("0010", 0)]
    [InlineData("0011", 1)]
    public async Task An_ignored_image_may_have_other_dots_but_not_another_place(string column, int exitCode)
    {
        await TestInProcessAsync($"{Square}<STX>L1Y0000000100010S<CR>E", "--update");

        var ran = await TestInProcessAsync(
            $"<STX>IAUS<CR>8003F0F0F0FFFF<CR><STX>L1Y000000010{column}S<CR>E",
            "--ignore-field S"
        );

        Check(ran, exitCode, "Ignored the data of 1 field");
    }

    [Fact]
    public async Task A_first_run_says_no_goldens_yet_once() =>
        Check(
            await TestInProcessAsync(Print("01", 50), ""),
            1,
            @"^FAIL label-000001.png and 49 more alike, up to label-000050.png: no goldens yet\n.*\n50 of 50.*--update.\n\z"
        );

    [Fact]
    public async Task The_same_change_on_fifty_labels_is_one_entry_and_fifty_test_cases()
    {
        await TestInProcessAsync(Print("01", 50) + Print("A"), "--update");

        var ran = await TestInProcessAsync($"<STX>o+05{Print("01", 50)}{Print("B")}", "--junit report.xml");

        Check(
            ran,
            1,
            @"^FAIL label-000001.png and 49 more.*\n.*x 20 is now 25\n.*\nFAIL label-000051.png: (?s:.*)51 of 51"
        );
        Assert.Equal(51, XDocument.Load(Folder["report.xml"]).Descendants("failure").Count());
    }

    [Theory]
    [InlineData("label-000001.png")]
    [InlineData("approved-errors.json")]
    public async Task A_Git_LFS_pointer_is_named_with_its_own_cure(string name)
    {
        await TestInProcessAsync(Print("1", 2), "--update");
        Folder.Write($"golden/{name}", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 312\n");

        var ran = await TestInProcessAsync(Print("1", 2), "");

        Check(ran, 1, $"{name} is a Git LFS pointer.*git lfs pull");
        Assert.DoesNotContain("--update", ran.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Unused_folders_are_listed_and_pruned_only_after_a_run_that_counts()
    {
        string[] files =
        [
            "gone/label-000001.png",
            "gone/diff/label-000001.actual.png",
            "kept/labels.jsonl",
            "kept/notes.txt",
            "mine/logo.png",
        ];
        Array.ForEach(files, name => Folder.Write($"golden/{name}", name));

        Check(
            await TestInProcessAsync("<STX>T", "--update"),
            0,
            "did not use 2 golden folders.*\n +golden.gone\n +golden.kept\n\\z"
        );
        Check(await TestInProcessAsync("<STX>T<STX>L", "--update --prune"), 1, "Nothing was approved.\n\\z");
        Assert.All(files, name => Assert.True(File.Exists(Folder[$"golden/{name}"])));
        Check(await TestInProcessAsync("<STX>T", "--update --prune"), 0, "Removed the goldens of 2 golden folders");

        Assert.Equal(
            ["approved-errors.json", "kept", "label-000001.png", "labels.jsonl", "mine"],
            Folder.Names("golden")
        );
        Assert.Equal(["notes.txt"], Folder.Names("golden/kept"));
    }

    [Fact]
    public async Task A_fault_that_never_struck_is_told_and_fails_under_strict()
    {
        Check(
            await TestInProcessAsync("<STX>T", "--update --strict --fault head-open@1"),
            1,
            "never struck.*\nNothing was approved"
        );
        Check(
            await TestInProcessAsync("<STX>T", "--update --fault head-open@1 --junit r.xml"),
            0,
            "^Note: the fault head-open@1 never struck"
        );

        var skipped = Assert.Single(XDocument.Load(Folder["r.xml"]).Descendants("skipped"));
        Assert.Contains("never struck", skipped.Attribute("message")!.Value, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--prune", "needs --update")]
    [InlineData("--ignore-field a)(b", "not a regular expression")]
    [InlineData("--mend-after 0", "from 1 to")]
    public async Task Bad_options_are_refused(string options, string cause) =>
        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<SetupException>(() => TestInProcessAsync("<STX>T", options))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_report_is_valid_XML_whatever_a_host_has_written()
    {
        const string Odd = "a\0\u001B\uFFFE\uFFFF]]>\U0001F600";
        var line = Odd + (char)0xD800;

        JUnitReport.Write(Folder["r.xml"], [new Suite(line, [new Outcome(line, [line]) { Notes = [line] }], [])]);

        Assert.Contains(
            "]]>\U0001F600",
            XDocument.Load(Folder["r.xml"]).Descendants("failure").Single().Value,
            StringComparison.Ordinal
        );
    }
}
