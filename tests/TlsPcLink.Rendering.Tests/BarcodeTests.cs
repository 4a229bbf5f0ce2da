using ZXing;
using ZXing.Common;
using ZXing.OneD;

namespace TlsPcLink.Rendering.Tests;

public class BarcodeTests
{
    private const string Code39Set = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";

    public static IEnumerable<object[]> EveryKind =>
        from type in "abc"
        from rotation in Enumerable.Range(1, 4)
        select new object[] { type, rotation };

    [TheoryWith("zbarimg")]
    [MemberData(nameof(EveryKind))]
    public async Task Zbar_reads_every_symbology_in_every_rotation(char type, int rotation)
    {
        using var folder = new TempFolder();
        var (row, column) = rotation switch
        {
            1 => (70, 20),
            2 => (20, 110),
            3 => (110, 170),
            _ => (170, 70),
        };
        var label = Printed.By($"<STX>L{rotation}{type}00040{row:0000}{column:0000}CODE 39<CR>E", "380x380dots").Labels[
            0
        ];

        // C, O, D, E, space, 3 and 9 have the values 12, 24, 13, 14, 38, 3 and 9.
        // Their sum modulo 43 is 27, which is R.
        var expected = type switch
        {
            'a' => "CODE-39:CODE 39",
            'b' => "CODE-39:CODE 39R",
            _ => "CODE-128:CODE 39",
        };
        Assert.Equal(
            expected + "\n",
            await Programs.OutputAsync("zbarimg", "--quiet", "--nodbus", folder.Write("label.png", label.ToPng()))
        );
    }

    [Fact]
    public void Every_Code_39_character_has_the_bars_that_ZXing_gives_it() =>
        Assert.Equal(Doubled(new Code39Writer().encode(Code39Set)), Bars('a', Code39Set));

    [Fact]
    public void ZXing_accepts_every_check_character() => Assert.All(Code39Set, character =>
        {
            bool[] bars = [.. new bool[20], .. Bars('b', $"Z{character}"), .. new bool[20]];
            var row = new BitArray(bars.Length);
            Enumerable.Range(0, bars.Length).ToList().ForEach(x => row[x] = bars[x]);
            Assert.Equal($"Z{character}", new Code39Reader(usingCheckDigit: true).decodeRow(0, row, null)?.Text);
        });

    [Fact]
    public void Every_Code_128_symbol_has_the_bars_that_ZXing_gives_it_in_subset_B()
    {
        var subsetB = new Dictionary<EncodeHintType, object>
        {
            [EncodeHintType.CODE128_FORCE_CODESET_B] = true,
            [EncodeHintType.MARGIN] = 0,
        };

        // Two characters reach every value of the check symbol, those that no character has included.
        foreach (
            var data in Enumerable
                .Range(32, 96)
                .SelectMany(code => new[] { $"{(char)code}!", $"{(char)code}A" })
                .Append("123456")
        )
        {
            var expected = new Code128Writer().encode(data, BarcodeFormat.CODE_128, 0, 1, subsetB);
            Assert.Equal(Doubled(Enumerable.Range(0, expected.Width).Select(x => expected[x, 0])), Bars('c', data));
        }
    }

    [Fact]
    public void An_asterisk_is_drawn_as_the_start_character_and_adds_nothing_to_the_check()
    {
        var with = Bars('b', "A*B");
        var without = Bars('b', "AB");
        Assert.Equal([.. without[..52], .. without[..26], .. without[52..]], with);
    }

    private static bool[] Doubled(IEnumerable<bool> modules) =>
        [.. modules.SelectMany(module => new[] { module, module })];

    // Turned down the label, where there is room for any length.
    private static bool[] Bars(char type, string data)
    {
        var dots = Printed.DotsOf($"<STX>L2{type}0000100000001{data}<CR>E", "2dots");
        return [.. Enumerable.Range(0, dots.Height).Select(y => dots.Black.Contains((0, y)))];
    }
}
