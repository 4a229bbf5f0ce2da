using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using TlsPcLink.Core.Protocol;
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

    /// <summary>
    /// A pair of processes is several times quicker on one core than across two, and tends to stay as it began. So
    /// both sides are started afresh several times, and the pair with the middle ratio counts.
    /// </summary>
    public static void RoundTrip()
    {
        const int Starts = 7;
        foreach (var build in Builds)
        {
            var pairs = Enumerable.Range(0, Starts).Select(_ => TimeBesideEcho(build));
            var (ours, theirs) = pairs
                .OrderBy(pair => pair[0] / pair[1])
                .Select(pair => (pair[0], pair[1]))
                .ElementAt(Starts / 2);
            ReportRatio($"`<SOH>A` round trip, {build}", ours, "bare echo", theirs, 2.5);
        }
    }

    public static void Forwarding()
    {
        var byteTime = PortSpeed.TimeFor(1).TotalSeconds;
        foreach (var build in Builds)
        {
            using var direct = new Server(Server.Standalone, Scratch);
            using var real = new Server(Server.Standalone, Scratch);
            using var middle = new Server(build, Scratch, "--forward", real.Tcp);
            using var forwarded = ConnectForStatus(middle);
            using var plain = ConnectForStatus(direct);
            var seconds = InTurns(5, 11, () => MedianTrip(forwarded, 9), () => MedianTrip(plain, 9));
            ReportRatio(
                $"What `--forward` adds to that, {build}",
                seconds[0] - seconds[1],
                "one byte at 9600 baud",
                byteTime,
                1
            );
        }
    }

    /// <summary>Processor time of the process in the middle, for labels that are sent without waiting.</summary>
    public static void ForwardedLabels()
    {
        double ProcessorSeconds(int labels)
        {
            using var real = new Server(Server.Standalone, Path.Join(Scratch, $"{Guid.NewGuid():N}"));
            using var middle = new Server(
                Server.Standalone,
                Path.Join(Scratch, $"{Guid.NewGuid():N}"),
                "--forward",
                real.Tcp
            );
            var job = "\u0002a" + string.Concat(Enumerable.Repeat("\u0002L190000600100010A\rE", labels));
            Require(Exchange(middle, job) == 3 * labels, "replies were lost");
            SpinWait.SpinUntil(() => File.Exists(Path.Join(middle.Folder, $"label-{labels:000000}.png")));
            middle.Process.Refresh();
            return middle.Process.TotalProcessorTime.TotalSeconds;
        }

        var seconds = InTurns(0, 3, () => ProcessorSeconds(20_000), () => ProcessorSeconds(2_000));
        ReportRatio("Forwarding 20,000 labels, processor time", seconds[0], "2,000 labels", seconds[1], most: 15);
    }

    public static void ForwardedConnections()
    {
        using var direct = new Server(Server.Standalone, Scratch);
        using var real = new Server(Server.Standalone, Scratch);
        using var middle = new Server(Server.Standalone, Scratch, "--forward", real.Tcp);
        static double Each(Server server) =>
            SecondsEach(50, _ => Require(Exchange(server, "\u0002a\u0002n") == 1, "no reply"));
        var seconds = InTurns(1, 5, () => Each(middle), () => Each(direct));
        ReportRatio("A forwarded connection", seconds[0], "a direct one", seconds[1], most: 5);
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
            61,
            () => Run(Path.Join(Work, "empty", "EmptyProgram")),
            () => Render(Builds[0]),
            () => Render(Builds[1]),
            () => Render(Server.ReleasedTool)
        );
        ReportRatio($"`render` from a cold start, {Builds[0]}", seconds[1], "an empty .NET program", seconds[0], 2);
        ReportRatio($"`render` from a cold start, {Builds[1]}", seconds[2], "the tool of release 2", seconds[3], 1.25);
    }

    private static double[] TimeBesideEcho(string build)
    {
        using var echo = Process.Start(
            new ProcessStartInfo(Environment.ProcessPath!, ["echo"]) { RedirectStandardOutput = true }
        )!;
        using var bare = Server.Connect(IPEndPoint.Parse(echo.StandardOutput.ReadLine()!));
        using var server = new Server(build, Scratch);
        using var socket = ConnectForStatus(server);
        return InTurns(8, 5, () => MedianTrip(socket, 9), () => MedianTrip(bare, 2));
    }

    /// <summary>Sends a job, closes the sending side, and counts the bytes of the replies.</summary>
    private static long Exchange(Server server, string job)
    {
        using var stream = new NetworkStream(server.Connect(), ownsSocket: true);
        using var replies = new MemoryStream();
        stream.Write(Encoding.ASCII.GetBytes(job));
        stream.Socket.Shutdown(SocketShutdown.Send);
        stream.CopyTo(replies);
        return replies.Length;
    }

    private static Socket ConnectForStatus(Server server)
    {
        var socket = server.Connect();
        socket.Send("\u0002H"u8);
        return socket;
    }

    private static double MedianTrip(Socket line, int replyLength)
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

        return Percentile(trips, 50);
    }
}
