using System.Diagnostics;
using System.Text;
using static TlsPcLink.Benchmarks.Measure;

namespace TlsPcLink.Benchmarks;

/// <summary>The memory of the commands that judge, when a host or a job is far too large.</summary>
internal static class Flooding
{
    private const int MaxMegabytes = 250;

    public static void LargeJob()
    {
        const int JobBytes = 45_000_000;
        (string Kind, string Label)[] jobs =
        [
            ("a capture", "\u0002a\u0002L190000600100010Rack 7 Bay 12\rE"),
            ("the notation", "<STX>a<STX>L\n190000600100010Rack 7 Bay 12\nE\n"),
        ];
        var file = Path.Join(Scratch, "large.job");

        // Every label is drawn, but a printer that was made over HTTP saves none.
        using var server = new Server(Server.Standalone, Scratch);
        using var http = TestTools.ClientOf(server);
        var address = TestTools.Make(http).GetProperty("tcp").GetString()!;
        foreach (var (kind, label) in jobs)
        {
            File.WriteAllText(file, new StringBuilder().Insert(0, label, JobBytes / label.Length).ToString());
            ReportPeak($"`send` with 45 MB in {kind}", exitCode: 0, ["send", file, "--to", address]);
        }
    }

    public static void EndlessRetries()
    {
        const string Host = """
            import os, socket
            host, port = os.environ["TLSPCLINK_TCP"].rsplit(":", 1)
            line = socket.create_connection((host, int(port)))
            line.sendall(b"\x02L190000600100010W-0001\r+001\rX\x02E0100\x02a\x02G")
            is_sound = line.recv(1) == b"C"
            while not is_sound:
                line.sendall(b"\x02G")
                line.recv(1)
            """;
        ReportPeak(
            "A drill whose host prints in a loop for 80 s",
            exitCode: 1,
            ["drill", "--fault", "head-open@1", "--timeout", "80", "--", "python3", "-c", Host]
        );
    }

    private static void ReportPeak(string name, int exitCode, string[] arguments)
    {
        using var process = Process.Start(
            "sh",
            ["-c", "exec \"$@\" >/dev/null 2>&1", "sh", Server.PathOf(Server.Tool), .. arguments]
        );
        long peak = 0;
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(20)))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        Require(process.ExitCode == exitCode, $"{arguments[0]} ended with {process.ExitCode}");
        var megabytes = peak / 1e6;
        Report($"{name}, tool", $"peak {megabytes:0} MB", "", "", $"under {MaxMegabytes} MB", megabytes < MaxMegabytes);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
