namespace TlsPcLink.Cli.Tests;

/// <summary>Hosts that never end, under <c>--until-quiet</c>.</summary>
public sealed class ServiceTests : Workplace
{
    // It tries each label twice. Its argument is what it does when that fails.
    private const string Service = """
        import os, socket, sys, time
        host, port = os.environ["TLSPCLINK_TCP"].split(":")
        printer = socket.create_connection((host, int(port)), 3)
        def prints(text):
            printer.sendall(b"\x02A\x02L190000600100010%s\rX\x02a\x02G" % text)
            return printer.recv(1) == b"C"
        for text in [b"A", b"B"]:
            try:
                if prints(text) or prints(text): continue
            except TimeoutError: pass
            exec(sys.argv[1])
            break
        time.sleep(1000)
        """;

    [TheoryWith("python3")]
    [InlineData(
        "print('ERROR: stopped')",
        0,
        "head-open +recovered +recovered +reported\nswitched-off +reported(?s:.*)had written: ERROR: stopped"
    )]
    [InlineData(
        "print('no ERROR')",
        1,
        "head-open +recovered +recovered +LOST\nswitched-off +LOST(?s:.*)no error by --timeout.*\n(?s:.*)by a line that --reported-when matches"
            + "(?s:.*)drill's --timeout must be longer"
    )]
    public async Task The_drill_reads_a_services_log(string onFailure, int exitCode, string grid)
    {
        var ran = await RunApartAsync(
            "drill --until-quiet 0.7 --reported-when ^ERROR --timeout 8 --jobs 4 --fault head-open --fault switched-off@0 -- python3 -c",
            Service,
            onFailure
        );

        Check(ran, exitCode, grid);
        Assert.Contains("a later label would go unseen", ran.Error, StringComparison.Ordinal);
    }

    [FactWith("bash", Programs.Linux)]
    public async Task A_host_and_its_children_are_ended_politely_and_then_firmly()
    {
        const string Script = """
            exec 3<>/dev/tcp/${TLSPCLINK_TCP/://}
            (trap '' TERM; echo $BASHPID >stubborn; sleep 1000) &
            (trap 'printf "\002L190000600100010LAST\rE" >&3; exit' TERM; sleep 1000 & touch ready; wait) &
            until [ -s stubborn ] && [ -e ready ]; do sleep 0.01; done
            sleep 0.5
            printf '\002L190000600100010FIRST\rE' >&3
            wait
            """;

        var ran = await RunApartAsync("test --golden g --update --until-quiet 0.2 -- bash -c", Script);

        Check(ran, 0, "a later label would go unseen");
        Assert.Equal(["FIRST", "LAST"], PrintedIn("g"));
        var stubborn = $"/proc/{(await File.ReadAllTextAsync(Folder["stubborn"])).Trim()}/stat";
        await UntilAsync(() =>
            !File.Exists(stubborn) || File.ReadAllText(stubborn).Contains(") Z", StringComparison.Ordinal)
        );
    }

    [FactWith("sleep")]
    public async Task A_host_that_never_sends_is_not_quiet_but_late() =>
        Check(
            await RunApartAsync("test --golden g --until-quiet 0.1 --timeout 1 -- sleep 1000"),
            1,
            "did not end within 1 s"
        );

    [Theory]
    [InlineData("drill --reported-when ( -- true", "--reported-when '('")]
    [InlineData("test --golden g --until-quiet 0 -- true", "--until-quiet '0'")]
    public async Task Bad_options_are_refused(string line, string cause) => AssertRefused(await RunAsync(line), cause);
}
