using System.Text.Json;
using static TlsPcLink.Benchmarks.Measure;

namespace TlsPcLink.Benchmarks;

/// <summary>Starting in a folder that holds a million labels.</summary>
internal static class LargeFolder
{
    private const int Labels = 1_000_000;

    public static void EarlierLabels()
    {
        var large = Fill(Path.Join(Scratch, "large"));
        var empty = Path.Join(Scratch, "empty");
        foreach (var build in new[] { Server.Standalone, Server.Tool })
        {
            var seconds = InTurns(2, 15, () => TimeStart(build, large), () => TimeStart(build, empty));
            ReportRatio(
                $"Starting in a folder of a million labels, {build}",
                seconds[0],
                "an empty one",
                seconds[1],
                1.5
            );

            using var server = new Server(build, large);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            int Count(string text) =>
                JsonElement
                    .Parse(
                        http.GetStringAsync($"{server.Url}/api/v1/labels?earlier=true&order=newest&text={text}").Result
                    )
                    .GetProperty("total")
                    .GetInt32();

            Require(Count("") == Labels, "not all were listed");
            var search = Seconds(() => Require(Count("no such text") == 0, "the search found too many"));
            var peak = server.Megabytes().Peak;
            Report(
                $"Listing and searching them, {build}",
                $"{peak:0} MB",
                "",
                $"a search takes {Time(search)}",
                "under 150 MB",
                peak < 150
            );
        }
    }

    private static double TimeStart(string build, string folder)
    {
        Server? server = null;
        var seconds = Seconds(() => server = new Server(build, folder));
        server!.Dispose();
        return seconds;
    }

    // The pictures are empty files, since a start never opens one.
    private static string Fill(string folder)
    {
        PrinterEmulator.RenderBytes(ReferenceLabel.Job(1), new() { OutputFolder = folder });
        var manifest = Path.Join(folder, "labels.jsonl");
        var rest = File.ReadAllText(manifest).Split(".png\"", 2)[1];
        using var lines = File.CreateText(manifest);
        for (var number = 1; number <= Labels; number++)
        {
            File.OpenHandle(Path.Join(folder, $"label-{number:000000}.png"), FileMode.OpenOrCreate, FileAccess.Write)
                .Dispose();
            lines.Write($"{{\"number\":{number},\"file\":\"label-{number:000000}.png\"{rest}");
        }

        return folder;
    }
}
