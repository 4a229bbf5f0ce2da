using static TlsPcLink.Tests.Support.ImageFiles;

namespace TlsPcLink.Core.Tests.Images;

public class ImageFormatTests
{
    // Three dots by two, with every bit beyond the width set, which must not print.
    private static readonly byte[][] Rows =
    [
        [0b1101_1111],
        [0b1001_1111],
    ];
    private static readonly byte[] Runs = [0xC1, 0b1101_1111, 0x00, 0b1001_1111, 0x00];

    [Theory]
    [InlineData(12)]
    [InlineData(16)]
    [InlineData(40)]
    [InlineData(52)]
    [InlineData(56)]
    [InlineData(64)]
    [InlineData(108)]
    [InlineData(124)]
    public void Every_BMP_header_prints_its_darker_colour(int headerSize)
    {
        Assert.Equal("..#/.##", Drawn(Store('B', "A", Bmp(3, Rows, headerSize))));
        Assert.Equal("##./#..", Drawn(Store('B', "A", Bmp(3, Rows, headerSize, blackFirst: false))));
    }

    [Theory]
    [InlineData('B', false, "..#/.##")]
    [InlineData('B', true, "..#/.##")]
    [InlineData('b', false, ".##/..#")]
    [InlineData('b', true, ".##/..#")]
    public void B_prints_as_a_viewer_shows_it_and_b_upside_down(char format, bool topDown, string picture) =>
        Assert.Equal(picture, Drawn(Store(format, "A", Bmp(3, Rows, topDown: topDown, trailing: 2))));

    [Theory]
    [InlineData(0x000000, "###")]
    [InlineData(0xFFFFFF, "...")]
    public void A_BMP_with_a_palette_of_one_colour_prints_it_if_it_is_dark(int colour, string picture)
    {
        var two = Put(
            Bmp(
                3,
                [
                    [0],
                ]
            ),
            54,
            colour,
            4
        );
        Assert.Equal(picture, Drawn(Store('B', "A", Put(Put([.. two[..58], .. two[62..]], 2, 62, 4), 10, 58, 4))));
    }

    [Theory]
    [InlineData('p', 5, "000000FFFFFF", "..#/.##")]
    [InlineData('P', 5, "000000FFFFFF", ".##/..#")]
    [InlineData('p', 2, "FFFFFF000000", "##./#..")]
    [InlineData('p', 4, "00FF000000FF", "##./#..")]
    [InlineData('p', 0, "000000000000", "..#/.##")]
    [InlineData('p', 3, "FFFFFF000000", "..#/.##")]
    public void A_PCX_prints_its_darker_colour_or_else_its_0_bits(
        char format,
        int version,
        string palette,
        string picture
    ) => Assert.Equal(picture, Drawn(Store(format, "A", Pcx(3, 2, 2, Runs, version, palette: palette))));

    [Fact]
    public void A_PCX_run_may_be_empty_cross_rows_or_overshoot_and_a_PCX_may_have_no_runs()
    {
        Assert.Equal("#.#/#.#", Drawn(Store('p', "A", Pcx(3, 2, 2, [0xC0, 0xFF, 0xC9, 0x40]))));
        Assert.Equal("..#/.##", Drawn(Store('p', "A", Pcx(3, 2, 1, [0xDF, 0x9F], encoding: 0))));
    }

    [Theory]
    [InlineData("8001C1", "##.....#")]
    [InlineData("8001800000FF02", "#......./#......./#.......")]
    [InlineData("8001800000FF00800101", "#......./.......#")]
    [InlineData("5808005901008001F0", "................/........####....")]
    [InlineData("800180590000800101", "#......#")]
    [InlineData("8001805808000000FF01", "#.............../........#.......")]
    [InlineData("8000800181", "......../#......#")]
    [InlineData("8001<CR><LF>C1<LF>", "##.....#")]
    [InlineData("", "")]
    public void Type_U_draws_rows_at_its_cursor(string hex, string picture) =>
        Assert.Equal(picture, Drawn($"<STX>IAUA<CR>{hex}FFFF<CR>"));

    [Fact]
    public void In_8_bit_data_control_bytes_are_data() =>
        Assert.Equal(
            ".......#......#.....#.#.....##.#",
            Drawn("<STX>IBUA<CR><0x80><0x04><SOH><STX><LF><CR><0xFF><0xFF><CR>")
        );

    [Fact]
    public void Hex_is_taken_in_small_letters_and_for_any_format_with_a_warning()
    {
        Assert.Equal("####.#..", Drawn("<STX>IAUA<CR>8001f4ffFF<CR>", "lowercase-hex"));
        Assert.Equal("..#/.##", Drawn($"<STX>IABA<CR>{Convert.ToHexString(Bmp(3, Rows))}<CR>", "undocumented-hex"));
        Assert.Equal("..#/.##", Drawn($"<STX>IApA<CR>{Convert.ToHexString(Pcx(3, 2, 2, Runs))}", "undocumented-hex"));
    }

    [Fact]
    public void A_colour_image_is_read_to_its_end_and_gets_one_2() =>
        Assert.All(
            new[]
            {
                Store('B', "A", Bmp(3, Rows, bits: 2)),
                Store('B', "A", Bmp(3, Rows, bits: 4)),
                Store('B', "A", Bmp(3, Rows, bits: 8)),
                Store('B', "A", Bmp(3, Rows, bits: 16)),
                Store('B', "A", Bmp(3, Rows, bits: 24)),
                Store('B', "A", Bmp(3, Rows, bits: 32)),
                Store('p', "A", Pcx(2, 1, 2, [1, 2, 0x0C, .. new byte[768]], bits: 8)),
                Store('p', "A", Pcx(2, 1, 2, [1, 2], version: 2, bits: 8)),
                Store('p', "A", Pcx(2, 1, 2, [0xC6, 1], bits: 8, planes: 3)),
                Store('p', "A", Pcx(2, 1, 2, [0xC8, 1], planes: 4)),
                Store('p', "A", Pcx(2, 1, 2, [0xC2, 1], bits: 2)),
                Store('p', "A", Pcx(2, 1, 2, [0xC2, 1], bits: 4)),
            },
            job => Bench.Check(job + "<STX>WG", "2MEM A000\r0", "image-not-1-bit")
        );

