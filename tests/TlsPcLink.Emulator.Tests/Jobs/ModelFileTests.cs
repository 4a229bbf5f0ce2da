using TlsPcLink.Core;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Emulator.Tests.Jobs;

public class ModelFileTests
{
    private const string Corrected = """
        { // measured with a ruler
          "version": 1, "dotsPerInch": 300, "headWidthDots": 600, "imageMemoryBytes": 4096, "maxImageSideDots": 100, "maxFields": 3,
          "receiveBufferBytes": 512, "serialTimeoutSeconds": 0.25, "inchesPerSecond": 1.5, "rowOffsetDirection": "down",
          "code39NarrowDots": 3, "code39WideDots": 7, "code39GapDots": 5, "code128ModuleDots": 1,
          "fonts": { "6": { "width": 20, "height": 40, "baseline": 33 } },
        }
        """;

    [Fact]
    public void A_model_file_changes_what_is_printed()
    {
        using var folder = new TempFolder();
        var job = $"<STX>a<STX>WG<STX>L\nR0010\n{TextAt20}H\n1a0001000500000A\n1c0001000700000A\n{TextAt20}\nE";
        var result = PrinterEmulator.Render(
            job,
            new() { ModelFile = folder.Write("model.json", Corrected), Media = "2x1in" }
        );
        var label = result.Labels[0];
        Assert.Equal(("MEM 1000\r000000IC", 600, 300), (result.Replies, label.Width, label.Height));
        Assert.Equal(
            [new(30, 60, 20, 40), new(0, 180, 127, 30), new(0, 240, 46, 30)],
            label.Fields.Select(field => field.Bounds)
        );
        var dots = new Dots(label.ToPng());
        Assert.Equal(
            (0, 126, 92),
            (dots.Ink.Item1, dots.Ink.Item3, dots.Black.Where(dot => dot.Y < 180).Max(dot => dot.Y))
        );
    }

    [Fact]
    public void A_timeout_keeps_its_digits() =>
        Assert.Contains(
            "\"serialTimeoutSeconds\":2.01,",
            ModelJson.Write(ModelJson.Parse("""{"serialTimeoutSeconds":2.01}""", "model")),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_model_is_written_as_it_is_read()
    {
        var model = ModelJson.Parse(Corrected, "model");
        var again = ModelJson.Parse(ModelJson.Write(model), "model");
        Assert.Equal<FontCell>(model.Fonts, again.Fonts);
        Assert.Equal(model, again with { Fonts = model.Fonts });
        Assert.Equal(
            (512, 0.25, 1.5, 100),
            (model.ReceiveBufferBytes, model.SerialTimeout.TotalSeconds, model.InchesPerSecond, model.MaxImageSideDots)
        );
    }

    [Theory]
    [InlineData("""{"dpi": 300}""", "unknown key 'dpi'; use dotsPerInch")]
    [InlineData("""{"dotsPerInch": 0}""", "dotsPerInch is 0; use a whole number from 50 to 1200")]
    [InlineData("""{"dotsPerInch": 203.5}""", "dotsPerInch is 203.5")]
    [InlineData("""{"dotsPerInch": "203"}""", "dotsPerInch is \"203\"")]
    [InlineData("""{"inchesPerSecond": 1e999}""", "inchesPerSecond is 1e999")]
    [InlineData("""{"maxFields": 1, "maxFields": 2}""", "'maxFields' is given twice")]
    [InlineData("""{"code39NarrowDots": 4}""", "code39WideDots must be more")]
    [InlineData("""{"rowOffsetDirection": "left"}""", "rowOffsetDirection is \"left\"")]
    [InlineData("""{"fonts": {"20": {}}}""", "unknown font '20'")]
    [InlineData("""{"fonts": {"1": {"size": 3}}}""", "unknown key 'size' in font 1")]
    [InlineData("""{"fonts": {"1": {"baseline": 14}}}""", "baseline of font 1")]
    [InlineData("""{"fonts": []}""", "fonts is not an object")]
    [InlineData("""{"version": 2}""", "version 2 is not known")]
    [InlineData("{\n\"a\" 1}", "not JSON at line 2")]
    public void Unknown_keys_and_absurd_values_are_named_and_refused(string json, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<SetupException>(() => ModelJson.Parse(json, "model")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Its_words_ignore_case_and_blanks()
    {
        var model = ModelJson.Parse(
            """{"Dots Per Inch":300,"ROWOFFSETDIRECTION":" Down ","Fonts":{" 6":{"Width":17}}}""",
            "The model"
        );

        Assert.Equal((300, false, 17), (model.DotsPerInch, model.RowOffsetMovesUp, model.Fonts[5].Width));
        Assert.Throws<SetupException>(() => ModelJson.Parse("""{"maxFields":1,"MaxFields":2}""", "The model"));
    }
}
