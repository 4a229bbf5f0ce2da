using CsCheck;
using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Rendering.Fonts;

namespace TlsPcLink.Rendering.Tests;

public class DrawingTests
{
    [Fact]
    public void Packed_drawing_agrees_with_drawing_dot_by_dot() =>
        Gen.Select(Gen.Int[1, 200], Gen.Int[1, 200], Gen.Int[-210, 210], Gen.Int[-4, 4], Gen.Enum<Blend>(), Gen.Int)
            .ForAll(1_000, drawn =>
            {
                var (width, sourceWidth, x, y, blend, seed) = drawn;
                var random = new Random(seed);
                var target = Noise(width, random);
                var source = Noise(sourceWidth, random);
                var expected = Set(target);
                var ink = Set(source).Select(dot => (X: dot.X + x, Y: dot.Y + y)).Intersect(Dots.Block(0, 0, width, 3));
                Combine(expected, ink, blend);
                target.Draw(source, x, y, blend);
                Assert.True(expected.SetEquals(Set(target)));

                var box = new Box(x, y, sourceWidth, 2);
                Combine(expected, Dots.Block(x, y, sourceWidth, 2).Intersect(Dots.Block(0, 0, width, 3)), blend);
                target.Fill(box, blend);
                Assert.True(expected.SetEquals(Set(target)));
                Assert.Equal(expected.Intersect(Dots.Block(x, y, sourceWidth, 2)).Count(), target.CountInk(box));
                Assert.Equal(expected.Count, target.Words.ToArray().Sum(System.Numerics.BitOperations.PopCount));
            });

