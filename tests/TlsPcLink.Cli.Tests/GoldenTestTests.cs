using System.Xml.Linq;

namespace TlsPcLink.Cli.Tests;

public sealed class GoldenTestTests : Workplace
{
    // The host writes its job and ends at once, so the printer must be left to finish.
    private const string OverTcp = "cat job >/dev/tcp/${TLSPCLINK_TCP/://}";

    // A second job waits behind a connection that stays open. Then comes a request.
    private const string WaitingJob =
        "exec 3<>/dev/tcp/${TLSPCLINK_TCP/://}; cat job >&3; read -n1 <&3; " + OverTcp + "; curl -s --noproxy '*' ";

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
        Assert.Equal(202, Folder.Names("golden").Length);
    }

    [Fact]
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

    [Fact]
    public async Task A_change_that_only_the_dots_show_still_names_its_field()
    {
        await TestAsync($"<STX>L{TextAt20}A<CR>190000600500010B<CR>E", "--update");
        var ran = await TestAsync($"<STX>L{TextAt20}A<CR>A5<CR>190000600500010B<CR>E<STX>G");
        Assert.Matches(
            "480 dots differ\n +field 2 \\(text \"B\"\\) has different dots\n.*\nFAIL label-000002.png: extra",
            ran.Output
        );
    }

    [Fact]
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
                "approved-errors.json",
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

    [TheoryWith("bash", "curl")]
    [InlineData("<STX>T", OverTcp + "; exit 3", "bash ended with exit code 3")]
    [InlineData("<STX>v", OverTcp, "nothing was printed")]
    [InlineData("<STX>T<STX>L1900006", OverTcp, "cut short")]
    [InlineData("<STX>T<STX>L", OverTcp, "cut short")]
    [InlineData(
        "<STX>a<STX>T<STX>L",
        "exec 3<>/dev/tcp/${TLSPCLINK_TCP/://}; cat job >&3; read -n1 <&3; exec 3>&-; printf X >/dev/tcp/${TLSPCLINK_TCP/://}",
        "cut short"
    )]
    [InlineData(
        "<STX>T<STX>L",
        "curl -s --noproxy '*' --data-binary @job $TLSPCLINK_HTTP/api/v1/send; curl -s --noproxy '*' -X POST $TLSPCLINK_HTTP/api/v1/reset",
        "reset in mid-job"
    )]
    [InlineData(
        "<STX>T<STX>a<STX>L",
        """api=$TLSPCLINK_HTTP/api/v1/printers; port=$(curl -s --noproxy '*' -d '{"name":"a"}' $api | sed 's/.*"tcp":"[^:]*:\([0-9]*\).*/\1/'); exec 3<>/dev/tcp/127.0.0.1/$port; cat job >&3; read -n1 <&3; curl -s --noproxy '*' -X DELETE $api/1""",
        "leaves its format open"
    )]
    [InlineData("<STX>T<STX>H<SOH>B<STX>T", OverTcp, "left a print paused")]
    [InlineData(
        "<STX>a<STX>T",
        WaitingJob + "-X POST $TLSPCLINK_HTTP/api/v1/reset",
        "4 bytes that the host sent never reached"
    )]
    public async Task A_run_that_went_wrong_fails_and_is_never_approved(string job, string host, string cause)
    {
        var ran = await TestAsync(job, "--update", host);
        Assert.Equal((1, false), (ran.ExitCode, Directory.Exists(Folder["golden"])));
        Assert.Contains(cause, ran.Output, StringComparison.Ordinal);
    }

    [FactWith("bash", "curl")]
    public async Task A_print_that_a_reset_drops_fails_a_run_whose_labels_match()
    {
        const string Host = """
            api() { curl -sf --noproxy '*' -o /dev/null -X POST $TLSPCLINK_HTTP/api/v1/"$@" || exit 9; }
            api send -d '<STX>T'; api pause; api send -d '<STX>T'; api reset
            """;
        await TestAsync("<STX>T", "--update");

        Check(await TestAsync("", host: Host), 1, "a print never finished, because the printer was reset");
    }

    [FactWith("bash")]
    public async Task A_host_that_leaves_a_child_connected_is_told_so_before_a_short_timeout_too()
    {
        const string Host = "exec 3<>/dev/tcp/${TLSPCLINK_TCP/://}; cat job >&3; read -n1 <&3; sleep 600 &";

        var ran = await TestAsync("<STX>a<STX>T", "--update --timeout 3", Host);

        Check(ran, 1, "the host has ended, but a process that it started is still connected");
    }

    [Fact]
    public async Task Errors_are_approved_with_the_labels_and_other_errors_fail()
    {
        var approved = await TestAsync(WithErrors(1), "--update");
        Assert.Matches("Approved 1 error too.*\n +1 x invalid-field: Code 39 cannot hold", approved.Output);
        Assert.Equal(
            """{"errors":{"invalid-field":1}}""",
            File.ReadAllText(Folder["golden/approved-errors.json"]).Trim()
        );

        Check(await TestAsync(WithErrors(1)), 0, "had 1 error .invalid-field., as approved");
        Check(await TestAsync(WithErrors(0)), 1, @"FAIL errors: .*\n +0 x invalid-field \(approved: 1\)");
        Check(await TestAsync(WithErrors(1500), "--junit report.xml"), 1, @"1500 x invalid-field.*\(approved: 1\)");
        Assert.Single(XDocument.Load(Folder["report.xml"]).Descendants("failure"));
    }

    [FactWith("bash")]
    public async Task A_folder_with_no_record_of_errors_passes_and_a_damaged_record_does_not()
    {
        await TestAsync(WithErrors(0), "--update");
        File.Delete(Folder["golden/approved-errors.json"]);
        Check(await TestAsync(WithErrors(2)), 0, "had 2 errors.*approve again");

        Folder.Write("golden/approved-errors.json", "<<<<<<< HEAD");
        Assert.Equal(2, (await TestAsync(WithErrors(0), host: OverTcp)).ExitCode);
        Check(await TestAsync(WithErrors(0), "--update"), 0, "0 new or changed");
    }

    [Theory]
    [InlineData("<STX>P9999<STX>T", "", "1 error and 0 warnings")]
    [InlineData("<STX>L190000600500130CUT OFF<CR>E", "", "0 errors and 1 warning")]
    [InlineData("<STX>T<STX>T", " --fault head-open@1", null)]
    [InlineData("<STX>T<STX>T<STX>T", " --fault roll-changed --fault power-dip@1 --labels 1", null)]
    public async Task Strict_counts_what_the_host_caused_and_no_fault(string job, string options, string? caused)
    {
        Check(
            await TestAsync(job, "--update --strict" + options),
            caused is null ? 0 : 1,
            caused ?? "Approved 1 picture"
        );
        Assert.Equal(caused is null, Directory.Exists(Folder["golden"]));
    }

    [Fact]
    public async Task Nobody_is_told_to_approve_the_labels_that_a_fault_has_left()
    {
        await TestAsync("<STX>T<STX>T", "--update");

        Check(await TestAsync("<STX>T"), 1, "1 of 2 pictures failed. If .* approve it with --update");
        Check(await TestAsync("<STX>T<STX>T", "--fault head-open@1 --mend"), 1, @"1 of 2 pictures failed[^.]*\.\n");
    }

    [Fact]
    public async Task Another_heat_fails_though_the_dots_are_the_same()
    {
        await TestAsync("<STX>b+02<STX>T", "--update");

        Check(await TestAsync("<STX>b-01<STX>T"), 1, "FAIL label-000001.png: changed: heat 2 is now -1");
        Check(await TestAsync("<STX>b-01<STX>T", "--update"), 0, "1 new or changed");
        Check(await TestAsync("<STX>b-01<STX>T"), 0, @"1 picture matches golden.\n\z");
        File.Delete(Folder["golden/labels.jsonl"]);
        Check(await TestAsync("<STX>T"), 0, "The heat of 1 label was not checked");
    }

    [Fact]
    public async Task One_label_inserted_among_fifty_is_one_line_and_one_picture()
    {
        await TestAsync(Print("01", 50), "--update");
        var inserted = Print("01", 20) + Print("NEW") + Print("21", 30);

        Check(await TestAsync(inserted), 1, "^FAIL label-000021.png: extra: .*NEW.*\n1 of 51 pictures failed");
        Assert.Equal(["label-000021.actual.png"], Folder.Names("golden/diff"));
        Check(await TestAsync(inserted, "--update"), 0, "1 new or changed, 0 removed");
        Check(await TestAsync(Print("01", 50)), 1, "^FAIL approved label-000021.png: missing: .*NEW.*\n1 of 51");
    }

    [FactWith("python:PIL")]
    public async Task An_approved_picture_that_was_compressed_again_still_matches()
    {
        await TestAsync(Print("1", 3), "--update");
        await Programs.OutputAsync(
            "python:PIL",
            "-c",
            "import sys, PIL.Image as i; i.open(sys.argv[1]).convert('RGBA').save(sys.argv[1])",
            Folder["golden/label-000002.png"]
        );

        Check(await TestAsync(Print("0", 4)), 1, "^FAIL label-000001.png: extra.*\n1 of 4");
    }

    [Fact]
    public async Task Expect_no_labels_passes_only_if_nothing_prints()
    {
        Check(await TestAsync("<STX>T", "--expect-no-labels --fault head-open"), 0, "0 pictures match");
        Check(await TestAsync("<STX>T", "--expect-no-labels --update"), 1, "1 label was printed");
    }

    [Fact]
    public async Task Expect_no_labels_is_advised_only_where_it_would_pass()
    {
        Check(await TestAsync("<STX>a"), 1, "give --expect-no-labels");
        await TestAsync("<STX>T", "--update");

        Check(await TestAsync("<STX>a"), 1, @"(?s)\A(?!.*--expect-no-labels).*label-000001.png: missing");
    }

    [FactWith("bash", Programs.Linux)]
    public async Task A_timeout_ends_the_host_and_its_children_and_names_the_likely_cause()
    {
        // The children hold the output open, so the run can end only if they do. One has lost its parent.
        const string Host = "(sleep 600 &); sleep 600 & exec 3<>/dev/tcp/${TLSPCLINK_TCP/://}; cat job >&3; read <&3";

        var ran = await TestAsync("<STX>T", "--update --timeout 3", Host);

        Check(ran, 1, "within 3 s.*\n +> <STX>T .*\n.*feedback is off; send <STX>a.\nNothing was approved");
    }

    [FactWith("bash", "curl")]
    public async Task The_host_can_raise_faults_and_a_reset_hides_nothing_from_the_verdict()
    {
        const string Host = """
            api() { curl -sf --noproxy '*' -o /dev/null -X $1 $TLSPCLINK_HTTP/api/v1/$2 "${@:3}" || exit 9; }
            api POST send -d '<STX>T'; api PUT faults/head-open; api POST send -d '<STX>T'; api POST reset; api POST send -d '<STX>T'
            """;

        Check(await TestAsync("", "--update --strict", Host), 0, "Approved 2 pictures.*\n.*\n.*\n +1 x head-open");
    }

    [FactWith("bash")]
    public async Task A_recording_becomes_the_same_pictures_again()
    {
        await TestAsync(
            Print("1", 3) + "<STX>G",
            "--update --media 0.5in --fault power-dip@4 --record run.transcript",
            OverTcp
        );

        Check(
            await RunAsync("replay run.transcript --out again"),
            0,
            "label-000004.png\n.*strip-000002.png\n.* 0 differences"
        );
        Assert.Equal(Folder.Names("golden").Skip(1), Folder.Names("again"));
        Assert.All(Folder.Names("again").Except(["labels.jsonl"]), name =>
            Assert.Equal(File.ReadAllBytes(Folder[$"golden/{name}"]), File.ReadAllBytes(Folder[$"again/{name}"]))
        );
        Assert.Equal(await File.ReadAllTextAsync(Folder["golden/labels.jsonl"]), ManifestWithoutFolderKeys("again"));
        AssertRefused(await RunAsync("replay run.transcript --out again --to 127.0.0.1:9"), "--out");
    }

    [Fact]
    public async Task A_feed_inside_a_strip_is_named_as_not_compared()
    {
        var job = $"<STX>P0030<STX>C{Print("A")}<STX>F{Print("B")}<STX>c";
        Check(await TestAsync(job, "--media 0.5in --update"), 0, "fed inside a strip, before label 2.*not compared");
    }

    [Fact]
    public async Task A_host_that_cannot_be_started_is_bad_usage() =>
        AssertRefused(await RunAsync("test --golden golden -- no-such-program"), "Cannot run 'no-such-program'");

    private static string WithErrors(int count) =>
        $"<STX>L{TextAt20}A<CR>{string.Concat(Enumerable.Repeat("1a0004000500010low<CR>", count))}E";

    /// <summary>Without a host's script, all runs in this process.</summary>
    private Task<Ran> TestAsync(string job, string options = "--timing instant", string? host = null)
    {
        Folder.Write("job", Bytes(job));
        return host is null
            ? TestInProcessAsync(job, options)
            : RunAsync($"test --golden golden {options} -- bash -c", host);
    }
}