    [Theory]
    [InlineData(0, 1, 'X', 1)]
    [InlineData(1, 1, 'X', 2)]
    [InlineData(14, 4, 41, 18)]
    [InlineData(10, 4, 20, 18)]
    [InlineData(10, 4, 54, 34)]
    [InlineData(18, 4, 0, 34)]
    [InlineData(22, 4, 0, 34)]
    [InlineData(26, 2, 2, 34)]
    [InlineData(28, 2, 3, 34)]
    [InlineData(30, 4, 1, 34)]
    public void A_BMP_header_that_lies_is_refused_as_soon_as_that_shows(
        int offset,
        int length,
        long value,
        int refusedAt
    ) => Bench.Check(Store('B', "A", Put(Bmp(3, Rows), offset, value, length)[..refusedAt]), "2", "invalid-image");

    [Theory]
    [InlineData(0, 0x0D, 1)]
    [InlineData(1, 1, 2)]
    [InlineData(2, 3, 3)]
    [InlineData(3, 3, 4)]
    [InlineData(4, 9, 12)]
    [InlineData(6, 9, 12)]
    [InlineData(65, 0, 66)]
    [InlineData(65, 5, 66)]
    [InlineData(66, 0, 68)]
    public void So_is_a_PCX_header(int offset, int value, int refusedAt) =>
        Bench.Check(Store('p', "A", Put(Pcx(3, 2, 2, Runs), offset, value, 1)[..refusedAt]), "2", "invalid-image");

    [Fact]
    public void An_8_bit_PCX_without_its_palette_does_not_swallow_the_next_command() =>
        Bench.Check(Store('p', "A", Pcx(2, 1, 2, [1, 2], bits: 8)) + "<STX>n", "20", "invalid-image");

    [Theory]
    [InlineData("81", "2")]
    [InlineData("81FFFF<CR>", "22222")]
    [InlineData("8G", "2")]
    [InlineData("8<CR>", "2")]
    [InlineData("00", "2")]
    [InlineData("80000001", "2")]
    [InlineData("8000000000", "2")]
    [InlineData("5804", "2")]
    [InlineData("FF00", "2")]
    [InlineData("FFFF<LF>", "2")]
    [InlineData("FFFF<STX>n", "20")]
    public void A_byte_that_breaks_type_U_is_an_offending_byte(string hex, string replies) =>
        Assert.Empty(Bench.Check($"<STX>IAUA<CR>{hex}", replies, "invalid-image").Printer.Memory.Images.Images);

    [Fact]
    public void A_header_that_announces_gigabytes_costs_nothing()
    {
        var bench = new Bench();
        var header = Bytes("<STX>a" + Store('B', "A", Put(Bmp(3, Rows), 2, uint.MaxValue, 4)));
        var body = new byte[1_000_000];
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal("1", bench.Send(header) + bench.Send(body) + bench.Wait(2));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, body.Length + 250_000);
    }

    private static string Drawn(string job, string codes = "")
    {
        var image = Assert.Single(Bench.Check(job, "0", codes).Printer.Memory.Images.Images);
        var rows = Enumerable.Range(0, image.Height).Select(_ => new string('.', image.Width).ToCharArray()).ToArray();
        foreach (
            var (band, y, x) in from band in image.Bands
            from y in Enumerable.Range(0, band.Rows)
            from x in Enumerable.Range(0, 8 * band.RowBytes)
            select (band, y, x)
        )
        {
            if ((band.Row(y)[x / 8] & (0x80 >> (x % 8))) != 0)
            {
                rows[band.Y + y][band.X + x] = '#';
            }
        }

        return string.Join('/', rows.Select(row => new string(row)));
    }

    // The file has 70 bytes, and is followed by four commands of two bytes each.
    [Theory]
    [InlineData(70, "00000", "")]
    [InlineData(0, "00000", "bmp-size-field")]
    [InlineData(69, "00000", "bmp-size-field")]
    [InlineData(72, "0000", "")]
    [InlineData(74, "000", "bmp-size-field")]
    [InlineData(75, "020", "bmp-size-field unexpected-byte")]
    [InlineData(200, "1", "bmp-size-field unfinished-command")]
    public void A_BMP_ends_at_its_size_or_after_its_rows_and_a_wrong_size_is_named_first(
        byte size,
        string replies,
        string codes
    )
    {
        var file = Bmp(3, Rows);
        file[2] = size;

        Bench.Check($"{Store('B', "A", file)}<STX>m<STX>m<STX>m<STX>m", replies, codes);
    }

    [Theory]
    [InlineData("DEBM", "")]
    [InlineData("BGRs", "bmp-size-field")]
    public void A_colour_profile_explains_a_larger_size(string colourSpace, string codes)
    {
        var file = Bmp(3, Rows, headerSize: 124, trailing: 40);
        System.Text.Encoding.ASCII.GetBytes(colourSpace).CopyTo(file, 70);
        file[126] = (byte)(file.Length - 40 - 14);
        file[130] = 40;

        Bench.Check(Store('B', "A", file), "0", codes);
    }
}