    [Theory]
    [InlineData("900006", "Fg4j")]
    [InlineData("900001", "Fg4j")]
    [InlineData("900016", "R")]
    [InlineData("b00020", "R2")]
    [InlineData("c00020", "r2")]
    public void A_turned_field_has_the_same_dots_turned_about_its_corner(string kind, string data)
    {
        HashSet<(int, int)> At(int rotation) =>
            [
                .. Printed
                    .DotsOf($"<STX>L{rotation}{kind}00940094{data}<CR>E", "384x384dots")
                    .Black.Select(dot => (dot.X - 191, dot.Y - 191)),
            ];
        var upright = At(1);
        Assert.NotEmpty(upright);
        Assert.True(At(2).SetEquals(upright.Select(dot => (-1 - dot.Item2, dot.Item1))));
        Assert.True(At(3).SetEquals(upright.Select(dot => (-1 - dot.Item1, -1 - dot.Item2))));
        Assert.True(At(4).SetEquals(upright.Select(dot => (dot.Item2, -1 - dot.Item1))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Each_attribute_combines_as_the_protocol_says(int attribute)
    {
        var under = Dots.Block(20, 20, 16, 16);
        var box = Dots.Block(20, 20, 32, 30);
        var text = Printed.DotsOf(Print("HH")).Black;
        var expected = new HashSet<(int X, int Y)>(attribute == 3 ? [] : under);
        Combine(expected, attribute == 5 ? box.Except(text) : text, attribute is 1 or 5 ? Blend.Xor : Blend.Or);
        Assert.True(
            expected.SetEquals(
                Printed.DotsOf($"{Square}<STX>L1Y0000000100010S<CR>A{attribute}<CR>{TextAt20}HH<CR>E").Black
            )
        );
    }

    [Fact]
    public void What_falls_off_any_edge_is_cut_off_without_an_error()
    {
        var result = Printed.By(
            $"<STX>a{Square}<STX>O-05<STX>o-05<STX>L1Y0000000000000S<CR>1Y0000001450145S<CR>1Y0000099999999S<CR>E"
        );
        Assert.Equal("0000000C", result.Replies);
        Assert.True(
            new Dots(result.Labels[0].ToPng()).Black.SetEquals([
                .. Dots.Block(0, 0, 11, 11),
                .. Dots.Block(289, 289, 10, 10),
            ])
        );
        Assert.Equal(
            ["loses 135 dots", "loses 156 dots", "loses 256 dots"],
            result.Diagnostics.Select(found => found.Message.Substring(20, 14))
        );
    }

    [Fact]
    public void In_every_font_an_H_stands_on_the_baseline_with_the_height_of_its_outline() =>
        Assert.All(PrinterModel.Default.Fonts, cell =>
        {
            // Liberation Mono's capitals are 1,349 units high, of 2,048 to the em.
            var ink = Font.Of(cell).GlyphOf((byte)'H').InCell;
            Assert.Equal(cell.Baseline, ink.Bottom);
            Assert.InRange(ink.Height - (cell.Width / 0.6 * 1349 / 2048), -1, 1);
        });

    [Fact]
    public void In_font_1_every_ascii_character_has_a_shape_of_its_own_and_no_letter_or_digit_falls_apart()
    {
        var shapes = Enumerable
            .Range(33, 94)
            .ToDictionary(
                code => (char)code,
                code => Set(GlyphShaper.Shape((byte)code, PrinterModel.Default.Fonts[0]))
            );
        Assert.Equal(
            94,
            shapes
                .Values.Where(dots => dots.Count > 0)
                .Select(dots => string.Join(' ', dots.Order()))
                .Distinct()
                .Count()
        );
        Assert.DoesNotContain(shapes, shape =>
            char.IsAsciiLetterOrDigit(shape.Key) && Pieces(shape.Value) > ("ij0".Contains(shape.Key) ? 2 : 1)
        );
    }

    [Fact]
    public void Every_outline_is_the_one_that_Skia_reads_from_the_font()
    {
        using var typeface = SkiaSharp.SKTypeface.FromFile(
            Repository.PathOf("src/TlsPcLink.Rendering/Fonts/LiberationMono-Regular.ttf")
        );
        using var font = new SkiaSharp.SKFont(typeface, 2048) { Hinting = SkiaSharp.SKFontHinting.None };
        Assert.All(
            Enumerable
                .Range(33, 223)
                .Select(code => Core.Protocol.Windows1252.ToChar((byte)code))
                .Where(character => !char.IsControl(character)),
            character =>
            {
                using var expected = font.GetGlyphPath(font.GetGlyph(character));
                using var actual = Outlines.Of(character);
                var differing = expected.Points.Except(actual.Points).Concat(actual.Points.Except(expected.Points));
                Assert.Equal($"{character}: ", $"{character}: {string.Join(' ', differing)}");
            }
        );
    }

    [Fact]
    public void Only_blanks_and_control_bytes_print_as_empty_cells() =>
        Assert.Equal(
            [.. Enumerable.Range(0, 33), 0x7F, 0x81, 0x8D, 0x8F, 0x90, 0x9D, 0xA0],
            Enumerable.Range(0, 256).Where(code => Font.Of(PrinterModel.Default.Fonts[5]).GlyphOf((byte)code).Ink == 0)
        );

    [Fact]
    public void A_strip_is_its_labels_with_the_gap_between_them()
    {
        var strip = new Dots(
            Assert
                .Single(
                    Printed
                        .By(
                            $"{Square}<STX>C<STX>S0005<STX>L1Y0000000000000S<CR>E<STX>G<STX>S0000<STX>G<STX>c",
                            "20dots"
                        )
                        .Strips
                )
                .ToPng()
        );
        Assert.Equal((20, 58), (strip.Width, strip.Height));
        Assert.True(strip.Black.SetEquals([.. Dots.Block(0, 0, 16, 16), .. Dots.Block(0, 26, 16, 32)]));
    }

    [Fact]
    public void A_strip_over_the_limit_goes_on_in_the_next_picture()
    {
        var result = Printed.By($"<STX>P0600{Print("1", 60)}", "48dots");
        Assert.Equal([(53, 53 * 1218), (7, 7 * 1218)], result.Strips.Select(strip => (strip.LabelCount, strip.Height)));
        Assert.Equal("strip-too-long", Assert.Single(result.Diagnostics).Code);
    }

    [Theory]
    [InlineData("1x1dots")]
    [InlineData("12x13dots")]
    [InlineData("PTLTB-400-240")]
    public void The_test_label_fits_any_media(string media) =>
        Assert.Contains((0, 0), Printed.DotsOf("<STX>T", media).Black);

    [Theory]
    [InlineData("190000600100140AB", "ink-off-label")]
    [InlineData("190000600100135A     ", "")]
    [InlineData("A5<CR>190000600100135A     ", "ink-off-label")]
    [InlineData("390000600000000A", "ink-off-label")]
    [InlineData(TextAt20 + "A<CR>" + TextAt20 + "B", "overlap-erased")]
    [InlineData(TextAt20 + "A <CR>" + TextAt20 + " B", "")]
    [InlineData("A2<CR>" + TextAt20 + "A<CR>" + TextAt20 + "B", "")]
    [InlineData("1a0002000100010AB", "")]
    [InlineData("1a0002000100010ABCDEFGHI", "barcode-cut-off")]
    [InlineData("1a0002000100009AB", "barcode-crowded")]
    [InlineData("1a0002000100010AB<CR>190000600100064H", "barcode-crowded")]
    [InlineData("2c0002000300050AB<CR>190000600140040H", "barcode-crowded")]
    [InlineData("1a0002000100010AB<CR>190000600310010H", "")]
    public void What_spoils_a_label_is_reported_once_for_a_batch_and_noted_on_each_label(string records, string code)
    {
        var result = Printed.By($"<STX>L{records}<CR>X<STX>E0003<STX>G");
        Assert.Equal(code, string.Concat(result.Diagnostics.Select(found => found.Code)));
        Assert.All(result.Labels, label =>
            Assert.Equal(
                code,
                string.Concat(label.Label.Fields.SelectMany(field => field.Warnings).Select(found => found.Code))
            )
        );
    }

    [Theory]
    [InlineData("<STX>P0015", "lengthen the label with <STX>P")]
    [InlineData("<STX>P0050", "load larger media")]
    public void A_field_off_a_strips_label_gets_the_cure_for_the_edge_that_it_passes(string length, string cure)
    {
        var warning = Assert.Single(Printed.By($"{length}{Print("WIDE")}", "PTLTB-400-240").Diagnostics);
        Assert.EndsWith(cure, warning.Fix, StringComparison.Ordinal);
    }

    private static Bitmap Noise(int width, Random random)
    {
        var bitmap = new Bitmap(width, 3);
        Dots.Block(0, 0, width, 3).Where(_ => random.Next(2) == 0).ToList().ForEach(dot => bitmap.Set(dot.X, dot.Y));
        return bitmap;
    }

    private static HashSet<(int X, int Y)> Set(Bitmap bitmap) =>
        [.. Dots.Block(0, 0, bitmap.Width, bitmap.Height).Where(dot => bitmap[dot.X, dot.Y])];

    private static void Combine(HashSet<(int X, int Y)> dots, IEnumerable<(int X, int Y)> ink, Blend blend)
    {
        Action<IEnumerable<(int, int)>> apply = blend switch
        {
            Blend.Xor => dots.SymmetricExceptWith,
            Blend.Erase => dots.ExceptWith,
            _ => dots.UnionWith,
        };
        apply(ink);
    }

    private static int Pieces(HashSet<(int X, int Y)> dots)
    {
        var left = dots.ToHashSet();
        bool Take((int X, int Y) dot) => left.Remove(dot) && Dots.Block(dot.X - 1, dot.Y - 1, 3, 3).Count(Take) >= 0;
        return dots.Count(Take);
    }

    [Fact]
    public void The_stored_glyphs_are_those_that_the_shaper_makes()
    {
        foreach (var cell in PrinterModel.Default.Fonts)
        {
            var table = new GlyphTable(cell);
            var differing = Enumerable
                .Range(0, 256)
                .Where(code => !table.Read((byte)code).Words.SequenceEqual(GlyphShaper.Shape((byte)code, cell).Words));
            Assert.Equal((cell, ""), (cell, string.Join(' ', differing)));
        }
    }
}
