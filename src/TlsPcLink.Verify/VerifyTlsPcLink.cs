namespace TlsPcLink;

/// <summary>Teaches Verify to snapshot labels and strips.</summary>
public static class VerifyTlsPcLink
{
    // Verify has one comparer for each extension. With one of their own, labels leave other PNG files' comparer alone.
    private const string Extension = "label.png";
    private const int DigitsInName = 12;

    private static int isInitialized;

    /// <summary>
    /// Call it once, from a module initializer. Then <c>await Verify(label)</c> compares dots and not PNG bytes, and a
    /// failure names a picture of the difference. It also takes a strip, and a list of labels.
    /// </summary>
    public static void Initialize()
    {
        if (Interlocked.Exchange(ref isInitialized, 1) == 1)
        {
            return;
        }

        VerifierSettings.RegisterStreamComparer(Extension, (received, verified, _) => CompareAsync(received, verified));
        VerifierSettings.RegisterFileConverter<PrintedLabel>((label, _) => new(null, [TargetOf(label.ToPng())]));
        VerifierSettings.RegisterFileConverter<PrintedStrip>((strip, _) => new(null, [TargetOf(strip.ToPng())]));

        // The count is a snapshot too, so that an empty list is compared with something.
        VerifierSettings.RegisterFileConverter<IReadOnlyList<PrintedLabel>>(
            (labels, _) => new(new { Labels = $"{labels.Count}" }, labels.Select(label => TargetOf(label.ToPng())))
        );
    }

    private static Target TargetOf(byte[] png) => new(Extension, new MemoryStream(png));

    // The picture goes to the test's output folder, where no tool takes it for a snapshot to accept.
    private static async Task<CompareResult> CompareAsync(Stream received, Stream verified)
    {
        var comparison = LabelComparison.Of(verified, received);
        if (comparison.IsMatch)
        {
            return CompareResult.Equal;
        }

        var png = comparison.ToDiffPng();
        var folder = Directory.CreateDirectory(Path.Join(AppContext.BaseDirectory, "label-diffs"));
        var path = Path.Join(folder.FullName, $"{Guid.NewGuid().ToString("N")[..DigitsInName]}.png");
        await File.WriteAllBytesAsync(path, png).ConfigureAwait(false);
        return CompareResult.NotEqual($"{comparison}. Red ink has gone, and blue ink is new, in {path}");
    }
}
