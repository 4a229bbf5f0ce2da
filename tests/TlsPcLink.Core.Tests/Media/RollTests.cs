using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Media;

public class RollTests
{
    private const string Unnamed = "01006500001B00000000005F00C31388640001010102010001C90000000000F9";

    [Theory]
    [InlineData("ptl-38", "01007800001B00000000017C032611C6320002000101000002940000000000F1")]
    [InlineData("PTLTB-400-240", "01007800001A000000000030000011C6320002000101000002940000000000F1")]
    [InlineData("1x0.5in", "01007800001B0000000000CB006611C6320002000101000002940000000000F1")]
    [InlineData("25 X 12 mm", "01007800001B0000000000C8006011C6320002000101000002940000000000F1")]
    [InlineData("384x100dots", "01007800001B000000000180006411C6320002000101000002940000000000F1")]
    [InlineData("0.5in", "01007800001A000000000066000011C6320002000101000002940000000000F1")]
    [InlineData("cell:" + Unnamed, Unnamed)]
    public void Each_way_to_name_media_gives_its_touch_cell(string media, string cell) =>
        Bench.Check("<STX>V", cell + "0", setup: On(media));

    [Theory]
    [InlineData("PTL-32", "PTL-32-423", 299)]
    [InlineData("ptl 32 483", "PTL-32-423", 299)]
    [InlineData("PTL-38-423", "PTL-38", 380)]
    [InlineData("PTL38", "PTL-38", 380)]
    [InlineData("PTLTB-240", "PTLTB-400-240", 48)]
    [InlineData("1,5x1in", "1.5x1in", 305)]
    [InlineData("1\" × 0,5\"", "1inx0.5in", 203)]
    [InlineData("1 x 0.5 Inches", "1x0.5in", 203)]
    [InlineData("25,4 mm × 1″", "25.4mmx1in", 203)]
    [InlineData("2,54 cm", "2.54cm", 203)]
    public void Media_is_read_as_people_type_it_and_its_name_reads_back(string typed, string name, int width)
    {
        var stock = On(typed).Stock;

        Assert.Equal((name, width), (stock.Name, stock.Width));
        Assert.Equal(stock.CellWith(1), On(name).Stock.CellWith(1));
    }

    [Theory]
    [InlineData("PTL-99", "Unknown media 'PTL-99'")]
    [InlineData("", "Unknown media")]
    [InlineData("1x1", "needs its unit")]
    [InlineData("10x1,200dots", "Unknown media")]
    [InlineData("PTL-320", "give its size")]
    [InlineData("PTL-32-4", "give its size")]
    [InlineData("1x1x1in", "Unknown media")]
    [InlineData("99999999999in", "Unknown media")]
    [InlineData("385x10dots", "385 dots wide")]
    [InlineData("0in", "0 dots wide")]
    [InlineData("1x0in", "0 dots long")]
    [InlineData("10x8193dots", "8193 dots long")]
    [InlineData("cell:0100", "64 hex digits")]
    [InlineData("cell:0100650000XX00000000005F00C31388640001010102010001C90000000000F9", "64 hex digits")]
    [InlineData("cell:01006500001B0000000000000000000000000000000000000000000000000000", "0 dots wide")]
    public void Media_that_cannot_be_is_refused_with_the_reason(string media, string reason) =>
        Assert.Contains(reason, Assert.Throws<SetupException>(() => On(media)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("-1")]
    [InlineData("65536")]
    [InlineData("many")]
    public void A_count_must_fit_the_touch_cell(string count) =>
        Assert.Throws<SetupException>(() => Roll.ParseCount(count));

    [Fact]
    public void Prints_and_feeds_lower_the_count_and_the_other_bytes_stay() =>
        Bench.Check("<STX>T<STX>F<STX>c<STX>V", $"C0J010063{Unnamed[6..]}0", setup: On("cell:" + Unnamed));

    [Fact]
    public void A_roll_without_a_count_is_back_at_its_first_count_at_once()
    {
        var bench = new Bench();
        Assert.Equal("010001", bench.Send(Print("1", 119) + "<STX>V")[..6]);
        Assert.Equal("0010078", bench.Send("<STX>a<STX>F<STX>V")[..7]);
        Assert.Equal("C", bench.Send("<STX>G"));
    }

    [Fact]
    public void A_roll_with_a_count_runs_out_which_only_the_next_label_finds() =>
        Assert.Equal(
            "1|2",
            Bench
                .Check(
                    $"<STX>H{Print("1", 2)}<SOH>A<STX>G<SOH>A",
                    "500000CNNNNNNNN\r6NYNNNNNN\r",
                    "out-of-labels",
                    new() { Labels = Roll.ParseCount("2") }
                )
                .Printed
        );

    [Theory]
    [InlineData("<STX>P0100<STX>LE", 203)]
    [InlineData("<STX>m<STX>P0254<STX>n<STX>LE", 203)]
    [InlineData("<STX>LE", 1)]
    [InlineData("<STX>L190000601000000A<CR>190000600000000A<CR>E", 233)]
    [InlineData("<STX>O+10<STX>L290000600000020AAA<CR>E", 58)]
    [InlineData("<STX>L490000600500000AAA<CR>E", 102)]
    [InlineData("<STX>L190000609000000A<CR>E", 1218)]
    [InlineData("<STX>T", 203)]
    public void A_continuous_label_has_the_set_length_or_ends_after_its_lowest_field(string job, int height) =>
        Assert.Equal(height, Assert.Single(Bench.Run(job, Bench.Continuous).Labels).Height);

    [Fact]
    public void A_notched_label_ignores_the_set_length_and_makes_no_strip()
    {
        var bench = Bench.Run("<STX>P0100<STX>LE<STX>c");
        Assert.Equal((299, 0), (bench.Labels[0].Height, bench.Cuts.Count));
    }

    [Theory]
    [InlineData("<STX>LE<STX>E0002<STX>G", "1 3")]
    [InlineData("<STX>C<STX>LE<STX>G<STX>F<STX>G", "")]
    [InlineData("<STX>C<STX>LE<STX>G<STX>c<STX>c<STX>G", "2 3")]
    [InlineData("<STX>C<STX>H<STX>LE<SOH>B<STX>G<SOH>C", "1")]
    public void A_strip_ends_at_each_feed_to_the_cut(string job, string cuts) =>
        Assert.Equal(cuts, string.Join(' ', Bench.Run(job, Bench.Continuous).Cuts));

    [Fact]
    public void Taking_the_roll_out_ends_its_strip()
    {
        var bench = Bench.Run("<STX>C<STX>LE", Bench.Continuous);
        bench.Do(new PanelAction.LoadMedia(Stock.Default, null));
        Assert.Equal([1], bench.Cuts);
    }

    private static PrinterSetup On(string media) => new() { Stock = StockCatalog.Find(media, PrinterModel.Default) };

    [Fact]
    public void The_cell_of_a_used_up_roll_refills_unless_a_count_is_given()
    {
        const string Cell = "cell:01000000001B00000000012B012B11C6320002000101000002940000000000F1";
        var setup = new PrinterSetup { Stock = StockCatalog.Find(Cell, PrinterModel.Default) };
        Assert.Equal(119, Bench.Check(Print("001", 121), "00000C", setup: setup).Printer.Hardware.Roll.LabelsLeft);
        Bench.Check("<STX>T", "6", "out-of-labels", setup with { Labels = 0 });
    }
}
