using System.Net;
using System.Text.RegularExpressions;

namespace TlsPcLink.Cli.Tests;

/// <summary>What a reviewer gets: the HTML report, the JUnit file, the transcript and the count of files.</summary>
public sealed class ReportTests : Workplace
{
    private const string Markup = "<img src=x>&";

    // It takes no notice of any answer.
    private const string CarelessHost = """
        printf '\002L190000600100010<img src=x>&\rE\002L190000600100010B\rE' >/dev/tcp/${TLSPCLINK_TCP/://}
        echo '</code><img src=x> [[ATTACHMENT|secret]]'
        """;

    [Fact]
    public async Task The_report_of_test_shows_each_failure_with_its_pictures_before_what_matches()
    {
        await TestInProcessAsync(Print("GONE") + Print("A") + Print("B") + Print("C"), "--update");

        await TestInProcessAsync(Print("A") + Print(Markup) + Print("C") + Print("NEW"), "--report out/r.html");

        var html = await File.ReadAllTextAsync(Folder["out/r.html"]);
        Assert.Matches(
            $"""(?s)3 of 5 pictures failed.*missing: .*GONE.*Approved.*"B" is now "{Markup}".*Approved.*Printed.*Difference.*extra: .*NEW.*Printed.*2 pictures match""",
            TextOf(html)
        );
        Assert.Equal(
            new Dots(await File.ReadAllBytesAsync(Folder["golden/label-000001.png"])).Black,
            new Dots(PicturesIn(html)[0]).Black
        );
        AssertSelfContained(html, pictures: 7);
    }

    [Fact]
    public async Task With_10000_failures_it_stays_under_10_MB_and_says_what_it_left_out()
    {
        await TestInProcessAsync(Print("00001", 9999) + Print("LAST"), "--update --media 0.5x0.25in");

        await TestInProcessAsync(
            $"<STX>o+01{Print("00001", 9999)}<STX>o+00{Print("ODD")}",
            "--media 0.5x0.25in --report r.html"
        );

        Assert.InRange(new FileInfo(Folder["r.html"]).Length, 1_000_000, 9_999_999);
        var text = TextOf(await File.ReadAllTextAsync(Folder["r.html"]));
        Assert.Matches(@"leaves out \d+ pictures", text);
        Assert.Contains("is now \"ODD\"", text[..3000], StringComparison.Ordinal);
    }

    [FactWith("bash")]
    public async Task A_drill_that_cannot_begin_says_why_in_its_report()
    {
        Check(await RunAsync("drill --report r.html -- bash -c", "exit 3"), 1, "");

        Assert.Matches("needs a host that works.*exit code 3", TextOf(await File.ReadAllTextAsync(Folder["r.html"])));
    }

    [FactWith("bash")]
    public async Task The_report_of_the_drill_leads_from_its_grid_to_each_failed_run()
    {
        await RunAsync(
            "drill --fault head-open@1 --condition fresh-port --report r.html --junit r.xml -- bash -c",
            CarelessHost
        );

        var html = await File.ReadAllTextAsync(Folder["r.html"]);
        Assert.Matches(
            "(?s)1 of 1 run failed.*label 2.*head-open.*lost.*fresh-port.*not tried.*Cure: .*Label 1.*Missing: label 2.*"
                + "head is open.*host: </code><img src=x>.*Repeat: tlspclink test",
            TextOf(html)
        );
        Assert.Matches("(?s)href=\"#run-1\".*<details.*id=\"run-1\"", html);
        AssertSelfContained(html, pictures: 2);
        Assert.DoesNotContain("[[ATTACHMENT|", await File.ReadAllTextAsync(Folder["r.xml"]), StringComparison.Ordinal);
    }

    [FactWith("python:junitparser", "bash")]
    public async Task Junitparser_finds_a_time_at_each_level()
    {
        await RunAsync("drill --fault head-open@0 --fault head-open@1 --junit r.xml -- bash -c", CarelessHost);

        const string Script = """
            import sys, junitparser
            xml = junitparser.JUnitXml.fromfile(sys.argv[1])
            assert all("time" in level._elem.attrib for level in [xml, *xml])
            times = [case.time for suite in xml for case in suite]
            print(xml.tests, xml.failures, min(times) > 0, abs(xml.time - sum(times)) < 0.01)
            """;
        Assert.Equal(
            "2 2 True True\n",
            await Programs.OutputAsync("python:junitparser", "-c", Script, Folder["r.xml"])
        );
    }

    [FactWith(Programs.NodePackages)]
    public async Task Test_results_parser_finds_the_pictures_of_a_failure()
    {
        await TestInProcessAsync(Print("A"), "--update");
        await TestInProcessAsync(Print("B"), "--junit r.xml");

        const string Script = """
            const result = require("test-results-parser").parse({ type: "junit", files: [process.argv[1]] });
            const failed = result.suites[0].cases.filter((one) => one.status === "FAIL");
            console.log(result.total, failed.flatMap((one) => one.attachments.map((file) => file.path)).join(" "));
            """;
        var ran = await Programs.RunAsync("node", ["-e", Script, Folder["r.xml"]], Repository.PathOf("tests/hosts"));

        const string Stem = "golden/diff/label-000001";
        Check(ran, 0, $"^2 {Stem}.diff.png {Stem}.actual.png {Stem}.expected.png\n");
    }

    [Fact]
    public async Task An_approval_says_how_many_files_it_changes_and_why()
    {
        await TestInProcessAsync(Print("01", 60), "--update");

        Check(
            await TestInProcessAsync(Print("NEW") + Print("01", 60), "--update"),
            0,
            "That changes 62 files: 1 new or changed picture, 60 unchanged pictures renumbered .*, labels.jsonl\\.\n"
        );
        Check(await TestInProcessAsync(Print("NEW") + Print("01", 60), "--update"), 0, "needed no change");
    }

    [FactWith("bash")]
    public async Task A_failed_test_leaves_a_transcript_that_replays_until_it_passes_again()
    {
        const string Transcript = "g/diff/failed-run.transcript";

        Check(await RunAsync("test --golden g -- bash -c", CarelessHost), 1, Transcript);

        Check(await RunAsync($"replay {Transcript} --out again"), 0, "label-000002.png");
        Check(await RunAsync("test --golden g --update -- bash -c", CarelessHost), 0, "Approved 2");
        Assert.False(Directory.Exists(Folder["g/diff"]));
    }

    private static string TextOf(string html) =>
        WebUtility.HtmlDecode(Regex.Replace(html.Split("<body>")[1], "<[^>]*>", " "));

    private static byte[][] PicturesIn(string html) =>
        [
            .. Regex
                .Matches(html, "src=\"data:image/png;base64,([^\"]*)")
                .Select(data => Convert.FromBase64String(data.Groups[1].Value)),
        ];

    private static void AssertSelfContained(string html, int pictures)
    {
        Assert.Equal((pictures, pictures), (Regex.Count(html, "<img"), PicturesIn(html).Length));
        Assert.DoesNotMatch("<script|<link|url\\(|https?:", html);
    }
}
