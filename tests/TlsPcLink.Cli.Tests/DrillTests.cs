using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace TlsPcLink.Cli.Tests;

public sealed class DrillTests : Workplace
{
    private const string Python = "python:socket";

    // The samples give up on a printer after two seconds, which a busy machine can also take.
    private const string BePatient = """
        import runpy, socket, sys
        connect = socket.create_connection
        socket.create_connection = lambda address, timeout: connect(address, timeout and 15)
        sys.dont_write_bytecode = True
        sys.path.insert(0, sys.argv[1])

        """;

    private static readonly string Samples = Repository.PathOf("samples/drill");

    [TheoryWith(Python)]
    [InlineData("ignores_replies", 1, "lost lost lost", "lost")]
    [InlineData("stops_at_error", 0, "reported reported reported", "reported")]
    [InlineData("retries", 0, "recovered recovered recovered", "reported")]
    [InlineData("starts_over", 1, "recovered duplicated duplicated", "reported")]
    public async Task Each_sample_host_gets_the_verdicts_that_it_deserves(
        string sample,
        int exitCode,
        string verdicts,
        string whenOff
    )
    {
        var ran = await DrillAsync("--json --jobs 5", Sample(sample));

        Check(ran, exitCode, "");
        var byFault = Lines(ran).GroupBy(line => line.GetProperty("fault").GetString()).ToList();
        Assert.Equal(10, byFault.Count);
        Assert.All(byFault, runs =>
            Assert.Equal(
                ("0 2 4", runs.Key == "switched-off" ? $"{whenOff} {whenOff} {whenOff}" : verdicts),
                (Column(runs, "after"), Column(runs, "verdict"))
            )
        );
    }

    [FactWith(Python)]
    public async Task A_host_that_waits_for_ever_is_hung_with_a_cure_for_each_kind()
    {
        var ran = await DrillAsync(
            "--timeout 10 --jobs 3 --fault head-open@1 --fault switched-off@1 --fault power-dip@1 --junit drill.xml",
            Sample("waits_for_ever")
        );

        Check(ran, 1, "^before +label 2\nhead-open +HUNG\nswitched-off +HUNG\npower-dip +HUNG\n");
        Assert.Equal(
            3,
            ran.Output.Split('\n').Distinct().Count(line => line.StartsWith("  Cure: ", StringComparison.Ordinal))
        );
        Assert.Equal(3, XDocument.Load(Folder["drill.xml"]).Descendants("failure").Count());
    }

