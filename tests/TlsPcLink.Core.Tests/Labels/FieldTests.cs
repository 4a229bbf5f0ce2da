using TlsPcLink.Core.Labels;

namespace TlsPcLink.Core.Tests.Labels;

public class FieldTests
{
    [Theory]
    [InlineData("190000000100010A")]
    [InlineData("190002000100010A")]
    [InlineData("1a0005000100010")]
    [InlineData("1c0005000100010")]
    [InlineData("1a0000000100010A")]
    [InlineData("1a0005000100010a")]
    [InlineData("1b0005000100010A_")]
    [InlineData("1a0005000100010A<LF>")]
    [InlineData("1c0005000100010<0x1F>")]
    [InlineData("1c0005000100010<0x80>")]
    [InlineData("1Y0000000100010")]
    [InlineData("1Y0000000100010NINEBYTES")]
    public void A_record_that_cannot_print_gets_I_and_is_not_stored(string record) =>
        Assert.Empty(Assert.Single(Bench.Check($"<STX>L{record}<CR>E", "0IC", "invalid-field").Labels).Fields);

    [Theory]
    [InlineData("190000100100010", "")]
    [InlineData("190001900100010<0xB5><0x80>", "")]
    [InlineData("1a0000100100010 $%+-./09AZ", "")]
    [InlineData("1c0000100100010 ~<0x7F>", "")]
    [InlineData("1Y0099900100010EIGHT678", "")]
    [InlineData("191000600100010A", "unused-header-bytes")]
    [InlineData("190Z00600100010A", "unused-header-bytes")]
    [InlineData("2Y0000000100010S", "image-rotated")]
    [InlineData("1a0005000100010A*B", "code39-asterisk")]
    [InlineData("1b0005000100010*", "code39-asterisk")]
    [InlineData(TextAt20 + "<0xC2><0xB5>F", "utf8-text")]
    [InlineData(TextAt20 + "A<STX>G", "control-byte")]
    [InlineData(TextAt20 + "<0x81>", "control-byte")]
    [InlineData(TextAt20 + "A<LF>B", "line-feed")]
    public void Any_other_record_is_stored_with_a_warning_where_due(string record, string codes) =>
        Bench.Check($"<STX>L{record}<CR>X", "000", codes);

    [Theory]
    [InlineData(255, 'x', "0", "")]
    [InlineData(256, 'x', "I", "invalid-field")]
    [InlineData(300, '\n', "I", "invalid-field")]
    public void Data_may_have_255_bytes(int length, char filler, string reply, string codes) =>
        Bench.Check($"<STX>L{TextAt20}{new string(filler, length)}<CR>X", $"0{reply}0", codes);

    [Fact]
    public void A_format_holds_a_thousand_fields() =>
        Assert.Equal(
            1000,
            Bench
                .Check(
                    $"<STX>L{string.Concat(Enumerable.Repeat(TextAt20 + "A<CR>", 1001))}E",
                    new string('0', 1001) + "IC",
                    "invalid-field"
                )
                .Labels[0]
                .Fields.Length
        );

    [Fact]
    public void A_print_looks_for_its_images_only_then() =>
        Assert.Equal(
            "S",
            Bench
                .Check(
                    $"<STX>L1Y0000000000000S<CR>E{Square}<STX>G<STX>Q<STX>G",
                    "00H0C0H",
                    "image-missing image-missing"
                )
                .Printed
        );

    [Theory]
    [InlineData("<STX>U01new<CR>", "0", "new,AB1")]
    [InlineData("<STX>U02Z-9<CR>", "0", "old,Z-9")]
    [InlineData("<STX>U01a<STX>c<CR>", "0", "a\u0002c,AB1")]
    [InlineData("<STX>U01no<CR>", "I", "old,AB1")]
    [InlineData("<STX>U01long<CR>", "I", "old,AB1")]
    [InlineData("<STX>U02ab1<CR>", "I", "old,AB1")]
    [InlineData("<STX>U03new<CR>", "I", "old,AB1")]
    [InlineData("<STX>U00new<CR>", "I", "old,AB1")]
    public void Replacement_needs_valid_data_of_the_same_length(string command, string reply, string printed)
    {
        var bench = Bench.Run($"<STX>L{TextAt20}old<CR>190002000100010X<CR>1a0005000500010AB1<CR>E{command}<STX>G");
        Assert.Equal(($"00I0C{reply}C", $"old,AB1|{printed}"), (bench.Replies, bench.Printed));
    }

    [Fact]
    public void Replacement_needs_a_format() => Bench.Check("<STX>U01A<CR>", "I", "invalid-replacement");

    [Fact]
    public void Replacement_keeps_the_warnings_about_the_header_and_drops_those_about_the_old_data()
    {
        var labels = Bench
            .Run(
                $"{Square}<STX>L191000600100010<0x07><CR>2Y0000000000000S<CR>1a0005000500010A<CR>+#01<CR>"
                    + "E<STX>U01A<CR><STX>U02S<CR><STX>U031<CR><STX>G"
            )
            .Labels;
        Assert.Equal(
            [
                "unused-header-bytes control-byte image-rotated fill-not-in-barcode nothing-to-step",
                "unused-header-bytes image-rotated fill-not-in-barcode",
            ],
            labels.Select(label =>
                string.Join(' ', label.Fields.SelectMany(field => field.Warnings).Select(warning => warning.Code))
            )
        );
    }

