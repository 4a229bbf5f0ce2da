using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using static TlsPcLink.Benchmarks.Measure;

namespace TlsPcLink.Benchmarks;

/// <summary>The command, in a process of its own.</summary>
internal static class Served
{
    private static readonly string[] Builds = [Server.Standalone, Server.Tool];

    public static void Batch()
    {
        // Nothing is deleted between rounds: for a while after that, ext4 is slow to give out inodes.
        var folders = 0;
        string NewFolder() => Directory.CreateDirectory(Path.Join(Scratch, $"{++folders}")).FullName;
        var sample = NewFolder();
        PrinterEmulator.RenderBytes(ReferenceLabel.Batch(1, 9999), new() { OutputFolder = sample });
        var files = new DirectoryInfo(sample)
            .GetFiles()
            .OrderBy(file => file.Name)
            .Select(file => (file.Name, Bytes: File.ReadAllBytes(file.FullName)))
            .ToList();
        double WriteFiles()
        {
            var folder = NewFolder();
            return Seconds(() => files.ForEach(file => File.WriteAllBytes(Path.Join(folder, file.Name), file.Bytes)));
        }

        double Print(string build)
        {
            using var server = new Server(build, NewFolder());
            return Seconds(() => Require(server.Print(1, 9999) == 'C', "the batch failed"));
        }

        var seconds = InTurns(1, 5, () => Print(Server.Standalone), () => Print(Server.Tool), WriteFiles);
        const string Name = "9,999 labels over TCP to a folder";
        ReportRatio($"{Name}, standalone", seconds[0], "`File.WriteAllBytes`", seconds[2], most: 2.5);
        ReportRatio($"{Name}, tool", seconds[1], "`File.WriteAllBytes`", seconds[2], most: null);
    }

    public static void RoundTrip()
    {
        using var echo = Process.Start(
            new ProcessStartInfo(Environment.ProcessPath!, ["echo"]) { RedirectStandardOutput = true }
        )!;
        using var bare = Server.Connect(IPEndPoint.Parse(echo.StandardOutput.ReadLine()!));
        foreach (var build in Builds)
        {
            using var server = new Server(build, Scratch);
            using var line = server.Connect();
            line.Send("\u0002H"u8);
            List<double> ours = [];
            List<double> theirs = [];
            for (var round = 0; round < 40; round++)
            {
                ours.AddRange(Trips(line, 9).Where(_ => round >= 20));
                theirs.AddRange(Trips(bare, 2).Where(_ => round >= 20));
            }

            ReportRatio(
                $"`<SOH>A` round trip, median, {build}",
                Percentile(ours, 50),
                "bare echo",
                Percentile(theirs, 50),
                2.5
            );
            ReportRatio(
                $"`<SOH>A` round trip, 99th percentile, {build}",
                Percentile(ours, 99),
                "bare echo",
                Percentile(theirs, 99),
                most: null
            );
        }
    }

    /// <summary>One thread and blocking calls, with nothing between them. It ends with its one connection.</summary>
    public static void Echo()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        Console.WriteLine(listener.LocalEndpoint);
        using var socket = listener.AcceptSocket();
        socket.NoDelay = true;
        var buffer = new byte[64];
        for (var length = socket.Receive(buffer); length > 0; length = socket.Receive(buffer))
        {
            socket.Send(buffer.AsSpan(0, length));
        }
    }

    public static void ColdStart()
    {
        var job = Path.Join(Scratch, "reference.job");
        File.WriteAllBytes(job, ReferenceLabel.Job(1));
        static double Run(string program, params string[] arguments) =>
            Seconds(() =>
            {
                using var process = Process.Start(
                    new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
                )!;
                process.WaitForExit();
                Require(process.ExitCode == 0, $"{program} failed");
            });

        double Render(string build) => Run(Server.PathOf(build), "render", job, "--out", Path.Join(Scratch, build));
        var seconds = InTurns(
            3,
            31,
            () => Run(Path.Join(Work, "empty", "EmptyProgram")),
            () => Render(Builds[0]),
            () => Render(Builds[1]),
            () => Render(Server.ReleasedTool)
        );
        ReportRatio($"`render` from a cold start, {Builds[0]}", seconds[1], "an empty .NET program", seconds[0], 2);
        ReportRatio($"`render` from a cold start, {Builds[1]}", seconds[2], "the tool of release 2", seconds[3], 1.25);
    }

    private static List<double> Trips(Socket line, int replyLength)
    {
        var buffer = new byte[64];
        var trips = new List<double>();
        void Trip()
        {
            line.Send("\u0001A"u8);
            Require(line.Receive(buffer) == replyLength, "the reply was wrong");
        }

        while (trips.Count < 2_000)
        {
            trips.Add(Seconds(Trip));
        }

        return trips;
    }
}
