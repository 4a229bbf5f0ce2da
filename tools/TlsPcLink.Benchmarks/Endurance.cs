using System.Diagnostics;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using TlsPcLink.Rendering.Png;
using static TlsPcLink.Benchmarks.Measure;

namespace TlsPcLink.Benchmarks;

/// <summary>Checks that take too long, or need too much of the system, for the test suite.</summary>
internal static class Endurance
{
    private const int MaxMegabytes = 150;

    private static string Folder => Path.Join(Scratch, "labels");

    /// <summary>Batches of seven follow each other without a pause, so a kill at any moment lands in one.</summary>
    public static void Kills()
    {
        const int Rounds = 100;
        const int Quantity = 7;
        const int PerRound = 9_000;
        const int Reprints = 1_200;
        var random = new Random(1);
        var acknowledged = new List<int>();
        for (var round = 0; round < Rounds; round++)
        {
            using var server = new Server(Server.Standalone, Folder);
            using var line = server.Connect();
            line.Send([
                .. ReferenceLabel.Batch(round * PerRound, Quantity),
                .. Enumerable.Repeat("\u0002G"u8.ToArray(), Reprints).SelectMany(bytes => bytes),
            ]);
            var replies = new byte[2_000];
            var length = line.Receive(replies);
            Thread.Sleep(random.Next(40));
            server.Process.Kill();
            int read;
            do
            {
                read = line.Receive(replies, length, replies.Length - length, SocketFlags.None, out _);
                length += read;
            } while (read > 0);

            Require(
                length <= Reprints && replies.AsSpan(0, length).Count((byte)'C') == length,
                "the kill missed the batch, or a batch failed"
            );
            acknowledged.AddRange(Enumerable.Range(round * PerRound, length * Quantity));
        }

        using var restarted = new Server(Server.Standalone, Folder);
        Require(restarted.Print(Rounds * PerRound, 1) == 'C', "the restart did not print");
        ReportLosses($"{Rounds} kills in mid-batch", [.. acknowledged, Rounds * PerRound]);
    }

    public static void FullDisk()
    {
        const string Name = "A disk that fills up, then has room again";
        Directory.CreateDirectory(Folder);
        if (!Succeeds("mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", Folder))
        {
            Report(Name, "not measured: mounting a tmpfs needs root", "", "", "none lost", isMet: false);
            return;
        }

        try
        {
            using var server = new Server(Server.Standalone, Folder);
            File.WriteAllBytes(Path.Join(Folder, "ballast"), new byte[200_000]);
            var printed = Enumerable.Range(0, 1_000).TakeWhile(serial => server.Print(serial, 1) == 'C').ToList();
            Require(printed.Count < 1_000 && server.Print(5_000, 1) == 'H', "a full disk was not answered with H");
            File.Delete(Path.Join(Folder, "ballast"));
            Require(server.Print(6_000, 1) == 'C', "the printer did not recover");
            ReportLosses(Name, [.. printed, 6_000]);
        }
        finally
        {
            Succeeds("umount", Folder);
        }
    }

