using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace TlsPcLink.Benchmarks;

/// <summary><c>tlspclink serve</c> as users run it, with its front panel, and its log going to a file.</summary>
internal sealed class Server : IDisposable
{
    public const string Standalone = "standalone";
    public const string Tool = "tool";
    public const string ReleasedTool = "release-2";

    private readonly JsonElement ready;

    public Server(string build, string folder, params string[] options)
    {
        var readyFile = Path.Join(Measure.Scratch, $"{Guid.NewGuid():N}.json");
        Log = readyFile + ".log";
        Folder = folder;
        Process = Process.Start(
            "sh",
            [
                "-c",
                "exec \"$@\" 2>\"$0\"",
                Log,
                PathOf(build),
                "serve",
                "--tcp",
                "0",
                "--http",
                "0",
                "--out",
                folder,
                "--ready-file",
                readyFile,
                .. options,
            ]
        );
        SpinWait.SpinUntil(() => File.Exists(readyFile) || Process.HasExited);
        ready = JsonElement.Parse(File.ReadAllBytes(readyFile));
    }

    public Process Process { get; }

    public string Log { get; }

    public string Folder { get; }

    public string Url => ready.GetProperty("http").GetString()!;

    public string Tcp => ready.GetProperty("tcp").GetString()!;

    public static string PathOf(string build) => Path.Join(Measure.Work, build, "tlspclink");

    public static Socket Connect(IPEndPoint address)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            ReceiveTimeout = 120_000,
        };
        socket.Connect(address);
        return socket;
    }

    public Socket Connect() => Connect(IPEndPoint.Parse(Tcp));

    /// <summary>Prints a batch of the reference label, and returns the printer's answer.</summary>
    public char Print(int first, int quantity)
    {
        using var line = Connect();
        line.Send(ReferenceLabel.Batch(first, quantity));
        var reply = new byte[1];
        line.Receive(reply);
        return (char)reply[0];
    }

    public (double Now, double Peak) Megabytes()
    {
        Process.Refresh();
        return (Process.WorkingSet64 / 1e6, Process.PeakWorkingSet64 / 1e6);
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
