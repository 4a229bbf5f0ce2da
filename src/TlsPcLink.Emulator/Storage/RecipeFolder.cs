using System.Globalization;
using System.IO.Hashing;
using System.Text;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Storage;

/// <summary>A strip that has a picture, as the output folder records it.</summary>
internal readonly record struct StripRecord(int Number, int FirstLabel, int LabelCount, bool IsCut);

/// <summary>
/// The hidden folder ".jobs" in the output folder. It has each distinct recipe and image once, named by its hash, and
/// the list of the strips. A recipe is text: a line for the version, then a step to a line, with its bytes in hex or
/// its image's name.
/// </summary>
internal sealed class RecipeFolder(string outputFolder)
{
    private const string FirstLine = "tlspclink recipe 1";
    private const string Recipe = "recipe";
    private const string Image = "image";
    private const int NameLength = 32;

    private readonly string folder = Path.Join(outputFolder, ".jobs");
    private Command? batch;
    private string? nameOfBatch;

    private string StripList => Path.Join(folder, "strips.txt");

    /// <summary>Gives the name of the label's recipe, which all labels of its batch share.</summary>
    public string Save(Label label)
    {
        if (label.Cause != batch)
        {
            nameOfBatch = Save(LabelRecipe.Of(label));
            batch = label.Cause;
        }

        return nameOfBatch!;
    }

    /// <summary>The folder may be deleted from now on, so the next save looks at it again.</summary>
    public void ForgetWhatIsSaved() => batch = null;

    /// <summary>Null if the recipe or one of its images is gone or changed.</summary>
    public LabelRecipe? TryRead(string? name)
    {
        var lines = Encoding.ASCII.GetString(TryRead(name, Recipe) ?? []).Split('\n');
        if (lines is not [FirstLine, .. var stepLines, ""])
        {
            return null;
        }

        var steps = stepLines.Select(TryReadStep).OfType<RecipeStep>().ToList();
        return steps.Count == stepLines.Length ? new LabelRecipe(steps) : null;
    }

    public void Add(StripRecord strip)
    {
        Directory.CreateDirectory(folder);
        using var file = new AppendFile(StripList);
        var cut = strip.IsCut ? 1 : 0;
        file.Append(Encoding.ASCII.GetBytes($"{strip.Number} {strip.FirstLabel} {strip.LabelCount} {cut}\n"));
    }

    public List<StripRecord> ReadStrips()
    {
        var strips = new List<StripRecord>();
        foreach (var line in Encoding.ASCII.GetString(TryReadFile(StripList) ?? []).Split('\n'))
        {
            var numbers = Array.ConvertAll(line.Split(' '), TryReadNumber);
            if (numbers is [{ } number, { } firstLabel, { } labelCount, var cut])
            {
                strips.Add(new StripRecord(number, firstLabel, labelCount, IsCut: cut == 1));
            }
        }

        return strips;
    }

    private static string NameOf(byte[] content) => Convert.ToHexStringLower(XxHash128.Hash(content));

    private static int? TryReadNumber(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static byte[]? TryReadFile(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var content = new byte[file.Length];
            file.ReadExactly(content);
            return content;
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            return null;
        }
    }

    private string Save(LabelRecipe recipe)
    {
        var text = new StringBuilder(FirstLine + "\n");
        foreach (var (kind, bytes) in recipe.Steps)
        {
            var value = kind == StepKind.Image ? WriteIfNew(bytes, Image) : Convert.ToHexString(bytes);
            text.Append(kind).Append(' ').Append(value).Append('\n');
        }

        return WriteIfNew(Encoding.ASCII.GetBytes(text.ToString()), Recipe);
    }

    private RecipeStep? TryReadStep(string line)
    {
        if (line.Split(' ') is not [var word, var value] || !Enum.TryParse<StepKind>(word, out var kind))
        {
            return null;
        }

        var isHex = value.Length % 2 == 0 && value.All(char.IsAsciiHexDigit);
        if (kind != StepKind.Image)
        {
            return isHex ? new RecipeStep(kind, Convert.FromHexString(value)) : null;
        }

        return TryRead(value, Image) is { } bytes ? new RecipeStep(kind, bytes) : null;
    }

    // The name comes from a file that a user may have changed, so only a hash becomes part of a path.
    private byte[]? TryRead(string? name, string extension) =>
        name is { Length: NameLength }
        && name.All(char.IsAsciiHexDigitLower)
        && TryReadFile(PathOf(name, extension)) is { } content
        && NameOf(content) == name
            ? content
            : null;

    // A file that a killed printer left half-written is shorter, and is written again.
    private string WriteIfNew(byte[] content, string extension)
    {
        var name = NameOf(content);
        var file = new FileInfo(PathOf(name, extension));
        if (!file.Exists || file.Length != content.Length)
        {
            Directory.CreateDirectory(folder);
            using var handle = File.OpenHandle(
                file.FullName,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.ReadWrite
            );
            RandomAccess.Write(handle, content, 0);
            RandomAccess.SetLength(handle, content.Length);
        }

        return name;
    }

    private string PathOf(string name, string extension) => Path.Join(folder, $"{name}.{extension}");
}
