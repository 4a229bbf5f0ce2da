using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;
using static TlsPcLink.Tests.Support.ImageFiles;

namespace TlsPcLink.Core.Tests.Explaining;

public class CommandWordsTests
{
    private const string Field = "<STX>L190000600100010A1<CR>";

    [Theory]
    [InlineData("<STX>H<SOH>#", "go back to the power-up state")]
    [InlineData("<STX>H<SOH>A", "ask for the status")]
    [InlineData("<STX>H<SOH>B", "pause, or resume")]
    [InlineData("<STX>H<SOH>C", "cancel the batch")]
    [InlineData("<STX>H<SOH>D", "turn immediate commands off")]
    [InlineData("<STX>H<SOH>E", "ask how many labels of the batch are left")]
    [InlineData("<STX>H<SOH>Z", "unknown immediate command, dropped")]
    [InlineData("<SOH>A", "immediate commands are off, so this is dropped")]
    [InlineData("<STX>a", "turn feedback on")]
    [InlineData("<STX>A", "turn feedback off")]
    [InlineData("<STX>H", "turn immediate commands on")]
    [InlineData("<STX>b-03", "set the heat offset to -3")]
    [InlineData("<STX>C", "stop feeding to the cut after printing")]
    [InlineData("<STX>c", "feed to the cut, now and after every print")]
    [InlineData("<STX>E0012", "set the quantity to 12")]
    [InlineData("<STX>F", "feed one label")]
    [InlineData("<STX>f+08", "set the cut stop to 8 dots")]
    [InlineData("<STX>G", "print the stored format")]
    [InlineData("<STX>L", "begin a label format")]
    [InlineData("<STX>m", "measure in tenths of a millimetre")]
    [InlineData("<STX>n", "measure in hundredths of an inch")]
    [InlineData("<STX>O+12", "shift all printing down by 12 dots")]
    [InlineData("<STX>o-05", "shift all printing right by -5 dots")]
    [InlineData("<STX>P0000", "end each label after its lowest field")]
    [InlineData("<STX>P0105", "set the label length to 1.05 in")]
    [InlineData("<STX>S0025", "set the gap between labels to 0.25 in")]
    [InlineData("<STX>T", "print the test label")]
    [InlineData("<STX>t", "ask for the roll's touch cell")]
    [InlineData("<STX>V", "ask for the roll's touch cell in hex")]
    [InlineData("<STX>U02NEW<CR>", "replace the data of field 2 with \"NEW\"")]
    [InlineData("<STX>v", "ask for the version")]
    [InlineData("<STX>IBBLOGO<CR>", "store image \"LOGO\": BMP, 8-bit")]
    [InlineData("<STX>IAbLOGO<CR>", "store image \"LOGO\": BMP, upside down, in hex")]
    [InlineData("<STX>IBpLOGO<CR>", "store image \"LOGO\": PCX, 8-bit")]
    [InlineData("<STX>IBPLOGO<CR>", "store image \"LOGO\": PCX, upside down, 8-bit")]
    [InlineData("<STX>IAULOGO<CR>", "store image \"LOGO\": type U, in hex")]
    [InlineData("<STX>WG", "ask for the stored images and the free memory")]
    [InlineData("<STX>xGLOGO<CR>", "delete image \"LOGO\"")]
    [InlineData("<STX>Q", "delete all images")]
    [InlineData("<STX>z", "free the memory of deleted images")]
    [InlineData("<STX>LA1<CR>", "draw the following fields as XOR")]
    [InlineData("<STX>LA2<CR>", "draw the following fields as OR")]
    [InlineData("<STX>LA3<CR>", "draw the following fields as opaque")]
    [InlineData("<STX>LA5<CR>", "draw the following fields as inverse")]
    [InlineData("<STX>LC0010<CR>", "move the following fields right by 0.10 in")]
    [InlineData("<STX>LR0120<CR>", "set the row offset of the following fields to 1.20 in")]
    [InlineData(Field + "+001<CR>", "step the last field's number up by 1")]
    [InlineData(Field + "-*12<CR>", "step the last field's number down by 12, filling with '*'")]
    [InlineData(Field + ">002<CR>", "step the last field's digits and letters up by 2")]
    [InlineData(Field + "^03<CR>", "step after every 3 labels")]
    [InlineData(Field, "text \"A1\" in font 6 at row 0.10 in, column 0.10 in")]
    [InlineData(
        "<STX>L490001900200130A<CR>",
        "text \"A\" in font 19 at row 0.20 in, column 1.30 in, turned 270 degrees"
    )]
    [InlineData("<STX>L2Y0000000100020LOGO<CR>", "image \"LOGO\" at row 0.10 in, column 0.20 in")]
    [InlineData("<STX>LE", "end the format and print it")]
    [InlineData("<STX>LX", "end the format without printing")]
    [InlineData("<STX>!", "not understood")]
    public void A_command_is_described_by_what_the_protocol_says_it_does(string job, string words) =>
        Assert.Equal(words, CommandWords.Describe(LastCommand(job), Unit.HundredthInch));

    [Fact]
    public void Metric_lengths_are_in_millimetres() =>
        Assert.EndsWith(
            "\"12\", 5.0 mm high, at row 10.5 mm, column 2.0 mm",
            CommandWords.Describe(LastCommand("<STX>L1a0005001050020" + "12<CR>"), Unit.TenthMillimetre),
            StringComparison.Ordinal
        );

    [Fact]
    public void An_image_is_given_by_its_size_and_not_spelled_out()
    {
        var image = LastCommand(Store('p', "A", Pcx(3, 1, 2, [0, 0])));
        Assert.Equal("image data: 3 x 1 dots in 130 bytes", CommandWords.Describe(image, Unit.HundredthInch));
        Assert.Matches(@"^<LF>.{1,30}\.\.\.$", CommandWords.Spell(image));
        Assert.Equal("<STX>E0012", CommandWords.Spell(LastCommand("<STX>E0012")));
    }

    private static Command LastCommand(string job) =>
        Bytes(job).Select(new StreamFollower().Push).OfType<Command>().Last();

    [Theory]
    [InlineData(
        "190000600100025Bay",
        "1 upright|9 text|00 unused|006 font 6|0010 row 0.10 in|0025 column 0.25 in|Bay data"
    )]
    [InlineData(
        "2c0004001000005A",
        "2 turned 90 degrees|c Code 128|00 unused|040 0.40 in high|0100 row 1.00 in|0005 column 0.05 in|A data"
    )]
    [InlineData(
        "1Y0000000000000A",
        "1 upright|Y image|00 unused|000 size, which an image ignores|0000 row 0.00 in|0000 column 0.00 in|A the image's name"
    )]
    public void A_record_has_seven_parts(string record, string parts)
    {
        var bytes = Bytes(record + "<CR>");
        var command = new Command(Verb.AddField, default, bytes) { Data = bytes.AsMemory(15..^1) };

        Assert.Equal(
            parts,
            string.Join(
                '|',
                CommandWords.PartsOf(command, Unit.HundredthInch).Select(part => $"{record[part.Bytes]} {part.Words}")
            )
        );
    }
}
