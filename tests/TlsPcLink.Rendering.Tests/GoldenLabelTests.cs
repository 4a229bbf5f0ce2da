using CsCheck;
using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Jobs;

namespace TlsPcLink.Rendering.Tests;

public class GoldenLabelTests
{
    private static readonly string Folder = Repository.PathOf("golden-labels");

    public static TheoryData<string> Jobs { get; } =
    [.. Directory.GetFiles(Folder, "*.job").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Jobs))]
    public Task A_job_gives_its_approved_dots_and_replies(string name)
    {
        var result = PrinterEmulator.RenderFile(PathOf(name), new() { Media = MediaOf(name) });
        Target[] pictures =
        [
            .. result.Labels.Select(label => new Target(
                "png",
                new MemoryStream(label.ToPng()),
                $"label-{label.Number}"
            )),
            .. result.Strips.Select(strip => new Target(
                "png",
                new MemoryStream(strip.ToPng()),
                $"strip-{strip.Number}"
            )),
        ];
        var replies = string.Join(
            '\n',
            [Notation.Printable(result.Replies), .. result.Diagnostics.Select(found => found.Code)]
        );
        return Verify(replies, pictures)
            .UseDirectory(Folder)
            .UseFileName(name)
            .DisableDiff()
            .UseStreamComparer(CompareDots, "png");
    }

    [Theory]
    [MemberData(nameof(Jobs))]
    public void A_job_gives_the_same_whole_byte_by_byte_and_at_random_splits(string name)
    {
        var bytes = JobFile.Load(PathOf(name), raw: false).Bytes;
        var whole = Outcome(name, bytes, []);
        Assert.Equal(whole, Outcome(name, bytes, [.. Enumerable.Range(0, bytes.Length)]));
        Gen.Int[0, bytes.Length].Array[1, 30].ForAll(25, cuts => Assert.Equal(whole, Outcome(name, bytes, cuts)));
    }

    [Theory]
    [MemberData(nameof(Jobs))]
    public void Each_labels_own_job_prints_it_again(string name)
    {
        var options = new PrinterOptions { Media = MediaOf(name) };
        Assert.All(PrinterEmulator.RenderFile(PathOf(name), options).Labels, label =>
            Assert.Equal(
                label.ToPng(),
                Assert.Single(PrinterEmulator.Render(LabelJob.Write(label), options).Labels).ToPng()
            )
        );
    }

    private static Task<CompareResult> CompareDots(
        Stream received,
        Stream verified,
        IReadOnlyDictionary<string, object> context
    ) =>
        Task.FromResult(
            LabelComparison.Of(verified, received) is { IsMatch: false } change
                ? CompareResult.NotEqual(change.ToString())
                : CompareResult.Equal
        );

    private static string PathOf(string name) => Path.Join(Folder, name + ".job");

    private static string MediaOf(string name) =>
        File.ReadAllLines(PathOf(name))[1].Split("; options: --media ").ElementAtOrDefault(1) ?? "PTL-32-423";

    private static string Outcome(string name, byte[] job, int[] cuts)
    {
        var journal = new Journal(Retention.Library);
        var engine = new PrintEngine(
            new PrinterSetup { Stock = StockCatalog.Find(MediaOf(name), PrinterModel.Default) },
            new NumberingStore(),
            Drawing.Png,
            journal
        );
        int[] edges = [0, .. cuts.Order(), job.Length];
        foreach (var (start, end) in edges.Zip(edges.Skip(1)))
        {
            engine.Receive(new Position(1, start), job.AsMemory(start..end));
            while (engine.Run()) { }
        }

        Assert.NotEqual(0, journal.Labels.Count);
        return string.Join(
            '\n',
            [
                journal.Replies(),
                .. journal.Diagnostics,
                .. journal.Labels.ToArray().Select(label => Convert.ToHexString(label.Png)),
            ]
        );
    }
}
