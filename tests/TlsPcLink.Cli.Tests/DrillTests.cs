using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace TlsPcLink.Cli.Tests;

/// <summary>The drill with real hosts. Its verdicts are tested in process, beside the drill itself.</summary>
public sealed class DrillTests : Workplace
{
    private const string Python = "python:socket";

    // The samples give up on a printer after two seconds, which a busy machine can also take.
    private const string BePatient = """
        import os, runpy, socket, sys
        patience = 60
        connect = socket.create_connection
        socket.create_connection = lambda address, timeout: connect(address, timeout and patience)
        sys.dont_write_bytecode = True
        sys.path.insert(0, sys.argv[1])

        """;

    // The third run is the one with a printer that is off, which no patience would help.
    private const string GiveUpOnThirdRun = """
        with open("runs", "a") as runs:
            patience = 0.5 if runs.tell() == 2 else patience
            runs.write(".")

        """;

    private static readonly string Samples = Repository.PathOf("samples/drill");

    [TheoryWith(Python)]
    [InlineData("ignores_replies", 1, "lost lost lost")]
    [InlineData("stops_at_error", 0, "reported reported reported")]
    [InlineData("retries", 0, "reported recovered recovered")]
    [InlineData("starts_over", 1, "reported duplicated duplicated")]
    public async Task Each_sample_host_gets_the_verdicts_that_it_deserves(string sample, int exitCode, string verdicts)
    {
        var ran = await DrillAsync(
            "--json --fault switched-off@0 --fault head-open@2 --fault power-dip@4",
            GiveUpOnThirdRun + Sample(sample)
        );

        Check(ran, exitCode, "");
        Assert.Equal(("0 2 4", verdicts), (Column(ran, "after"), Column(ran, "verdict")));
    }

    [FactWith(Python)]
    public async Task A_host_that_waits_for_ever_is_hung_with_a_cure_for_each_kind()
    {
        // With an empty ribbon it polls the status, whose flag never clears.
        const string Script = """
            import printer
            answer = printer.Printer.answer
            def polls(self):
                reply = answer(self)
                while reply == b"8":
                    self.line.sendall(b"\x02A\x02H\x01A")
                    self.line.recv(9)
                    self.line.recv(9)
                return reply
            printer.Printer.answer = polls

            """;

        var ran = await DrillAsync(
            "--timeout 6 --jobs 4 --fault head-open@1 --fault switched-off@1 --fault power-dip@1 --fault out-of-ribbon@1 --junit drill.xml",
            Script + Sample("waits_for_ever")
        );

        Check(
            ran,
            1,
            "^before +label 2\nhead-open +HUNG\nswitched-off +HUNG\npower-dip +HUNG\n(?s:.*)Cure: Do not wait for a status flag"
        );
        Assert.Equal(
            4,
            ran.Output.Split('\n').Distinct().Count(line => line.StartsWith("  Cure: ", StringComparison.Ordinal))
        );
        Assert.Equal(4, XDocument.Load(Folder["drill.xml"]).Descendants("failure").Count());
    }

    [TheoryWith(Python, "bash")]
    [InlineData("out-of-ribbon@2", "starts_over", "FAIL .* extra")]
    [InlineData("out-of-ribbon", "trusts_its_retry", "FAIL .* missing")]
    public async Task The_commands_that_it_gives_repeat_the_failure(string fault, string sample, string failure)
    {
        var ran = await DrillAsync($"--fault {fault} --media PTL-38", Sample(sample));

        Check(ran, 1, "> <STX>G .*\n.*out-of-ribbon.*\n +< 8 ");
        var commands = Regex
            .Matches(ran.Output, "tlspclink (test .*)")
            .Select(match => $"dotnet '{Tlspclink}' {match.Groups[1]}")
            .ToList();
        Check(await Programs.RunAsync("bash", ["-c", commands[1]], Folder.Root), 0, "Approved 5 pictures");
        Check(await Programs.RunAsync("bash", ["-c", commands[0]], Folder.Root), 1, failure);
        var mended = commands[0].Replace(sample, "retries", StringComparison.Ordinal);
        Check(await Programs.RunAsync("bash", ["-c", mended], Folder.Root), 0, "5 pictures match");
    }

    [FactWith(Python)]
    public async Task A_report_shows_its_exit_code_and_last_line_so_that_a_crash_stands_out()
    {
        const string Script = """
            import printer
            print("starting")
            {b"C": sys.exit, b"7": lambda: sys.exit("Close the lid.")}[printer.Printer(60).print("A")]()
            """;

        var ran = await DrillAsync("--fault head-open@0 --fault low-battery@0 --junit drill.xml", Script);

        Check(ran, 0, "exited with 1, and its last line is: Close the lid.\n(?s:.*)last line is: KeyError: b'B'");
        Assert.Matches(
            "exited with 1.*KeyError",
            XDocument.Load(Folder["drill.xml"]).Descendants("system-out").Last().Value
        );
    }

    [TheoryWith(Python, Programs.Unix)]
    [InlineData("note(); prints()", "lost lost")]
    [InlineData("prints(); note()", "recovered recovered")]
    public async Task Before_resets_a_hosts_files_but_not_for_its_restart(string steps, string verdicts)
    {
        var script = $"""
            import printer
            p = printer.Printer(60)
            prints = lambda: p.print(text) == b"C" or sys.exit(1)
            note = lambda: print(end=".", file=done, flush=True)
            done = open("done", "a")
            for text in printer.LABELS[done.tell():]:
                {steps}
            """;

        var ran = await DrillAsync(
            "--json --restart --fault head-open@2 --fault power-dip@0",
            script,
            "--before",
            "rm -f done"
        );

        Assert.Equal(verdicts, Column(ran, "verdict"));
    }

    [FactWith("bash", Programs.Unix)]
    public async Task A_host_whose_ports_are_fixed_finds_the_printer_in_each_run()
    {
        var port = FreePort();

        // In this process, a program that another test is just starting could hold the last run's port open.
        var ran = await RunApartAsync(
            $"drill --json --fault roll-changed@0 --fault roll-changed@1 --tcp {port} --pty com1 -- bash -c",
            $"printf '\\002T' >com1; printf '\\002T' >/dev/tcp/127.0.0.1/{port}"
        );

        Check(ran, 1, "lost");
        Assert.Equal(("lost lost", "1 1"), (Column(ran, "verdict"), Column(ran, "labels")));
    }

    [FactWith(Python)]
    public async Task A_host_that_fails_on_a_sound_printer_gets_no_verdict()
    {
        var ran = await DrillAsync("--json", "sys.exit('no database')");

        Check(ran, 1, @"^\z");
        Assert.Contains("exit code 1.\n    host: no database", ran.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--fault jam", "Unknown fault")]
    [InlineData("--jobs 0", "from 1 to 64")]
    [InlineData("--jobs 2 --tcp 9100", "leave out --jobs")]
    [InlineData("--before no-such-program", "--before ended with exit code")]
    [InlineData("--mend", "Unknown option")]
    public async Task Bad_options_are_refused(string options, string cause) =>
        AssertRefused(await RunAsync($"drill {options} -- dotnet"), cause);

    private static string Sample(string name) => $"runpy.run_path(sys.argv[1] + '/{name}.py')";

    private static string Column(Ran ran, string key) =>
        string.Join(
            ' ',
            ran.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonElement.Parse(line).GetProperty(key))
        );

    private Task<Ran> DrillAsync(string options, string script, params string[] more) =>
        RunAsync($"drill {options}", [.. more, "--", Programs.Find(Python)!, "-c", BePatient + script, Samples]);
}
