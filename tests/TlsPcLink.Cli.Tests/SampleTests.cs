namespace TlsPcLink.Cli.Tests;

/// <summary>The samples do what the manual says of them.</summary>
public sealed class SampleTests : Workplace
{
    private static readonly string Logo = Repository.PathOf("golden-labels/flag.bmp");

    [FactWith(Programs.Preload)]
    public Task The_example_host_in_C_sharp_passes_the_drill() =>
        DrillAsync("dotnet", Path.Join(AppContext.BaseDirectory, "PrintLabel.dll"));

    [FactWith("python:serial", Programs.Preload)]
    public Task The_example_host_in_Python_passes_the_drill()
    {
        // With the printer off, its 30 seconds for an answer are cut short.
        var impatient = $"""
            import runpy, serial
            read = serial.Serial.read
            serial.Serial.read = lambda port, size: read(port, size) if port.dsr else b""
            runpy.run_path(r"{Repository.PathOf("samples/hosts/print_label.py")}")
            """;
        return DrillAsync(Programs.Find("python:serial")!, Folder.Write("host.py", impatient));
    }

    [TheoryWith("python:pytest", "node")]
    [InlineData("pytest", "python:pytest", "-m pytest -q", "-m pytest -q -k open_head")]
    [InlineData("node", "node", "--test", "--test --test-name-pattern=open")]
    public async Task Each_test_has_its_own_goldens_and_running_one_leaves_the_others(
        string sample,
        string program,
        string all,
        string one
    )
    {
        Copy(sample);
        var before = Directory.GetFiles(Folder["labels"], "*", SearchOption.AllDirectories).Order().ToList();

        Check(await TestAsync("--strict", all), 0, "1 picture matches labels/.*tag.has");
        Check(
            await TestAsync("--strict", one),
            0,
            "0 pictures match labels/.*open.head.*\n.*head-open.*\n.*did not use 1 .*\n.*tag.has.*\n\\z"
        );
        Check(await TestAsync("--update", one), 0, "Approved 0 pictures");
        Assert.Equal(before, Directory.GetFiles(Folder["labels"], "*", SearchOption.AllDirectories).Order());

        var source = Directory
            .GetFiles(Folder.Root, "*test*")
            .Single(file => File.ReadAllText(file).Contains("Rack 7", StringComparison.Ordinal));
        await File.WriteAllTextAsync(
            source,
            (await File.ReadAllTextAsync(source)).Replace("Rack 7", "Rack 8", StringComparison.Ordinal)
        );
        Check(await TestAsync("--strict", all), 1, "FAIL .*tag.has.*/label-000001.png: changed");

        Task<Ran> TestAsync(string option, string arguments) =>
            RunAsync($"test --golden labels {option} --", [Programs.Find(program)!, .. arguments.Split(' ')]);
    }

    [TheoryWith("bash", "curl")]
    [InlineData("make '{}'; send 1", "", 1, "no printer that the host made has a name")]
    [InlineData("make '{\"name\":\"a\"}'", "", 1, "printer a printed nothing")]
    [InlineData(
        "make '{\"name\":\"a\"}'; send 1; api DELETE printers/1; make '{\"name\":\"A\"}'",
        "",
        1,
        "exit code 9"
    )]
    [InlineData(
        "make '{\"name\":\"a\"}'; send 1; make '{}'; api POST printers/2/send -d x",
        " --strict --update",
        1,
        "1 error"
    )]
    [InlineData(
        "make '{\"name\":\"a\"}'; send 1; api POST send -d '<STX>T'",
        " --update",
        0,
        "in golden: .*\n.*\n.*in golden/a: "
    )]
    public async Task Made_printers_never_pass_unseen(string script, string options, int exitCode, string output)
    {
        const string Helpers = """
            api() { curl -sf --noproxy '*' -o /dev/null -X $1 $TLSPCLINK_HTTP/api/v1/$2 "${@:3}" || exit 9; }
            make() { api POST printers -d "$1"; }
            send() { api POST printers/$1/send -d '<STX>T'; }

            """;

        Check(await RunAsync($"test --golden golden{options} -- bash -c", Helpers + script), exitCode, output);
    }

    [FactWith("python:urllib")]
    public async Task A_printer_that_is_ended_at_once_still_finishes_its_job_and_has_its_own_transcript()
    {
        const string Script = """
            import http.client, json, os, socket
            api = http.client.HTTPConnection(os.environ["TLSPCLINK_HTTP"][7:])
            api.request("POST", "/api/v1/printers", '{"name":"a"}')
            host, port = json.load(api.getresponse())["tcp"].split(":")
            with socket.create_connection((host, int(port))) as line:
                line.sendall(b"\x02LX\x02E0500\x02G")
            api.request("DELETE", "/api/v1/printers/1")
            api.getresponse()
            """;

        Check(
            await RunAsync(
                "test --golden golden --update --record run.txt --",
                Programs.Find("python:urllib")!,
                "-c",
                Script
            ),
            0,
            "Approved 500"
        );
        Check(await RunAsync("replay run.a.txt --out again"), 0, "label-000500");
    }

    [TheoryWith("python:urllib")]
    [InlineData("threading.Thread(target=polls, daemon=True).start()", 0, "Approved 1 picture")]
    [InlineData("connect().sendall(b'\\x02T')", 1, "2 bytes that the host sent on printer a never reached")]
    public async Task Ending_a_printer_waits_for_no_polling_and_hides_no_waiting_job(
        string step,
        int exitCode,
        string output
    )
    {
        var script = $$"""
            import http.client, json, os, socket, threading
            api = http.client.HTTPConnection(os.environ["TLSPCLINK_HTTP"][7:])
            api.request("POST", "/api/v1/printers", '{"name":"a"}')
            host, port = json.load(api.getresponse())["tcp"].split(":")
            connect = lambda: socket.create_connection((host, int(port)))
            def polls():
                while not line.sendall(b"\x01A") and line.recv(9):
                    pass
            line = connect()
            line.sendall(b"\x02H\x02a\x02T")
            line.recv(1)
            {{step}}
            api.request("DELETE", "/api/v1/printers/1")
            api.getresponse()
            """;

        Check(
            await RunAsync("test --golden golden --update --", Programs.Find("python:urllib")!, "-c", script),
            exitCode,
            output
        );
    }

    private async Task DrillAsync(string program, string host) =>
        Check(
            await RunAsync("drill --jobs 2 -- sh -c", "exec \"$0\" \"$1\" $TLSPCLINK_PTY \"$2\"", program, host, Logo),
            0,
            "0 of 18 runs failed: 18 reported"
        );

    private void Copy(string sample)
    {
        var root = Repository.PathOf($"samples/{sample}");
        foreach (var file in Directory.GetFiles(root, "*", SearchOption.AllDirectories))
        {
            Folder.Write(Path.GetRelativePath(root, file), File.ReadAllBytes(file));
        }
    }
}
