// A customer's program that has SkiaSharp of its own. Usage: SkiaNeighbour RELEASED-FOLDER OUTPUT-FOLDER
using SkiaSharp;
using TlsPcLink;

var released = args[0];
var options = new PrinterOptions { Media = "384dots", OutputFolder = args[1] };
var labels = PrinterEmulator.RenderFile(Path.Join(released, "jobs/glyphs.job"), options).Labels;
Report("comparing", () => labels.All(label => HasDotsOf(label, $"glyphs/label-{label.Number:000000}.png")));

// These have every rotation and attribute. The script compares their files between the versions of Skia.
foreach (var job in new[] { "attributes", "rotations", "image-formats", "part-label", "flawed" })
{
    PrinterEmulator.RenderFile(Path.Join(released, $"jobs/{job}.job"), new() { OutputFolder = args[1] });
}

Report("own fonts", () =>
{
    var model = new PrinterOptions { Media = "2x1.5in", ModelFile = Path.Join(released, "model.json") };
    var label = PrinterEmulator.RenderFile(Path.Join(released, "jobs/flawed.job"), model).Labels[0];
    return HasDotsOf(label, "labels/label-000017.png");
});
Report("own drawing", () =>
{
    using var bitmap = new SKBitmap(4, 4);
    using var canvas = new SKCanvas(bitmap);
    using var paint = new SKPaint { Color = SKColors.Red };
    canvas.DrawRect(0, 0, 4, 4, paint);
    return bitmap.GetPixel(1, 1) == SKColors.Red;
});

bool HasDotsOf(PrintedLabel label, string file) =>
    label.CompareWith(File.ReadAllBytes(Path.Join(released, file))).IsMatch;

static void Report(string what, Func<bool> isRight)
{
    try
    {
        Console.WriteLine($"{what}: {(isRight() ? "right" : "WRONG")}");
    }
    catch (Exception failure) when (failure is SetupException or TypeInitializationException)
    {
        Console.WriteLine($"{what}: {failure.GetType().Name}");
        Console.Error.WriteLine($"  {failure.Message}");
    }
}
