using System.Text.Json;
using System.Xml.Linq;

namespace TlsPcLink.Cli.Tests;

/// <summary>
/// The drill's conditions on real ports. Their verdicts are tested in process, beside the drill itself.
/// </summary>
public sealed class ConditionTests : Workplace
{
    private const string Python = "python:serial";

    // Forty labels of 30 bytes. The first takes 0.8 s, in which three times the buffer arrives.
    private const string SendsAhead = """
        import os, sys, serial, time
        url = os.environ["TLSPCLINK_PTY"] if sys.argv[1] == "pty" else "rfc2217://" + os.environ["TLSPCLINK_RFC2217"]
        with eval(f"serial.serial_for_url(url, {sys.argv[2]})") as port:
            port.cts
            for number in range(40):
                eval(sys.argv[3])
                port.write(b"\x02n\x02L190000300050005Cable %03d\rE" % number)
            port.flush()
        """;

    [TheoryWith(Python, Programs.Preload)]
    [InlineData("pty", "9600", "0", "lost", "^Set RTS/CTS")]
    [InlineData("pty", "9600, rtscts=True", "0", "recovered", "^$")]
    [InlineData("pty", "9600", "all(iter(lambda: not port.cts, False))", "recovered", "^$")]
    [InlineData("pty", "19200, rtscts=True", "0", "lost", "9600 baud, 8N1")]
    [InlineData("pty", "9600, rtscts=True", "port.cd or sys.exit(1)", "gave-up", "^Ignore carrier detect")]
    [InlineData("rfc2217", "9600, rtscts=True", "port.cd or sys.exit(1)", "gave-up", "^Ignore carrier detect")]
    [InlineData("rfc2217", "9600", "0", "lost", "^Set RTS/CTS")]
    [InlineData("rfc2217", "9600, rtscts=True", "0", "recovered", "^$")]
    [InlineData("rfc2217", "9600, parity='E', rtscts=True", "0", "lost", "9600 baud, 8N1")]
    public async Task A_slow_printer_needs_its_settings_and_flow_control(
        string port,
        string settings,
        string beforeWrite,
        string verdict,
        string cure
    )
    {
        var ran = await RunApartAsync(
            "drill --json --condition slow --media 1x0.4in --",
            Programs.Find(Python)!,
            "-c",
            SendsAhead,
            port,
            settings,
            beforeWrite
        );

        var line = JsonElement.Parse(ran.Output);
        Assert.Equal(
            ("slow", verdict),
            (line.GetProperty("condition").GetString(), line.GetProperty("verdict").GetString())
        );
        Assert.Matches(cure, line.TryGetProperty("cure", out var given) ? given.GetString() : "");
        Assert.Equal(verdict == "recovered" ? 0 : 1, ran.ExitCode);
    }

    [TheoryWith("bash", Programs.Linux)]
    [InlineData(
        "",
        1,
        "LOST: fresh-port(?s:.*)Cure: Put the port in raw mode.*\n  Repeat: tlspclink drill --condition fresh-port"
    )]
    [InlineData("stty -F $TLSPCLINK_PTY raw -echo;", 0, "^fresh-port +recovered")]
    public async Task A_fresh_port_must_be_put_in_raw_mode(string setup, int exitCode, string output)
    {
        const string Job = @"printf '\002IBUM\r\200\002\n\377\377\377\r\002L1Y0000000500020M\rE' >$TLSPCLINK_PTY";

        Check(await RunAsync("drill --condition fresh-port -- bash -c", setup + Job), exitCode, output);
    }

    [FactWith("bash")]
    public async Task What_does_not_apply_is_listed_and_is_never_a_pass()
    {
        const string Host = @"printf '\002T' >/dev/tcp/${TLSPCLINK_TCP/://}";
        const string Options = "--condition fresh-port --fault reply-lost";

        Check(
            await RunAsync($"drill {Options} --junit drill.xml -- bash -c", Host),
            1,
            "^fresh-port +not tried\n\nNot tried: reply-lost from label 1 on, because feedback is off.*\n"
                + "Not tried: fresh-port, because .*\nNothing was tried"
        );
        Assert.Equal(2, XDocument.Load(Folder["drill.xml"]).Descendants("skipped").Count());
        Check(
            await RunAsync($"drill {Options} --condition run-again --json -- bash -c", Host),
            0,
            "^.*\"recovered\".*(\n.*\"not-tried\".*){2}\n$"
        );
    }

    [FactWith("bash")]
    public async Task The_default_drill_ends_with_what_it_did_not_try() =>
        Check(
            await RunAsync("drill -- bash -c", @"printf '\002T' >/dev/tcp/${TLSPCLINK_TCP/://}"),
            1,
            "^(?s:.*)roll-ends +LOST\n\nLOST: .*, and 17 more runs(?s:.*)18 of 18 runs failed: 18 lost.\nNot tried: reply-lost, "
                + "cable-pulled, slow, run-again, left-settings, left-format-open, fresh-port. Give --all to try them.\n$"
        );

    [Theory]
    [InlineData("--condition wet", "Unknown condition 'wet'; use one of slow,")]
    [InlineData("--all --condition slow", "--all tries everything")]
    [InlineData("--fault roll-ends@70000", "at most 65535")]
    public async Task Bad_options_are_refused(string options, string cause) =>
        AssertRefused(await RunAsync($"drill {options} -- dotnet"), cause);
}
