using System.Diagnostics;
using System.Globalization;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Storage;
using static TlsPcLink.Benchmarks.Measure;

namespace TlsPcLink.Benchmarks;

/// <summary>The library, as a test suite embeds it.</summary>
internal static class InProcess
{
    public static void Drawing()
    {
        var jobs = Enumerable.Range(0, 20_000).Select(ReferenceLabel.Job).ToArray();
        var last = new Journal(Retention.LastLabel with { KeepsPictures = true });
        var engine = new PrintEngine(PrinterSetup.Default, new NumberingStore(), Emulator.Journaling.Drawing.Png, last);
        void Print(int serial)
        {
            engine.Receive(new Position(1, 0), jobs[serial]);
            while (engine.Run()) { }
        }

        var seconds = InTurns(
            3,
            7,
            () => SecondsEach(jobs.Length, Print),
            () => SecondsEach(150, serial => ReferenceLabel.DrawWithSkia(serial))
        );
        Require(
            last.Labels.Last!.Number == 10 * jobs.Length && last.Labels.Last.Fields[6].Data == "019999",
            "the labels were not printed"
        );

        // For seeing that the three draw the same label.
        File.WriteAllBytes(Path.Join(Work, "emulator.png"), last.Labels.Last.Png);
        File.WriteAllBytes(Path.Join(Work, "skia.png"), ReferenceLabel.DrawWithSkia(1));
        using var node = Process.Start(
            new ProcessStartInfo("node", [Path.Join(Work, "zpl", "zpl-peer.mjs"), Path.Join(Work, "zpl.png")])
            {
                RedirectStandardOutput = true,
            }
        )!;
        var zpl = double.Parse(node.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
        foreach (
            var (peer, its, least) in new[]
            {
                ("Skia's canvas and encoder", seconds[1], 25),
                ("zpl-renderer-js", zpl, 100),
            }
        )
        {
            Report(
                "Bytes in to PNG out",
                $"{1 / seconds[0]:N0} labels/s",
                $"{peer}: {1 / its:N0}/s",
                $"{its / seconds[0]:0}× faster",
                $"{least}×",
                its / seconds[0] >= least
            );
        }
    }

    public static void Starting()
    {
        var seconds = InTurns(2, 7, () => SecondsEach(500, _ => PrinterEmulator.Start().Dispose()))[0];
        Report("Start and dispose of an embedded printer", Time(seconds), "", "", "under 1 ms", seconds < 1e-3);
    }

    public static void Scaling()
    {
        static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
        var format = Encoding.ASCII.GetString(ReferenceLabel.Job(1));
        (string Name, Func<int, string> Job)[] inputs =
        [
            ("999 labels in a batch", scale => Encoding.ASCII.GetString(ReferenceLabel.Batch(1, 999 * scale))),
            ("500 formats", scale => Repeat(format, 500 * scale)),
            ("100 fields on 50 labels", scale =>
                $"\u0002L{Repeat("190000600100010FIELD\r", 100 * scale)}X\u0002E0050\u0002G"
            ),
            ("10,000 lines of noise", scale => "\u0002a" + Repeat("noise\r", 10_000 * scale)),
        ];
        foreach (var (name, job) in inputs)
        {
            var usual = job(1);
            var tenfold = job(10);

            // One short run may or may not meet a garbage collection. Ten of them pay their share.
            var seconds = InTurns(
                3,
                7,
                () => SecondsEach(10, _ => PrinterEmulator.Render(usual)),
                () => Seconds(() => PrinterEmulator.Render(tenfold))
            );
            var time = seconds[1] / seconds[0];
            var memory = Allocated(tenfold) / Allocated(usual);
            Report(
                $"Ten times {name}",
                Time(seconds[1]),
                $"once: {Time(seconds[0])}",
                $"{time:0.0}× time, {memory:0.0}× memory",
                "linear: under 15×",
                Math.Max(time, memory) < 15
            );
        }
    }

    private static double Allocated(string job)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        PrinterEmulator.Render(job);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
