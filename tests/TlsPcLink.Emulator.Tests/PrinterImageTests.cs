using System.Text.RegularExpressions;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Emulator.Tests;

/// <summary>Pillow makes the pictures, and reads the files that are written.</summary>
public sealed class PrinterImageTests : IDisposable
{
    private const string Pillow = "python:PIL";

    // A black block at the top left of a wide white picture.
    private const string Marked =
        "p = Image.new('RGB', (40, 24), 'white'); ImageDraw.Draw(p).rectangle((0, 0, 15, 7), 'black')";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TheoryWith(Pillow)]
    [InlineData("PNG")]
    [InlineData("JPEG")]
    [InlineData("GIF")]
    [InlineData("WEBP")]
    [InlineData("BMP")]
    public async Task Each_kind_of_picture_prints_its_dots_with_immediate_commands_on(string kind)
    {
        var image = PrinterImage.Convert(await MakeAsync(Marked, kind));

        var printed = PrinterEmulator.Render($"<STX>a<STX>H\n{image.ToNotation()}<STX>WG<STX>L1Y0000000000000LOGO\nE");

        Assert.Equal($"50LOGO\rMEM {40_960 - image.MemoryUsed:X4}\r000C", printed.Replies);
        Assert.Equal(Block(16, 8), new Dots(printed.Labels[0].ToPng()).Black.Order());

        // Two rows of 2 + 5 bytes, two repeats, the end, and the printer's 16.
        Assert.Equal((40, 24, 40, 0), (image.Width, image.Height, image.MemoryUsed, printed.Diagnostics.Count));
        Assert.Equal(
            "<STX>IAULOGO\n8005FFFF000000\n0000FF07\n80050000000000\n0000FF0F\nFFFF<CR>\n",
            image.ToNotation().Split('\n', 2)[1]
        );
        Assert.Equal(58 / 960.0, image.TransferTime.TotalSeconds, 4);
    }

    [TheoryWith(Pillow)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(6, "PNG")]
    [InlineData(7, "PNG", "<")]
    [InlineData(6, "WEBP")]
    public async Task EXIF_rotation_is_honoured(int orientation, string kind = "JPEG", string byteOrder = ">")
    {
        var turned = await MakeAsync(
            $"{Marked}; e = Image.Exif(); e.endian = '{byteOrder}'; e[274] = {orientation}; options = dict(exif=e)",
            kind
        );
        var upright = await MakeAsync("p = ImageOps.exif_transpose(Image.open(path))");

        Assert.Equal(PrinterImage.Convert(upright).ToPng(), PrinterImage.Convert(turned).ToPng());
    }

    [TheoryWith(Pillow)]
    [InlineData("navy", "crimson")]
    [InlineData("royalblue", "gold")]
    [InlineData("orange", "white")]
    [InlineData("darkgreen", (string?)null)]
    public async Task A_coloured_logo_keeps_its_inner_detail_and_transparency_is_white(string ground, string? detail)
    {
        var inner = detail is null ? "(0, 0, 0, 0)" : $"'{detail}'";
        var logo = await MakeAsync(
            "p = Image.new('RGBA', (1000, 1000)); d = ImageDraw.Draw(p); d.ellipse((50, 50, 950, 950), "
                + $"'{ground}'); d.rectangle((400, 250, 600, 750), {inner})"
        );

        var black = new Dots(PrinterImage.Convert(logo, new() { Width = "100dots" }).ToPng()).Black;

        Assert.Equal(
            (false, true, false),
            (black.Contains((2, 2)), black.Contains((20, 50)), black.Contains((50, 50)))
        );
    }

    [TheoryWith(Pillow)]
    [InlineData("red", "black")]
    [InlineData("red", "blue")]
    [InlineData("orange", "navy")]
    public async Task Short_dark_lettering_on_a_wide_badge_is_not_swallowed_by_it(string badge, string letters)
    {
        var logo = await MakeAsync(
            "p = Image.new('RGBA', (1000, 400)); d = ImageDraw.Draw(p); d.rectangle((20, 20, 980, 380), "
                + $"'{badge}'); [d.rectangle((x, 100, x + 60, 300), '{letters}') for x in (330, 470, 610)]"
        );

        var black = new Dots(PrinterImage.Convert(logo, new() { Width = "100dots" }).ToPng()).Black;

        Assert.Equal((true, false), (black.Contains((50, 20)), black.Contains((43, 20))));
    }

    [FactWith(Pillow)]
    public async Task A_light_colour_beside_a_dark_one_prints_too()
    {
        var logo = await MakeAsync(
            "p = Image.new('RGBA', (90, 40)); d = ImageDraw.Draw(p); d.rectangle((5, 5, 35, 35), 'navy'); "
                + "d.rectangle((55, 5, 85, 35), 'orange')"
        );

        Assert.Equal(2 * 31 * 31, new Dots(PrinterImage.Convert(logo).ToPng()).Black.Count);
        Assert.Equal(31 * 31, new Dots(PrinterImage.Convert(logo, new() { Threshold = 50 }).ToPng()).Black.Count);
    }

    [FactWith(Pillow)]
    public async Task Dithering_gives_a_grey_its_share_of_dots()
    {
        var image = PrinterImage.Convert(
            await MakeAsync("p = Image.new('L', (100, 100), 191)"),
            new() { Dither = true }
        );

        Assert.InRange(new Dots(image.ToPng()).Black.Count, 2400, 2600);
    }

    [TheoryWith(Pillow)]
    [InlineData(null, 203, 102)]
    [InlineData("0.5in", 102, 51)]
    [InlineData("12,5 mm", 100, 50)]
    public async Task It_is_resized_to_a_physical_width(string? width, int across, int down)
    {
        var image = PrinterImage.Convert(
            await MakeAsync("p = Image.new('L', (3000, 1500))", "JPEG"),
            new() { Width = width }
        );

        Assert.Equal((across, down, across * down), (image.Width, image.Height, new Dots(image.ToPng()).Black.Count));
    }

    [TheoryWith(Pillow)]
    [InlineData("B")]
    [InlineData("p")]
    public async Task Its_files_have_the_same_dots_for_Pillow_and_for_the_printer(string format)
    {
        var image = PrinterImage.Convert(
            await MakeAsync("p = Image.effect_noise((37, 300), 80); p.paste(0, (0, 0, 37, 280))"),
            new() { Threshold = 50 }
        );
        var file = format == "B" ? image.ToBmp() : image.ToPcx();
        var expected = new Dots(image.ToPng()).Black;
        folder.Write("picture", file);

        var printed = PrinterEmulator.RenderBytes(
            [.. Bytes($"<STX>IB{format}A<CR>"), .. file, .. Bytes("<STX>L1Y0000000000000A<CR>E")],
            new() { Media = "PTL-38" }
        );
        var inHex = PrinterEmulator.RenderBytes(
            [.. image.ToCommand(), .. Bytes("<STX>L1Y0000000000000LOGO<CR>E")],
            new() { Media = "PTL-38" }
        );

        Assert.Empty(printed.Diagnostics);
        Assert.Equal(expected, new Dots(printed.Labels[0].ToPng()).Black);
        Assert.Equal(expected, new Dots(inHex.Labels[0].ToPng()).Black);
        var byPillow = await MakeAsync("p = Image.open(path).convert('1')");
        Assert.True(LabelComparison.Of(image.ToPng(), byPillow).IsMatch);
    }

    [TheoryWith(Pillow)]
    [InlineData("p = Image.effect_noise((100, 100), 80)", "3in", "does not fit the head")]
    [InlineData("p = Image.effect_noise((100, 500), 80)", "1.8in", "bytes, and the printer has 40960")]
    [InlineData("p = Image.new('L', (10, 1000))", "1in", "dots high")]
    public async Task What_could_not_fit_is_refused_with_a_width_that_does(string script, string width, string cause)
    {
        var picture = await MakeAsync(script);

        var message = Assert
            .Throws<SetupException>(() => PrinterImage.Convert(picture, new() { Width = width, Dither = true }))
            .Message;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        var advised = PrinterImage.Convert(
            picture,
            new() { Width = Regex.Match(message, @"\d+dots").Value, Dither = true }
        );
        Assert.Equal("0", PrinterEmulator.RenderBytes([.. Bytes("<STX>a"), .. advised.ToCommand()]).Replies);
        Assert.Throws<SetupException>(() =>
            PrinterImage.Convert(picture, new() { Width = $"{advised.Width + 1}dots", Dither = true })
        );
    }

    [Fact]
    public void A_picture_that_claims_a_huge_size_is_refused_before_it_is_decoded()
    {
        var bmp = ImageFiles.Put(
            ImageFiles.Put(
                ImageFiles.Bmp(
                    8,
                    [
                        [0],
                    ]
                ),
                18,
                30_000,
                4
            ),
            22,
            30_000,
            4
        );

        Assert.Contains(
            "claims 30000 x 30000",
            Assert.Throws<SetupException>(() => PrinterImage.Convert(bmp)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Bad_pictures_and_options_are_named()
    {
        var png = File.ReadAllBytes(Repository.PathOf("docs/front-panel.png"));
        void Check(byte[] file, ImageOptions options, string cause) =>
            Assert.Contains(
                cause,
                Assert.Throws<SetupException>(() => PrinterImage.Convert(file, options)).Message,
                StringComparison.Ordinal
            );

        Check([], new(), "not a PNG");
        Check(Bytes("<html/>"), new(), "not a PNG");
        Check(png[..5000], new(), "only a part");
        Check(png, new() { Name = "NINEBYTES" }, "1 to 8");
        Check(png, new() { Name = "Ω" }, "1 to 8");
        Check(png, new() { Width = "100" }, "with its unit");
        Check(png, new() { Threshold = double.NaN }, "0 to 100");
        Check(png, new() { Threshold = 50, Dither = true }, "one of the two");
    }

    private static IEnumerable<(int X, int Y)> Block(int width, int height) =>
        from x in Enumerable.Range(0, width)
        from y in Enumerable.Range(0, height)
        select (x, y);

    /// <summary>The script leaves a picture in <c>p</c>, and finds the last one at <c>path</c>.</summary>
    private async Task<byte[]> MakeAsync(string script, string kind = "PNG")
    {
        await Programs.OutputAsync(
            Pillow,
            "-c",
            $"import sys; from PIL import Image, ImageDraw, ImageOps; path = sys.argv[1]; options = {{}}; "
                + $"{script}; p.load(); p.save(path, '{kind}', **options)",
            folder["picture"]
        );
        return await File.ReadAllBytesAsync(folder["picture"]);
    }

    [TheoryWith(Pillow)]
    [InlineData("(0, 0, 0, 0)")]
    [InlineData("(255, 255, 255, 0)")]
    [InlineData("'black'")]
    public async Task Inverting_prints_a_white_logo_and_leaves_transparency_white(string ground)
    {
        var logo = await MakeAsync(
            $"p = Image.new('RGBA', (40, 24), {ground}); ImageDraw.Draw(p).rectangle((0, 0, 15, 7), 'white')"
        );
        Assert.Equal(Block(16, 8), new Dots(PrinterImage.Convert(logo, new() { Invert = true }).ToPng()).Black.Order());
    }

    [TheoryWith(Pillow)]
    [InlineData("TIFF", "a TIFF.*magick logo.tif")]
    [InlineData("PCX", "a PCX.*magick logo.pcx")]
    [InlineData("PDF", "a PDF.*pdftoppm")]
    [InlineData("SVG", "an SVG.*rsvg-convert")]
    public async Task A_picture_that_cannot_be_read_is_named_with_a_way_to_convert_it(string kind, string words)
    {
        var file = kind == "SVG" ? [.. "\uFEFF<?xml version='1.0'?>\n<svg/>"u8] : await MakeAsync(Marked, kind);
        Assert.Matches(words, Assert.Throws<SetupException>(() => PrinterImage.Convert(file)).Message);
        Assert.Matches(
            words,
            Assert.Throws<SetupException>(() => JobFile.Read("job", file, raw: false, folder: null)).Message
        );
    }
}