    public static void Floods()
    {
        const int Megabytes = 100;
        var noise = new byte[1_000_000];
        new Random(1).NextBytes(noise);

        // Without STX, noise cannot spell a print of 9,999 labels.
        noise.AsSpan().Replace((byte)0x02, (byte)0x03);
        static byte[] Repeat(string text) =>
            Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(text, 1_000_000 / text.Length)));
        (string Name, string Start, byte[] Body)[] floods =
        [
            ("an endless record", "\u0002L190000600100010", Repeat("x")),
            ("an endless format", "\u0002L", Repeat("190000600100010FIELD\r")),
            (
                "an image that claims 4 GB",
                "\u0002IBBA\rBM\u00FF\u00FF\u00FF\u00FF\0\0\0\0>\0\0\0(\0\0\0\b\0\0\0\b\0\0\0\u0001\0\u0001\0\0\0\0\0",
                noise
            ),
            ("noise", "", noise),
        ];
        foreach (var (name, start, body) in floods)
        {
            Flood($"{Megabytes} MB of {name}, replies unread", server =>
            {
                using var line = server.Connect();
                line.Send(Encoding.Latin1.GetBytes("\u0002a" + start));
                for (var i = 0; i < Megabytes; i++)
                {
                    line.Send(body);
                }
            });
        }

        Flood("10,000 connections", server =>
        {
            for (var i = 0; i < 10_000; i++)
            {
                using var line = server.Connect();
                line.Send("\u0002E0"u8);
            }
        });
    }

    public static void MillionLabels()
    {
        foreach (var build in new[] { Server.Standalone, Server.Tool })
        {
            using var server = new Server(build, Folder);
            using var browser = OpenPage(server.Url);
            try
            {
                Require(
                    SpinWait.SpinUntil(() => HasClient(server), TimeSpan.FromSeconds(60)),
                    "the browser did not open the page"
                );
                var samples = new List<double>();
                for (var batch = 0; batch < 101; batch++)
                {
                    Require(server.Print(batch * 9_900, 9_999) == 'C', "a batch failed");
                    Directory.Delete(Folder, recursive: true);
                    samples.Add(server.Megabytes().Now);
                }

                Require(HasClient(server), "the page was closed");
                var peak = server.Megabytes().Peak;
                var early = Percentile(samples[10..30], 50);
                var late = Percentile(samples[^20..], 50);
                Report(
                    $"1,009,899 labels with the page open, {build}",
                    $"peak {peak:0} MB",
                    "",
                    $"median {early:0} MB early, {late:0} MB late",
                    $"flat, under {MaxMegabytes} MB",
                    peak < MaxMegabytes && late < 1.15 * early
                );
            }
            finally
            {
                browser.Kill(entireProcessTree: true);
                browser.WaitForExit();
            }
        }
    }

    private static Process OpenPage(string url)
    {
        var flags =
            "--headless --disable-gpu --no-first-run --disable-background-networking"
            + " --disable-component-update --disable-sync"
            + $" --remote-debugging-port=0{(Environment.IsPrivilegedProcess ? " --no-sandbox" : "")}";
        var profile = Path.Join(Scratch, "browser");
        return Process.Start(
            "sh",
            ["-c", $"exec chromium {flags} --user-data-dir=\"$0\" \"$1\" >/dev/null 2>&1", profile, url]
        );
    }

    private static bool HasClient(Server server) =>
        IPGlobalProperties
            .GetIPGlobalProperties()
            .GetActiveTcpConnections()
            .Any(connection =>
                connection.LocalEndPoint.Port == new Uri(server.Url).Port && connection.State == TcpState.Established
            );

    private static void Flood(string name, Action<Server> flood)
    {
        using var server = new Server(Server.Standalone, Folder);
        var seconds = Seconds(() =>
        {
            flood(server);

            // A format that the flood left open must be ended first, as on a real printer.
            using (var line = server.Connect())
            {
                line.Send("\rX\r"u8);
            }

            Require(server.Print(1, 1) == 'C', "the next job did not print");
        });
        var peak = server.Megabytes().Peak;
        var lines = File.ReadLines(server.Log).Count();
        Report(
            name,
            $"peak {peak:0} MB",
            "",
            $"{lines} log lines; the next job printed after {seconds:0.0} s",
            $"under {MaxMegabytes} MB",
            peak < MaxMegabytes && lines < 500
        );
    }

    private static void ReportLosses(string name, List<int> acknowledged)
    {
        var listed = File.ReadLines(Path.Join(Folder, "labels.jsonl"))
            .Select(line => JsonElement.Parse(line))
            .ToDictionary(
                label => label.GetProperty("fields")[6].GetProperty("data").GetString()!,
                label => Path.Join(Folder, label.GetProperty("file").GetString())
            );
        var lost = acknowledged.Count(serial =>
            !listed.TryGetValue($"{serial:000000}", out var file)
            || !File.ReadAllBytes(file)
                .SequenceEqual(PrinterEmulator.RenderBytes(ReferenceLabel.Job(serial)).Labels[0].Png)
        );
        var broken = Directory.GetFiles(Folder, "*.png").Count(file => PngReader.Read(File.ReadAllBytes(file)) is null);
        Report(
            name,
            $"{acknowledged.Count:N0} labels acknowledged",
            "",
            $"{lost} lost or changed, {broken} half written",
            "none",
            lost + broken == 0
        );
    }

    private static bool Succeeds(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
