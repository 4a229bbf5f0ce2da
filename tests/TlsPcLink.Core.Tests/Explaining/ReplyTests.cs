using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Tests.Explaining;

public class ReplyTests
{
    // The guide's touch cell of PTL-32-423.
    private const string Cell = "01007800001B00000000012B012B11C6320002000101000002940000000000F1";
    private const string CellInWords = "touch cell: 120 labels left, notched, 299 x 299 dots";

    [Fact]
    public void Each_feedback_character_of_the_guide_has_words_of_its_own_and_no_other_byte_has_any()
    {
        var known = Enumerable
            .Range(0, 256)
            .Select(value => (byte)value)
            .Where(value => ReplyWords.OfFeedback(value) is not null)
            .ToArray();
        Assert.Equal("012345678ABCDEFGHIJ", Latin1(known));
        Assert.Distinct(known.Select(ReplyWords.OfFeedback));
        Assert.Equal("1234678ABDEFGHI", Latin1([.. known.Where(ReplyWords.IsError)]));
    }

    [Theory]
    [InlineData("<SOH>A", "NNNNNNNN<CR>", "status: ready")]
    [InlineData("<SOH>A", "YNNYNYNY<CR>", "status: head open, printing a batch, paused, low battery")]
    [InlineData("<SOH>A", "NYYNYNYN<CR>", "status: out of labels, out of ribbon, busy printing, touch cell error")]
    [InlineData("<SOH>A", "NNNNNNN0<CR>", null)]
    [InlineData("<SOH>A", "NNNN<CR>", null)]
    [InlineData("<SOH>A", "NNNNNNNN", null)]
    [InlineData("<SOH>E", "0030<CR>", "labels left in the batch: 30")]
    [InlineData("<SOH>E", "003N<CR>", null)]
    [InlineData("<SOH>E", "30<CR>", null)]
    [InlineData("<SOH>E", "0030", null)]
    [InlineData("<SOH>#", "Version 01.01<CR>", "the version line")]
    [InlineData("<STX>v", "Version 01.01<CR>", "the version line")]
    [InlineData("<STX>v", "Version", null)]
    [InlineData("<STX>V", Cell, CellInWords)]
    [InlineData("<STX>V", "E", null)]
    [InlineData("<STX>t", "E", null)]
    [InlineData("<STX>WG", "A<CR>MEM 1<CR>MEM 9F00<CR>", "images stored: 2; bytes free: 40704")]
    [InlineData("<STX>WG", "A<CR>", null)]
    [InlineData("<STX>WG", "MEM 9G00<CR>", null)]
    [InlineData("<STX>WG", "MEM 9F00", null)]
    [InlineData("<STX>F", "NNNNNNNN<CR>", null)]
    public void Data_is_explained_only_if_it_is_what_the_command_returns(string command, string data, string? words) =>
        Assert.Equal(words, ReplyWords.OfData(VerbOf(command), Bytes(data)));

    [Fact]
    public void A_touch_cell_reads_the_same_in_bytes() =>
        Assert.Equal(CellInWords, ReplyWords.OfData(Verb.SendTouchCell, Convert.FromHexString(Cell)));

    [Theory]
    [InlineData("<STX>G", 'C', 'D', true)]
    [InlineData("<STX>G", 'C', '2', false)]
    [InlineData("<STX>T", 'C', '7', true)]
    [InlineData("<STX>T", 'C', 'D', false)]
    [InlineData("<STX>LE", 'C', 'H', true)]
    [InlineData("<STX>F", '0', '6', true)]
    [InlineData("<STX>F", '0', 'C', false)]
    [InlineData("<STX>c", 'J', '7', true)]
    [InlineData("<STX>t", '0', 'E', true)]
    [InlineData("<STX>V", '0', '7', false)]
    [InlineData("<STX>U01A<CR>", 'I', '0', true)]
    [InlineData("<STX>P0700", '2', '0', true)]
    [InlineData("<STX>S0700", '2', 'I', false)]
    [InlineData("<STX>L", '0', '0', true)]
    [InlineData("<STX>L", '0', '2', false)]
    public void Only_replies_that_depend_on_the_printers_state_may_differ(
        string command,
        char known,
        char other,
        bool mayDiffer
    ) => Assert.Equal(mayDiffer, ReplyShapes.CanAlsoGet(VerbOf(command), (byte)known, (byte)other));

    [Theory]
    [InlineData("<SOH>A", null)]
    [InlineData("<STX>a", null)]
    [InlineData("<STX>A", null)]
    [InlineData("<STX>H", '5')]
    [InlineData("<STX>c", 'J')]
    [InlineData("<STX>G", 'C')]
    [InlineData("<STX>T", 'C')]
    [InlineData("<STX>LE", 'C')]
    [InlineData("<STX>LX", '0')]
    [InlineData("<STX>F", '0')]
    public void A_command_that_works_gets_the_guides_feedback(string command, char? feedback) =>
        Assert.Equal(feedback, (char?)ReplyShapes.OfSuccess(LastOf(command)));

    [Theory]
    [InlineData("<SOH>#", true, 0)]
    [InlineData("<SOH>A", true, 0)]
    [InlineData("<SOH>E", true, 0)]
    [InlineData("<STX>v", true, 0)]
    [InlineData("<STX>t", false, 32)]
    [InlineData("<STX>V", false, 64)]
    [InlineData("<STX>G", false, 0)]
    public void A_reply_is_a_line_or_a_touch_cell_or_neither(string command, bool isLine, int cellLength) =>
        Assert.Equal(
            (isLine, cellLength),
            (ReplyShapes.ReturnsLine(VerbOf(command)), ReplyShapes.TouchCellLength(VerbOf(command)))
        );

    [Theory]
    [InlineData("LOGO<CR>ME", "", true)]
    [InlineData("MEM 1<CR>MEM A000<CR>", "15", true)]
    [InlineData("MEM 1234<CR>MEM A000<CR>", "9 18", true)]
    [InlineData("MEM 123G<CR>LOGOLOGO<CR>MEM 1A000<CR>", "28", false)]
    [InlineData("<CR>MEM A000<CR>", "", false)]
    [InlineData("2222222222222", "", false)]
    public void An_image_that_is_named_like_the_last_line_gives_the_list_a_second_end(
        string bytes,
        string ends,
        bool couldGoOn
    ) =>
        Assert.Equal(
            (ends, couldGoOn),
            (string.Join(' ', ReplyShapes.DirectoryEnds(Bytes(bytes), out var goesOn)), goesOn)
        );

    private static Verb VerbOf(string commands) => LastOf(commands).Verb;

    private static Command LastOf(string commands) =>
        Bytes("<STX>H" + commands).Select(new StreamFollower().Push).OfType<Command>().Last();
}
