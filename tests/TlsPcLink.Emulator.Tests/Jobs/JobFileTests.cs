using System.Text;
using CsCheck;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Emulator.Tests.Jobs;

public class JobFileTests
{
    private static readonly string[] Lines =
    [
        "<STX>a",
        "<STX>IAUS",
        "8002FFFF",
        "0000FF0FFFFF",
        "<STX>L",
        "1Y0000000500010S",
        TextAt20 + "10µF; €5 07",
        "+001",
        "Q0002",
        "E",
    ];

    public static IEnumerable<object[]> Forms =>
        from lineEnd in new[] { "\r", "\n", "\r\n", "\n\n", "\r\n \t\r\n" }
        from encoding in new[]
        {
            "1252",
            "utf-8",
            "utf-8+",
            "utf-16",
            "utf-16+",
            "utf-16BE",
            "utf-16BE+",
            "utf-32",
            "utf-32+",
            "utf-32BE",
        }
        select new object[] { lineEnd, encoding };

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_job_gives_the_same_labels_however_it_was_saved(string lineEnd, string encoding)
    {
        var expected = PrinterEmulator.RenderBytes(
            Bytes(string.Join("<CR>", Lines).Replace("€", "<0x80>", StringComparison.Ordinal))
        );
        foreach (
            var (stx, last) in from stx in new[] { "<STX>", "<stx>", "<0X02>", "\u0002" }
            from last in new[] { "", lineEnd }
            select (stx, last)
        )
        {
            var job = Read(
                Encode(string.Join(lineEnd, Lines).Replace("<STX>", stx, StringComparison.Ordinal) + last, encoding)
            );
            var result = PrinterEmulator.RenderBytes(job.Bytes);
            Assert.Equal(("000000C", "S,10µF; €5 07|S,10µF; €5 08"), (result.Replies, result.Labels.Texts()));
            Assert.Equal(expected.Labels[1].ToPng(), result.Labels[1].ToPng());
            Assert.Equal(stx == "\u0002" && !(encoding == "1252" && lineEnd is "\r" or "\r\n"), job.Repairs.Count > 0);
        }
    }

    [Theory]
    [InlineData("; a comment, with Ω\n  <STX>a ; on\n\t<STX>n<STX>m;both", "<STX>a<STX>n<STX>m")]
    [InlineData("<STX>L\nA2 ; or\n+;01\n+ 01  \nE ; print", "<STX>LA2<CR>+;01<CR>+ 01<CR>E")]
    [InlineData("<STX>L\n" + TextAt20 + " a ; b \nX", "<STX>L" + TextAt20 + " a ; b <CR>X")]
    [InlineData("<STX>L<CR>\n" + TextAt20 + "a<CR> ; done\nX", "<STX>L<CR>" + TextAt20 + "a<CR>X")]
    [InlineData("<STX>L\n" + TextAt20 + "<b><0x3C>CR><\n<001", "<STX>L" + TextAt20 + "<b><0x3C>CR><<CR><001<CR>")]
    [InlineData("<STX>U01 ;x", "<STX>U01 ;x<CR>")]
    [InlineData("<STX>L\nD11 ; Datamax\nX", "<STX>LD11<CR>X")]
    [InlineData("<STX>IAUA\n80 01 FF ; a row\nFFFF ; the end", "<STX>IAUA<CR>8001FFFFFF<CR>")]
    [InlineData(
        "<STX>IBUA<CR> ; 8-bit\n<0x80><0x02>\n ;\n<0xFF><0xFF>\n",
        "<STX>IBUA<CR><0x80><0x02> ;<0xFF><0xFF><CR>"
    )]
    [InlineData("<STX>H<STX>L\n<SOH>A ; status\n<SOH>#\n<STX>n ; x", "<STX>H<STX>L<SOH>A<SOH>#<STX>n")]
    [InlineData("<STX>U01e\u0301", "<STX>U01<0xE9><CR>")]
    public void The_notation_has_comments_and_line_ends_only_where_data_cannot_be(string text, string bytes) =>
        Assert.Equal(Bytes(bytes), Read(Encoding.UTF8.GetBytes(text)).Bytes);

    [Theory]
    [InlineData("<STX>L<CR><LF>" + TextAt20 + "A<CR><LF>E<CR><LF>")]
    [InlineData("<STX>L" + TextAt20 + "A<LF>B; c<CR>E")]
    [InlineData("<STX>L" + TextAt20 + "<0xB5><0xC9><CR>E")]
    [InlineData("<STX>IBUA<CR><0x80><0x09><LF><CR><LF><0xC2><0xB5><0x3C>CR><0xFF><0xFF><CR>")]
    [InlineData("<STX>H<STX>IBUA<CR><0x80><0x05><SOH><0xC3><0x80><0xFF><LF><0xFF><0xFF><CR>")]
    [InlineData("<STX>IBBA<CR>GIF<LF><0xC3><0x80><0xFF><STX>U01<LF>")]
    [InlineData("<STX>E00")]
    [InlineData("^XA<LF>^XZ<LF>")]
    [InlineData("")]
    public void A_capture_that_needs_no_repair_is_not_changed(string capture)
    {
        var job = Read(Bytes(capture));
        Assert.Equal((Latin1(Bytes(capture)), 0), (Latin1(job.Bytes), job.Repairs.Count));
    }

