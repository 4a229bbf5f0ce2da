using System.Diagnostics;

namespace TlsPcLink.Benchmarks;

/// <summary>Timing, and the table of results.</summary>
internal static class Measure
{
    public static bool HasMissed { get; private set; }

    /// <summary>Where tools/bench.sh has put the programs.</summary>
    public static string Work { get; private set; } = "";

    /// <summary>Emptied before each measure.</summary>
    public static string Scratch => Path.Join(Work, "scratch");

    public static void Run(string work, string[] only, params Action[] measures)
    {
        Work = Path.GetFullPath(work);
        Console.WriteLine("| Measure | Emulator | Against | Result | Target |\n|---|---|---|---|---|");
        foreach (var measure in measures.Where(measure => only.Length == 0 || only.Contains(measure.Method.Name)))
        {
            Directory.CreateDirectory(Scratch);
            measure();
            Directory.Delete(Scratch, recursive: true);
        }
    }

    public static void Report(string measure, string emulator, string against, string result, string target, bool isMet)
    {
        HasMissed |= !isMet;
        Console.WriteLine($"| {measure} | {emulator} | {against} | {result} | {target}{(isMet ? "" : ", MISSED")} |");
    }

    public static void ReportRatio(
        string measure,
        double seconds,
        string baseline,
        double baselineSeconds,
        double? most
    ) =>
        Report(
            measure,
            Time(seconds),
            $"{baseline}: {Time(baselineSeconds)}",
            $"{seconds / baselineSeconds:0.00}×",
            target: most is null ? "none" : $"at most {most}×",
            isMet: most is null || seconds <= most * baselineSeconds
        );

    public static double Seconds(Action action)
    {
        var start = Stopwatch.GetTimestamp();
        action();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }

    public static double SecondsEach(int count, Action<int> action) =>
        Seconds(() =>
        {
            for (var i = 0; i < count; i++)
            {
                action(i);
            }
        }) / count;

    /// <summary>Runs the sides in turn, drops the first rounds as warm-up, and returns each side's median.</summary>
    public static double[] InTurns(int warmUp, int rounds, params Func<double>[] sides)
    {
        var results = Enumerable
            .Range(0, warmUp + rounds)
            .Select(_ => Array.ConvertAll(sides, side => side()))
            .ToList()
            .Skip(warmUp);
        return [.. sides.Select((_, side) => Percentile(results.Select(round => round[side]), 50))];
    }

    public static double Percentile(IEnumerable<double> values, int percent)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count * percent / 100];
    }

    public static string Time(double seconds) => seconds < 1e-3 ? $"{seconds * 1e6:0.0} µs" : $"{seconds * 1e3:0.0} ms";

    public static void Require(bool condition, string failure)
    {
        if (!condition)
        {
            throw new InvalidOperationException(failure);
        }
    }
}
