namespace TlsPcLink.Rendering.Tests;

/// <summary>Files that other programs wrote must print dot for dot.</summary>
public sealed class ForeignImageTests : IDisposable
{
    private readonly TempFolder folder = new();

    [TheoryWith("ppmtobmp", "ppmtopcx")]
    [InlineData('B', "ppmtobmp -windows -bpp=1")]
    [InlineData('B', "ppmtobmp -os2 -bpp=1")]
    [InlineData('p', "ppmtopcx")]
    [InlineData('p', "ppmtopcx -packed")]
    [InlineData('p', "ppmtopcx -xpos=5 -ypos=9")]
    public Task From_netpbm(char format, string command) =>
        CheckAsync(format, (source, target) =>
            Programs.OutputAsync("sh", "-c", $"{command} <\"$0\" >\"$1\"", source, target)
        );

    [TheoryWith("python:PIL")]
    [InlineData('B', "BMP")]
    [InlineData('p', "PCX")]
    public Task From_Pillow(char format, string kind) =>
        CheckAsync(format, (source, target) => PillowAsync(source, target, kind, "1"));

    [TheoryWith("python:PIL")]
    [InlineData('B', "BMP", "L")]
    [InlineData('B', "BMP", "RGB")]
    [InlineData('p', "PCX", "L")]
    [InlineData('p', "PCX", "P")]
    [InlineData('p', "PCX", "RGB")]
    public async Task Pillows_colour_files_get_one_2(char format, string kind, string mode)
    {
        await PillowAsync(WritePbm(21, 9, Dots.Block(3, 2, 9, 5)), folder["image"], kind, mode);
        Assert.Equal(
            "20",
            Printed
                .By($"<STX>a{ImageFiles.Store(format, "A", await File.ReadAllBytesAsync(folder["image"]))}<STX>n")
                .Replies
        );
    }

    [FactWith("python:PIL")]
    public async Task Pillow_reads_a_label_as_1_bit_with_its_resolution_and_its_dots()
    {
        var png = folder.Write("label.png", Printed.By($"{Square}<STX>L1Y0000000100010S<CR>E").Labels[0].ToPng());
        const string Script =
            "import sys; from PIL import Image; Image.open(sys.argv[1]).verify(); i = Image.open(sys.argv[1]); "
            + "print(i.mode, i.size, round(i.info['dpi'][0]), 'transparency' in i.info, "
            + "i.histogram()[0], i.getpixel((20, 35)))";
        Assert.Equal("1 (299, 299) 203 False 256 0\n", await Programs.OutputAsync("python:PIL", "-c", Script, png));
    }

    public void Dispose() => folder.Dispose();

    private static Task<string> PillowAsync(string source, string target, string kind, string mode) =>
        Programs.OutputAsync(
            "python:PIL",
            "-c",
            "import sys; from PIL import Image; "
                + "Image.open(sys.argv[1]).convert(sys.argv[4]).save(sys.argv[2], sys.argv[3])",
            source,
            target,
            kind,
            mode
        );

    private async Task CheckAsync(char format, Func<string, string, Task> convert)
    {
        var random = new Random(7);
        foreach (
            var (width, height, blackness) in new[]
            {
                (1, 1, 1),
                (9, 3, 0),
                (17, 4, 1),
                (8, 5, 0.5),
                (33, 7, 0.9),
                (64, 3, 0.1),
                (299, 40, 0.5),
            }
        )
        {
            var black = Dots.Block(0, 0, width, height).Where(_ => random.NextDouble() < blackness).ToHashSet();
            await convert(WritePbm(width, height, black), folder["image"]);
            var file = await File.ReadAllBytesAsync(folder["image"]);
            foreach (
                var (letter, expected) in new[]
                {
                    (format, black),
                    ((char)(format ^ 0x20), black.Select(dot => (dot.X, height - 1 - dot.Y)).ToHashSet()),
                }
            )
            {
                var result = Printed.By($"<STX>a{ImageFiles.Store(letter, "A", file)}<STX>L1Y0000000000000A<CR>E");
                Assert.Equal("000C", result.Replies);
                Assert.True(
                    expected.SetEquals(new Dots(result.Labels[0].ToPng()).Black),
                    $"{letter}, {width} x {height}"
                );
            }
        }
    }

    private string WritePbm(int width, int height, HashSet<(int X, int Y)> black) =>
        folder.Write(
            "source.pbm",
            $"P1\n{width} {height}\n"
                + string.Join(
                    '\n',
                    Enumerable.Range(0, width * height).Select(i => black.Contains((i % width, i / width)) ? 1 : 0)
                )
                + "\n"
        );
}