    [Theory]
    [InlineData("A", "the last command lacks its CR")]
    [InlineData("A$RE", "the last command lacks its CR, which seems to be written out as text")]
    public void A_capture_that_ends_inside_a_record_says_where_its_CR_may_be(string data, string cause)
    {
        var job = Read(Bytes($"<STX>L{TextAt20}{data}"));
        Assert.StartsWith($"{cause};", Assert.Single(job.Repairs).Problem.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Repairs_never_touch_image_data(string lineEnd)
    {
        byte[] awkward = [0x0A, 0x0D, 0x0A, 0x20, 0x0A, 0x1A];
        foreach (
            var (format, file) in new[]
            {
                (
                    'B',
                    ImageFiles.Bmp(
                        64,
                        [
                            [.. awkward, 0xC2, 0xB5],
                        ],
                        trailing: 0x0D00
                    )
                ),
                ('p', ImageFiles.Pcx(48, 1, 6, awkward)),
            }
        )
        {
            var job = Read([
                .. Bytes($"<STX>IB{format}A{lineEnd}"),
                .. file,
                .. Bytes("<STX>U01"),
                .. "µe\u0301"u8,
                .. Bytes(lineEnd),
            ]);
            Assert.StartsWith(
                Latin1([.. Bytes($"<STX>IB{format}A<CR>"), .. file, .. Bytes("<STX>U01µé<CR>")]),
                Latin1(job.Bytes),
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public void Raw_alters_nothing() =>
        Gen.Byte.Array.ForAll(100, bytes => Assert.Equal(bytes, JobFile.Read("job", bytes, raw: true, null).Bytes));

    [Theory]
    [InlineData("<STX>L\n" + TextAt20 + "5 kΩ", "utf-8", "job:2:19: the printer has no character 'Ω' (U+03A9)")]
    [InlineData("\u0002U01😀\r", "utf-8", "job: offset 4: the printer has no character '😀' (U+1F600)")]
    [InlineData("<STX>U01CAFÉ®", "1252", "if the file is Windows-1252 and means 'É®' here, it is ambiguous")]
    [InlineData("\u0002L<CR>", "1252", "both real control bytes and the notation")]
    [InlineData("<STX>U01Âµ é", "1252", "partly UTF-8")]
    [InlineData("\u0002U01Âµ é\r", "1252", "partly UTF-8")]
    [InlineData("\u0002IBBA\rBM", "utf-16+", "8-bit image are ambiguous")]
    [InlineData("<STX>IBUA\n€", "utf-8", "image data cannot be written as text")]
    [InlineData("<STX>IBBA\n<FILE logo.bmp>", "utf-8", "job:2:1: <FILE> is not allowed here")]
    [InlineData("<STX>IBBA\n<FILE logo.bmp", "utf-8", "<FILE lacks its >")]
    public void What_cannot_be_read_for_certain_is_refused_with_its_cause(string text, string encoding, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<SetupException>(() => Read(Encode(text, encoding))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_file_is_included_from_beside_the_job_and_places_are_lines_and_columns()
    {
        using var folder = new TempFolder();
        folder.Write("jobs/my logo.u", Bytes("<0x80><0x01><LF><0xFF><0xFF>"));
        var job = JobFile.Load(
            folder.Write("jobs/a.job", "<STX>IBUA\r\n<file my logo.u>\r\n\r\n  <STX>E0x"),
            raw: false
        );
        Assert.Equal(Bytes("<STX>IBUA<CR><0x80><0x01><LF><0xFF><0xFF><CR><STX>E0x<CR>"), job.Bytes);
        Assert.Equal(
            ["1:1", "1:6", "2:1", "2:1", "2:17", "4:3", "4:10"],
            new[] { 0, 1, 6, 10, 11, 12, 15 }.Select(offset => job.Locate(offset).ToString())
        );
    }

    [FactWith(Programs.Unix)]
    public void An_endless_file_is_refused() =>
        Assert.Contains(
            "over 64 MiB",
            Assert.Throws<SetupException>(() => JobFile.Load("/dev/zero", raw: false)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_bytes_written_in_the_notation_read_back()
    {
        var piece = Gen.OneOf(
            Gen.Byte.Array[1],
            Gen.OneOf(
                    "<STX>",
                    "<STX>L",
                    "<STX>IBUA<CR>",
                    "<STX>IAUA<CR>",
                    "<CR>",
                    "<0x80>",
                    "80",
                    "FFFF",
                    " ",
                    ";",
                    "<",
                    "LF>",
                    "+",
                    TextAt20
                )
                .Select(Bytes)
        );
        piece
            .Array[0, 25]
            .Select(pieces => pieces.SelectMany(bytes => bytes).ToArray())
            .ForAll(3_000, bytes =>
                Assert.Contains(
                    Latin1(JobFile.FromText(NotationWriter.Write(bytes)).Bytes),
                    new[] { Latin1(bytes), Latin1(bytes) + "\r" }
                )
            );
    }

    private static Job Read(byte[] file) => JobFile.Read("job", file, raw: false, folder: null);

    // A + stands for a byte-order mark.
    private static byte[] Encode(string text, string name)
    {
        var encoding =
            name == "1252"
                ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!
                : Encoding.GetEncoding(name.TrimEnd('+'));
        return [.. name.EndsWith('+') ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
    }

    [Fact]
    public void Each_byte_keeps_its_place_in_the_source_over_runs_and_jumps_of_any_length() =>
        Gen.Select(Gen.Int[-200, 200], Gen.Int[1, 600])
            .Array[1, 150]
            .ForAll(20, runs =>
            {
                var indexes = new List<int> { 100_000 };
                foreach (var (jump, length) in runs)
                {
                    indexes.AddRange(Enumerable.Range(indexes[^1] + jump, length));
                }

                var map = new SourceMap();
                indexes.ForEach(map.Add);
                Assert.Equal(indexes, indexes.Select((_, offset) => map.IndexOf(offset)));
            });
}
