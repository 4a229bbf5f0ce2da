using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using TlsPcLink.Core.Media;
using static TlsPcLink.Benchmarks.Measure;

namespace TlsPcLink.Benchmarks;

/// <summary>The drill, and printers that are made over HTTP.</summary>
internal static class TestTools
{
    private static readonly string[] Builds = [Server.Standalone, Server.Tool];

    /// <summary>
    /// The baseline is the same host, run as often by itself against a printer that is already there.
    /// </summary>
    public static void Drill()
    {
        // A host that is this quick leaves the drill the least room. It would wait for a printer that is off.
        var python = Run("python3", ["-c", "import sys; print(sys.executable)"]).Trim();
        string[] host = [python, "samples/drill/retries.py"];
        var faults = FaultKind.All.Where(kind => kind is { Fault: not Fault.SwitchedOff, IsOfCable: false }).ToList();
        string[] arguments = ["drill", .. faults.SelectMany(kind => new[] { "--fault", kind.Name }), "--", .. host];
        var runs = 2 + (3 * faults.Count) + FaultKind.Checked.Count;
        using var server = new Server(Server.Standalone, Scratch);

        var seconds = InTurns(
            1,
            7,
            () => runs * SecondsEach(runs, _ => Run(host[0], host[1..], server.Tcp)),
            () => Seconds(() => Run(Server.PathOf(Builds[0]), arguments)),
            () => Seconds(() => Run(Server.PathOf(Builds[1]), arguments))
        );

        ReportRatio($"A drill of {runs} runs, {Builds[0]}", seconds[1], "its host alone", seconds[0], 1.2);
        ReportRatio($"A drill of {runs} runs, {Builds[1]}", seconds[2], "its host alone", seconds[0], 1.5);
    }

    public static void MakingPrinters()
    {
        foreach (var build in Builds)
        {
            using var server = new Server(build, Scratch);
            using var http = ClientOf(server);
            var seconds = InTurns(
                60,
                41,
                () => SecondsEach(100, _ => Call(http, HttpMethod.Delete, Make(http).GetProperty("api").GetString()!)),
                () => SecondsEach(100, _ => Call(http, HttpMethod.Get, "/healthz"))
            );
            ReportRatio($"Making and ending a printer, {build}", seconds[0], "`/healthz`", seconds[1], 15);
        }
    }

    public static void ManyPrinters()
    {
        const int Printers = 200;
        const int Labels = 40;
        foreach (var build in Builds)
        {
            using var server = new Server(build, Scratch);
            using var http = ClientOf(server);
            var all = Enumerable.Range(0, Printers).Select(_ => Make(http)).ToList();
            var lines = all.ConvertAll(made => Server.Connect(IPEndPoint.Parse(made.GetProperty("tcp").GetString()!)));
            foreach (var (index, line) in lines.Index())
            {
                line.Send(
                    Encoding.ASCII.GetBytes(
                        $"\u0002L190000600100010{index:000}-01\r+001\rX\u0002E{Labels:0000}\u0002a\u0002G"
                    )
                );
            }

            var mixedUp = all.Index().Count(made => !HasOwnLabels(http, made.Item, made.Index, Labels));
            lines.ForEach(line => line.Dispose());
            var peak = server.Megabytes().Peak;
            Report(
                $"{Printers} printers with {Labels} labels each at once, {build}",
                $"{peak:0} MB",
                "",
                $"{mixedUp} with a wrong label",
                "none, under 300 MB",
                mixedUp == 0 && peak < 300
            );
        }
    }

    private static bool HasOwnLabels(HttpClient http, JsonElement made, int index, int count)
    {
        var list = JsonElement.Parse(
            Call(http, HttpMethod.Get, $"{made.GetProperty("api")}/labels?count={count}&wait=60")
        );
        var texts = list.GetProperty("labels")
            .EnumerateArray()
            .Select(label => label.GetProperty("fields")[0].GetProperty("data").GetString());
        return texts.SequenceEqual(Enumerable.Range(1, count).Select(number => $"{index:000}-{number:00}"));
    }

    public static HttpClient ClientOf(Server server) =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server.Url) };

    public static JsonElement Make(HttpClient http) =>
        JsonElement.Parse(Call(http, HttpMethod.Post, "/api/v1/printers"));

    private static string Call(HttpClient http, HttpMethod method, string url)
    {
        using var request = new HttpRequestMessage(method, url);
        using var response = http.Send(request).EnsureSuccessStatusCode();
        using var body = new StreamReader(response.Content.ReadAsStream());
        return body.ReadToEnd();
    }

    private static string Run(string program, string[] arguments, string? tcp = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["TLSPCLINK_TCP"] = tcp;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Require(process.ExitCode == 0, $"{program} failed");
        return output;
    }
}
