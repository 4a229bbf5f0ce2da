using System.Buffers;
using Microsoft.Win32.SafeHandles;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Storage;

/// <summary>Which labels to list.</summary>
/// <param name="After">Only higher numbers.</param>
/// <param name="Before">Only lower numbers.</param>
/// <param name="Text">Only those with a field that contains it.</param>
internal sealed record LabelFilter(int After, int Before, string? Text)
{
    public bool Admits(int number) => number > After && number < Before;
}

/// <summary>
/// The labels that a folder held at the start. They stay in its manifest, which is read only when someone asks, a
/// block at a time. Any thread may ask.
/// </summary>
/// <param name="folder">The output folder.</param>
/// <param name="length">How long the manifest was.</param>
/// <param name="lastNumber">The highest number that the folder had.</param>
/// <param name="lastTime">When the manifest had last been written.</param>
internal sealed class EarlierLabels(string folder, long length, int lastNumber, DateTime lastTime)
{
    private const int BlockBytes = 64 << 10;

    // More than the longest line, which is a thousand fields with every byte escaped.
    private const int LargestBlockBytes = 4 << 20;

    private readonly Lock gate = new();
    private readonly RecipeFolder recipes = new(folder);
    private List<Block>? index;
    private Dictionary<int, StripRecord>? stripsByFirstLabel;

    private delegate void LineAction(ReadOnlySpan<byte> line, int number);

    public static EarlierLabels None { get; } = new("", 0, 0, default);

    /// <summary>0 if there are none.</summary>
    public int LastNumber => length == 0 ? 0 : lastNumber;

    public DateTime LastTime => lastTime;

    // Numbers start again in a folder that was emptied but for its hidden files, so the last record counts.
    private Dictionary<int, StripRecord> Strips =>
        LazyInitializer.EnsureInitialized(ref stripsByFirstLabel, () =>
            recipes.ReadStrips().GroupBy(strip => strip.FirstLabel).ToDictionary(all => all.Key, all => all.Last())
        );

    public string PathOf(int number) => Path.Join(folder, FileNames.Of(FileNames.Label, number));

    /// <summary>When its picture was written. Null if that is gone.</summary>
    public DateTime? TimeOf(int number) =>
        new FileInfo(PathOf(number)) is { Exists: true } file ? file.LastWriteTimeUtc : null;

    public LabelRecipe? FindRecipe(EarlierLabel label) => recipes.TryRead(label.Job);

    /// <summary>Null if the strip that starts with this label never ended.</summary>
    public StripRecord? FindStrip(int firstLabel) => Strips.TryGetValue(firstLabel, out var strip) ? strip : null;

    /// <summary>Null if there are no earlier labels.</summary>
    public string? PathOfStrip(int number) =>
        LastNumber > 0 && number > 0 ? Path.Join(folder, FileNames.Of(FileNames.Strip, number)) : null;

    public EarlierLabel? Find(int number) =>
        List(new LabelFilter(number - 1, number + 1, null), 1, isNewestFirst: true, default).Page.FirstOrDefault();

    /// <summary>
    /// The first so many that match, and how many match in all. A folder that has been deleted has none.
    /// </summary>
    public (List<EarlierLabel> Page, int Total) List(
        LabelFilter filter,
        int most,
        bool isNewestFirst,
        CancellationToken cancellation
    )
    {
        try
        {
            return LastNumber <= filter.After ? ([], 0) : Search(filter, most, isNewestFirst, cancellation);
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            return ([], 0);
        }
    }

    private (List<EarlierLabel> Page, int Total) Search(
        LabelFilter filter,
        int most,
        bool isNewestFirst,
        CancellationToken cancellation
    )
    {
        using var file = File.OpenHandle(
            Path.Join(folder, FileNames.Manifest),
            share: FileShare.ReadWrite | FileShare.Delete
        );
        var blocks = IndexOf(file).Where(block => block.Highest > filter.After && block.Lowest < filter.Before);
        var page = new List<EarlierLabel>();
        var total = 0;
        foreach (var block in isNewestFirst ? blocks.Reverse() : blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            var isPageFull = page.Count >= most;
            if (isPageFull && filter.Text is null && filter.Admits(block.Lowest) && filter.Admits(block.Highest))
            {
                total += block.Count;
                continue;
            }

            var found = new List<EarlierLabel>();
            Read(file, block.Offset, block.Length, (line, number) =>
            {
                if (filter.Admits(number) && (filter.Text is null || ManifestSearch.Shows(line, filter.Text)))
                {
                    total++;
                    if (!isPageFull && EarlierLabel.TryRead(line) is { } label)
                    {
                        found.Add(label);
                    }
                }
            });
            page.AddRange(isNewestFirst ? Enumerable.Reverse(found) : found);
        }

        return ([.. page.Take(most)], total);
    }

    private List<Block> IndexOf(SafeFileHandle file)
    {
        lock (gate)
        {
            // A shorter file is another one.
            if (RandomAccess.GetLength(file) < length)
            {
                index = [];
            }

            index ??= MakeIndex(file);
            return index;
        }
    }

    private List<Block> MakeIndex(SafeFileHandle file)
    {
        var blocks = new List<Block>();
        var numbers = new List<int>();
        var size = BlockBytes;
        for (long offset = 0; offset < length && size <= LargestBlockBytes; )
        {
            numbers.Clear();
            var read = Read(file, offset, (int)Math.Min(size, length - offset), (_, number) => numbers.Add(number));
            if (numbers.Count > 0)
            {
                blocks.Add(new Block(offset, read, numbers.Count, numbers.Min(), numbers.Max()));
            }

            offset += read;
            size = read == 0 ? 2 * size : BlockBytes;
        }

        return blocks;
    }

    /// <summary>Hands on each label's line among these bytes, and gives the length of the whole lines.</summary>
    private int Read(SafeFileHandle file, long offset, int size, LineAction onLine)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(size);
        ReadOnlySpan<byte> bytes = buffer.AsSpan(0, RandomAccess.Read(file, buffer.AsSpan(0, size), offset));
        bytes = bytes[..(bytes.LastIndexOf((byte)'\n') + 1)];
        foreach (var range in bytes.Split((byte)'\n'))
        {
            var line = bytes[range].TrimStart(TextFile.Utf8Mark);
            if (!line.IsEmpty && ManifestSearch.NumberOf(line) is { } number && number <= lastNumber)
            {
                onLine(line, number);
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return bytes.Length;
    }

    private readonly record struct Block(long Offset, int Length, int Count, int Lowest, int Highest);
}
