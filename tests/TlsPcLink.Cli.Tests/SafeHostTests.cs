namespace TlsPcLink.Cli.Tests;

/// <summary>
/// The hosts that the guide teaches with pass the whole drill, and recover wherever the roll can tell.
/// </summary>
public sealed class SafeHostTests : Workplace
{
    private const string Recovers = """
        out-of-ribbon( +recovered){4}
        (?s:.*)touch-cell-error +recovered( +reported){3}
        (?s:.*)switched-off( +reported){3}
        power-dip( +recovered){3}
        roll-changed( +reported){3}
        roll-ends( +recovered){3}
        reply-lost( +recovered){3}
        cable-pulled( +recovered){3}

        slow +recovered
        run-again +recovered
        left-settings +recovered
        left-format-open +recovered
        fresh-port +
        """;

    [FactWith("python:serial", Programs.Preload)]
    public Task In_Python() =>
        DrillAsync(Programs.Find("python:serial")!, Repository.PathOf("samples/hosts/safe_host.py"));

    [FactWith(Programs.Preload)]
    public Task In_C_sharp() => DrillAsync("dotnet", Path.Join(AppContext.BaseDirectory, "SafeHost.dll"));

    private Task DrillAsync(string program, string host)
    {
        return Task.WhenAll(CheckAsync("TLSPCLINK_TCP", "not tried"), CheckAsync("TLSPCLINK_PTY", "recovered"));

        // A busy machine can take the hosts' usual three seconds for an answer.
        async Task CheckAsync(string port, string onFreshPort)
        {
            var command = $"LABEL_PRINTER=${port} exec \"$0\" \"$1\" 12";
            var ran = await RunApartAsync("drill --all --jobs 5 -- sh -c", command, program, host);

            Check(ran, 0, Recovers + onFreshPort);
            Assert.DoesNotMatch("exited with (?!1,)", ran.Output);
        }
    }
}