    [Fact]
    public void An_attribute_holds_for_the_following_fields_and_each_format_starts_with_XOR()
    {
        var bench = Bench.Run(
            $"<STX>L@A2<CR>@A3<CR>@A4<CR>A0<CR>@A5<CR>@A1<CR>@A5<CR>E<STX>L@E".Replace(
                "@",
                TextAt20 + "A<CR>",
                StringComparison.Ordinal
            )
        );
        Assert.Equal("000000220000" + "00C00C", bench.Replies);
        Assert.Equal(
            [1, 2, 3, 3, 5, 1, 1],
            bench.Labels.SelectMany(label => label.Fields).Select(field => (int)field.Source.Placement.Attribute)
        );
    }

    [Theory]
    [InlineData("<STX>L190000601000050HHH", 102, 203, 48, 30)]
    [InlineData("<STX>L290000601000050HHH", 72, 203, 30, 48)]
    [InlineData("<STX>L390000601000050HHH", 54, 173, 48, 30)]
    [InlineData("<STX>L490000601000050HHH", 102, 155, 30, 48)]
    [InlineData("<STX>L1a0005000000000AB", 0, 0, 102, 102)]
    [InlineData("<STX>L1b0005000000000AB", 0, 0, 128, 102)]
    [InlineData("<STX>L1c00050000000001234", 0, 0, 158, 102)]
    [InlineData("<STX>m<STX>L1c0012702540127A", 102, 203, 92, 102)]
    [InlineData(Square + "<STX>L3Y0000000100010S", 20, 20, 16, 16)]
    [InlineData("<STX>LC0050<CR>190000600000050H", 204, 0, 16, 30)]
    [InlineData("<STX>LC0090<CR>C0010<CR>R0090<CR>R0010<CR>190000600050000H", 20, -10, 16, 30)]
    [InlineData("<STX>m<STX>LC0254<CR>R0127<CR>190000602540000H", 203, 101, 16, 30)]
    [InlineData("<STX>O+99<STX>o-05<STX>L190000600000000H", -5, 99, 16, 30)]
    public void A_field_covers_the_box_that_the_protocol_gives(string job, int x, int y, int width, int height) =>
        Assert.Equal(new Box(x, y, width, height), Bench.Run(job + "<CR>E").Labels[0].Fields[0].Box);

    [Fact]
    public void A_stored_field_keeps_its_unit_but_follows_later_shifts() =>
        Assert.Equal(
            new Box(21, 22, 16, 30),
            Bench.Run($"<STX>L{TextAt20}H<CR>X<STX>m<STX>o+01<STX>O+02<STX>G").Labels[0].Fields[0].Box
        );

    [Fact]
    public void The_model_can_turn_the_row_offset_down() =>
        Assert.Equal(
            40,
            Bench
                .Run($"<STX>LR0010<CR>{TextAt20}H<CR>E", new() { Model = new() { RowOffsetMovesUp = false } })
                .Labels[0]
                .Fields[0]
                .Y
        );

    [Fact]
    public void Cell_widths_follow_from_the_point_sizes()
    {
        int[] points = [4, 5, 6, 7, 9, 10, 11, 13, 14, 17, 20, 23, 26, 28, 36, 45, 51, 56, 72];
        Assert.Equal(
            points.Select(size => size == 4 ? 7 : (int)(0.6 * size * 203 / 72)),
            PrinterModel.Default.Fonts.Select(cell => cell.Width)
        );
    }

    [Fact]
    public void Boxes_meet_and_hold_each_other()
    {
        var box = new Box(0, 0, 10, 10);
        Assert.Equal(
            (new Box(5, 0, 5, 3), 15),
            (box.Intersect(new(5, -2, 9, 5)), box.Intersect(new(5, -2, 9, 5)).Area)
        );
        Assert.Equal(
            [false, true, true],
            new Box[] { box, new(10, 0, 1, 1), new(0, 10, 1, 1) }.Select(other => box.Intersect(other).IsEmpty)
        );
        Assert.Equal(
            [true, false, false, false, false],
            new Box[] { box, box with { X = -1 }, box with { Y = -1 }, box with { X = 1 }, box with { Y = 1 } }.Select(
                box.Contains
            )
        );
    }

    [Fact]
    public void Each_field_type_has_a_name_and_each_barcode_a_quiet_zone()
    {
        Assert.Equal(
            ["text", "Code 39", "Code 39 with check character", "Code 128", "image"],
            "9abcY".Select(type => RecordHeader.Read(Bytes($"1{type}0000000000000")).TypeName)
        );
        var model = new PrinterModel { Code128ModuleDots = 3 };
        Assert.Equal(
            (20, 30),
            (Barcodes.QuietZone(FieldType.Code39, model), Barcodes.QuietZone(FieldType.Code128, model))
        );
    }

    [Fact]
    public void A_label_keeps_the_first_refused_lines_of_its_format()
    {
        var noise = string.Concat(Enumerable.Repeat("D11<CR>", 30));
        var bench = Bench.Run($"<STX>P9999<STX>L1a0004000100010low<CR>{noise}E<STX>P9999<STX>G{Print("A")}");

        Assert.Equal([20, 20, 0], bench.Labels.Select(label => label.Refused.Length));
        Assert.Equal([31, 31, 0], bench.Labels.Select(label => label.RefusedCount));
        Assert.Equal(
            ["invalid-field", "datamax-command"],
            bench.Labels[1].Refused.Select(line => line.Error.Code).Distinct()
        );
    }
}
