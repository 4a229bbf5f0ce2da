using System.Text.RegularExpressions;

namespace TlsPcLink.Cli.Tests;

/// <summary>The tutorial and the guides work as they are written.</summary>
public sealed class ManualTests : Workplace
{
    [FactWith("python3")]
    public async Task Each_command_of_the_tutorial_says_what_the_tutorial_shows()
    {
        foreach (var file in new DirectoryInfo(Repository.PathOf("samples/tutorial")).GetFiles())
        {
            file.CopyTo(Folder[file.Name]);
        }

        var tutorial = await File.ReadAllTextAsync(Repository.PathOf("docs/tutorial.md"));
        var steps = Regex.Matches(tutorial, @"^\$ (?<command>.*)\n(?<line>(?!\$ |```).*\n)*", RegexOptions.Multiline);
        Assert.InRange(steps.Count, 7, 12);
        foreach (Match step in steps)
        {
            var ran = await RunAsync(step.Groups["command"].Value["tlspclink ".Length..]);
            var shown = string.Concat(step.Groups["line"].Captures);
            Assert.Matches($"(?s)^{Regex.Escape(shown).Replace("…\\n", "…").Replace("…", ".*")}\\z", ran.Output);
            Assert.Equal(Regex.IsMatch(shown, "FAIL|LOST") ? 1 : 0, ran.ExitCode);
        }

        var pictured = new Dots(await File.ReadAllBytesAsync(Repository.PathOf("docs/tutorial-label.png")));
        Assert.Equal(pictured.Black, new Dots(await File.ReadAllBytesAsync(Folder["labels/label-000001.png"])).Black);
    }

    [FactWith("python:PIL", "bash", "pdfinfo")]
    public async Task The_sample_hands_each_label_over_once_whatever_restarts()
    {
        const string Spool = "bash -c 'basename $0 >>spooled; pdfinfo $0 >info' ";
        var script = $"{Programs.Find("python:PIL")} {Repository.PathOf("samples/hand_over.py")} --once";
        PrinterEmulator.Render(Print("1", 2), new() { OutputFolder = Folder["out"] });
        Assert.Equal(1, (await ShellAsync($"{script} out false")).ExitCode);
        Check(await ShellAsync($"{script} out {Spool}"), 0, "^label-000001.png\nlabel-000002.png\n\\z");

        // The emulator has started again, and then the script is killed just after it has handed a label over.
        PrinterEmulator.Render(Print("3", 2), new() { OutputFolder = Folder["out"] });
        await ShellAsync($"{script} out bash -c 'basename $0 >>spooled; kill -KILL $PPID'");
        Assert.Contains(
            "label-000003.png may have printed",
            (await ShellAsync($"{script} out {Spool}")).Error,
            StringComparison.Ordinal
        );
        Check(await ShellAsync($"{script} --printed out {Spool}"), 0, "^label-000004.png\n\\z");
        Assert.Equal(
            Enumerable.Range(1, 4).Select(number => $"label-00000{number}.pdf"),
            await File.ReadAllLinesAsync(Folder["spooled"])
        );

        // 299 dots are 106.05 points.
        Assert.Matches(@"Page size: +106\.0\d* x 106\.0", await File.ReadAllTextAsync(Folder["info"]));

        File.Delete(Folder["out/labels.jsonl"]);
        PrinterEmulator.Render(Print("5"), new() { OutputFolder = Folder["out"] });
        Assert.Contains(
            "has been replaced",
            (await ShellAsync($"{script} out {Spool}")).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading()
    {
        var pages = Directory
            .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Append(Repository.PathOf("README.md"));
        var broken =
            from page in pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]*)#?([^)]*)\)")
            let path = Uri.UnescapeDataString(link.Groups[1].Value)
            let target = path.Length == 0 ? page : Path.Join(Path.GetDirectoryName(page), path)
            where
                !Path.Exists(target) || (link.Groups[2].Length > 0 && !AnchorsOf(target).Contains(link.Groups[2].Value))
            select $"{Path.GetFileName(page)}: {link}";
        Assert.Empty(broken);
    }

    private static IEnumerable<string> AnchorsOf(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        select Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');

    private Task<Ran> ShellAsync(string command) =>
        Programs.RunAsync("bash", ["-c", $"tlspclink() {{ dotnet '{Tlspclink}' \"$@\"; }}; {command}"], Folder.Root);
}
