using System.Runtime.CompilerServices;
using SkiaSharp;

namespace TlsPcLink.Rendering.Tests;

/// <summary>The package TlsPcLink.Verify.</summary>
public sealed class VerifyAdapterTests : IDisposable
{
    private readonly TempFolder folder = new();

    [ModuleInitializer]
    internal static void TeachVerify() => VerifyTlsPcLink.Initialize();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_same_dots_match_however_they_are_compressed()
    {
        var label = LabelsOf(Print("A"))[0];
        using var bitmap = SKBitmap.Decode(label.ToPng());
        var recoded = bitmap.Encode(SKEncodedImageFormat.Png, 100).ToArray();
        Assert.NotEqual(label.ToPng(), recoded);
        await File.WriteAllBytesAsync(folder["a.verified.label.png"], recoded);

        await VerifyInFolder(label);
    }

    [Fact]
    public async Task Other_dots_fail_with_a_picture_of_the_difference()
    {
        await File.WriteAllBytesAsync(folder["a.verified.label.png"], LabelsOf(Print(""))[0].ToPng());
        var square = LabelsOf($"{Square}<STX>L1Y0000000000000S<CR>E")[0];

        var failure = await Assert.ThrowsAnyAsync<Exception>(() => VerifyInFolder(square));

        var path = failure
            .Message.Split("256 dots differ. Red ink has gone, and blue ink is new, in ")[1]
            .Split('\n')[0]
            .Trim();
        using var difference = SKBitmap.Decode(path);
        Assert.True(difference.GetPixel(0, 0) is { Blue: > 150, Red: < 100 });
    }

    [Fact]
    public async Task A_list_has_a_picture_for_each_label_and_an_empty_one_does_not_match_it()
    {
        await VerifyInFolder(LabelsOf(Print("1", 2))).AutoVerify();

        Assert.Equal(2, Directory.GetFiles(folder.Root, "*.verified.label.png").Length);
        await VerifyInFolder(LabelsOf(Print("1", 2)));
        await Assert.ThrowsAnyAsync<Exception>(() => VerifyInFolder(LabelsOf("")));
    }

    private static IReadOnlyList<PrintedLabel> LabelsOf(string job) => PrinterEmulator.Render(job).Labels;

    private SettingsTask VerifyInFolder(object target) =>
        Verify(target).UseDirectory(folder.Root).UseFileName("a").DisableDiff().DisableRequireUniquePrefix();
}