    [TheoryWith(Python, "bash")]
    [InlineData("starts_over", "FAIL .* extra")]
    [InlineData("ignores_replies", "FAIL .* missing")]
    public async Task The_commands_that_it_gives_repeat_the_failure(string sample, string failure)
    {
        var ran = await DrillAsync("--fault out-of-ribbon@2 --media PTL-38", Sample(sample));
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

    [TheoryWith(Python)]
    [InlineData("runs", "any(p.print(text) == b'C' for _ in range(2))", "recovered recovered recovered")]
    [InlineData("runs // 3", "any(p.print(text) == b'C' for _ in range(2))", "recovered recovered recovered")]
    [InlineData("runs", "p.print(text)", "lost lost lost")]
    public async Task A_field_that_differs_between_sound_runs_is_ignored_and_the_others_still_count(
        string stamp,
        string print,
        string verdicts
    )
    {
        var script = $$"""
            import printer
            with open("runs", "a") as file:
                runs = file.tell()
                file.write(".")
            p = printer.Printer(60)
            for number in range(3):
                text = f"Bay {number}\r190000600100010{{{stamp}}}"
                {{print}}
            """;

        var ran = await DrillAsync("--json --fault head-open", script);

        Assert.Equal(verdicts, Column(Lines(ran), "verdict"));
        Assert.Contains("these fields are ignored: field 2 of label 1", ran.Error, StringComparison.Ordinal);
    }

    [TheoryWith(Python)]
    [InlineData("head-open@1", @"b'\x02G'", "duplicated")]
    [InlineData("head-open@1", @"b'\x02E0002\x02G'", "recovered")]
    [InlineData("power-dip@1", @"b'\x02L1900006001000102\r+001\rX\x02E0002\x02a\x02G'", "lost")]
    public async Task Labels_beyond_the_job_are_too_many_and_those_with_another_heat_are_lost(
        string fault,
        string retry,
        string verdict
    )
    {
        var script = $"""
            import printer
            p = printer.Printer(60)
            p.line.sendall(b"\x02b+02\x02L1900006001000101\r+001\rX\x02E0003\x02a\x02G")
            if p.answer() != b"C":
                p.line.sendall({retry})
                while p.answer() != b"C":
                    pass
            """;

        Assert.Equal(verdict, Column(Lines(await DrillAsync($"--json --fault {fault}", script)), "verdict"));
    }

    [TheoryWith(Python)]
    [InlineData("head-open@1", "p.print(f'SN{runs}{number - 1}')", "DUPLICATED")]
    [InlineData("power-dip@1", "p.print(f'SN{runs}{number}')", "(?s)LOST.*2 labels changed .*in other places")]
    [InlineData("head-open@1", "p.print(f'SN{runs}{number}')", "0 of 1 run failed")]
    public async Task Labels_that_only_an_ignored_field_tells_apart_are_still_checked_for_doubles_and_places(
        string fault,
        string retry,
        string report
    )
    {
        var script = $$"""
            import printer
            with open("runs", "a") as file:
                runs = file.tell()
                file.write(".")
            p = printer.Printer(60)
            p.line.sendall(b"\x02o+40")
            for number in range(3):
                if p.print(f"SN{runs}{number}") != b"C":
                    {{retry}}
            """;

        var ran = await DrillAsync($"--fault {fault}", script);

        Assert.Matches(report, ran.Output);
        Assert.Contains("just counted", ran.Error, StringComparison.Ordinal);
    }

    [FactWith(Python)]
    public async Task A_host_that_waits_for_a_flag_to_clear_is_told_that_it_never_will()
    {
        const string Script = """
            import printer
            p = printer.Printer(60)
            if p.print("A") != b"C":
                p.line.sendall(b"\x02A\x02H\x01A")
                p.line.recv(9)
                p.line.recv(9)
            """;

        Check(await DrillAsync("--fault head-open --timeout 8", Script), 1, "Cure: Do not wait for a status flag");
    }

    [FactWith(Python)]
    public async Task Every_label_tries_each_position() =>
        Assert.Equal(
            "0 1 2 3 4",
            Column(Lines(await DrillAsync("--json --every-label --fault low-battery", Sample("retries"))), "after")
        );

    [TheoryWith(Python)]
    [InlineData("sys.exit('no database')", "exit code 1.\n    host: no database")]
    [InlineData("pass", "nothing was printed")]
    [InlineData(
        "import printer; f = open('runs', 'a'); f.write('.'); [printer.Printer(60).print('A') for _ in range(f.tell())]",
        "printed 1 and 2 labels"
    )]
    public async Task A_host_that_does_not_work_alike_on_a_sound_printer_gets_no_verdict(string script, string cause)
    {
        var ran = await DrillAsync("--json", script);

        Check(ran, 1, @"^\z");
        Assert.Contains(cause, ran.Error, StringComparison.Ordinal);
    }

    [FactWith(Python)]
    public async Task A_host_that_clears_the_fault_before_it_strikes_gets_no_verdict()
    {
        const string Script = """
            import os, printer
            api = connect(("127.0.0.1", int(os.environ["TLSPCLINK_HTTP"].split(":")[2])))
            api.sendall(b"POST /api/v1/reset HTTP/1.1\r\nHost: localhost\r\n\r\n")
            api.recv(9)
            printer.Printer(60).print("A")
            """;

        var ran = await DrillAsync("--json --fault head-open", Script);

        Check(ran, 1, @"^\z");
        Assert.Contains("never struck", ran.Error, StringComparison.Ordinal);
    }

    [FactWith(Python)]
    public async Task A_field_whose_data_is_ignored_must_not_come_back_empty()
    {
        const string Script = """
            import printer, time
            p = printer.Printer(60)
            if p.print(str(time.time_ns())[-8:]) != b"C":
                p.print("")
            """;

        Assert.Equal("lost", Column(Lines(await DrillAsync("--json --fault head-open", Script)), "verdict"));
    }

    [Theory]
    [InlineData("--fault jam", "Unknown fault")]
    [InlineData("--jobs 0", "from 1 to 64")]
    [InlineData("--mend", "Unknown option")]
    public async Task Bad_options_are_refused(string options, string cause) =>
        AssertRefused(await RunAsync($"drill {options} -- dotnet"), cause);

    private static string Sample(string name) => $"runpy.run_path(sys.argv[1] + '/{name}.py')";

    private static IEnumerable<JsonElement> Lines(Ran ran) =>
        ran.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line));

    private static string Column(IEnumerable<JsonElement> lines, string key) =>
        string.Join(' ', lines.Select(line => line.GetProperty(key)));

    private Task<Ran> DrillAsync(string options, string script) =>
        RunAsync($"drill {options} --", Programs.Find(Python)!, "-c", BePatient + script, Samples);
}
