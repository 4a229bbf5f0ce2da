using System.Text;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Emulator.Tests.Jobs;

public sealed class SpellingTests : IDisposable
{
    private const string Rack = "<STX>L<CR>190000600100010Rack 7<CR>E";

    // An odd length, rows that repeat, blanks at a row's end, and a last row whose text looks like hex.
    private static readonly byte[] Awkward = Bytes(
        $"<STX>IBUA<CR><0x80><0x40>{string.Concat(Enumerable.Repeat("<0xF0>", 64))}<0xFF><0xFF><CR><STX>L{TextAt20}-|a|; <0xB5>{new string(' ', 20)}>x<<CR>X<STX>E0010 12"
    );

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(@"\x02L\r190000600100010Rack 7\rE", "string escapes")]
    [InlineData(@"\002L\015190000600100010Rack\0407\015E", "string escapes")]
    [InlineData(@"\0002L\0015190000600100010Rack 7\0015E", "string escapes")]
    [InlineData(@"\u0002L\u000D190000600100010Rack\u{20}7\U0000000dE", "string escapes")]
    [InlineData(@"\x0002L\x000D190000600100010Rack 7\rE", "string escapes")]
    [InlineData(
        @"\x02L\x0d190000600100010Rack 7\x0dE",
        @"string escapes, with two digits after \x as in Python; C and C# would read on in \x0d1"
    )]
    [InlineData("# mine\n\\2L\\r\n1900006\\\n00100010Rack 7\\r  \nE\n", "string escapes")]
    [InlineData("job = (b\"\\x02L\\r\"  # it's open\n  b'190000600100010Rack 7\\r' + \\\n b\"E\")\n", "string escapes")]
    [InlineData("port.Write(\"\\u0002L\\r\");\nport.Write(\"190000600100010Rack 7\\rE\"u8);", "string escapes")]
    [InlineData(@"printf '\002L\r190000600100010Rack 7\rE' >/dev/ttyUSB0", "string escapes")]
    [InlineData(@"port.write(`\x02L\r190000600100010Rack 7\rE`);", "string escapes")]
    [InlineData("echo -ne '\\002L\\r'\necho -ne \"190000600100010Rack 7\\rE\"", "string escapes")]
    [InlineData(
        "> 2026/12/21 12:00:00.000123  length=3 from=0 to=2\n 02 4c 0d\n< 2026/12/21 12:00:00.000456  length=1 from=0 to=0\n 30\n> 2026/12/21 12:00:01.000123  length=23 from=3 to=25\n 31 39 30 30 30 30 36 30 30 31 30 30 30 31 30 52 61 63 6b 20 37 0d 45\n",
        "a hex dump"
    )]
    [InlineData("[STX]L[CR]\r\n190000600100010Rack 7[cr]\r\nE\r\n", "names in square brackets")]
    [InlineData("{02}L{0D}190000600100010Rack 7{0d}E", "hex values in curly brackets")]
    [InlineData("<02h>L<CR>190000600100010Rack 7<$0D>E", "hex values in angle brackets")]
    [InlineData("[02][4C][0D]190000600100010[52][61]ck[20]7[0x0D]E", "hex values in square brackets")]
    [InlineData("^BL^M190000600100010Rack 7^ME", "caret notation")]
    [InlineData("␂L␍190000600100010Rack␠7␍\nE", "control pictures")]
    [InlineData("024c0d3139303030303630303130303031305261\n636b20370d45", "a hex dump")]
    [InlineData("02-4C-0D-31-39-30-30-30-30-36-30-30-31-30-30-30-31-30-52-61-63-6B-20-37-0D-45", "a hex dump")]
    [InlineData(
        "byte[] job = {\n 0x02, 0x4C, 0xD, // open (it)\n 0x31,0x39,0x30,0x30,0x30,0x30,0x36,0x30,0x30,0x31,0x30,0x30,0x30,0x31,0x30,\n0x52,0x61,0x63,0x6B,0x20,0x37,0x0D,0x45\n};\nint length = 26;",
        "a hex dump"
    )]
    [InlineData(
        "[2, 76, 13, 49, 57, 48, 48, 48, 48, 54, 48, 48, 49, 48, 48, 48, 49, 48, 82, 97, 99, 107, 32, 55, 13, 69]",
        "a list of decimal bytes"
    )]
    [InlineData(
        "00000000: 024c 0d31 3930 3030 3036 3030 3130 3030  .L.1900006001000\n00000010: 3130 5261 636b 2037 0d45                 10Rack 7.E\n",
        "a hex dump"
    )]
    [InlineData(
        "   Label: job\n\n          Offset Bytes   Ascii\n                 00 01 02 03\n          ------ ----- -----\n0000000000000000 02 4C 0D 31 39 30 30 30 30 36 30 30 31 30 30 30 ␂L␍1900006001000\n0000000000000010 31 30 52 61 63 6B 20 37 0D 45                   10Rack 7␍E",
        "a hex dump"
    )]
    [InlineData(
        "[12:00:01.250] TX: 02 4C 0D\n[12:00:01.300] RX: 30\n[12:00:02.000] TX: 31 39 30 30 30 30 36 30 30 31 30 30 30 31 30 52 61 63 6B 20 37 0D 45",
        "a hex dump"
    )]
    [InlineData(
        "[21/12/2026 10:00:00] Written data (COM3)\n  02 4c 0d   .L.\n[21/12/2026 10:00:00] Read data (COM3)\n  30   0\n[21/12/2026 10:00:01] Written data (COM3)\n  31 39 30 30 30 30 36 30 30 31 30 30 30 31 30 52   190000600100010R\n  61 63 6b 20 37 0d 45   ack 7.E",
        "a hex dump"
    )]
    public void Each_spelling_gives_the_same_bytes_and_is_named(string text, string spelling)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode })
        {
            var job = JobFile.Read("job", [.. encoding.Preamble, .. encoding.GetBytes(text)], raw: false, folder: null);

            Assert.Equal((Latin1(Bytes(Rack)), spelling), (Latin1(job.Bytes), job.Spelling));
        }
    }

    [TheoryWith("xxd", "hexdump", "od")]
    [InlineData("xxd")]
    [InlineData("xxd -g1 -u -c 8")]
    [InlineData("xxd -a -c 32")]
    [InlineData("xxd -p")]
    [InlineData("xxd -e")]
    [InlineData("xxd -i")]
    [InlineData("hexdump")]
    [InlineData("hexdump -C")]
    [InlineData("hexdump -x")]
    [InlineData("hexdump -c")]
    [InlineData("od")]
    [InlineData("od -b")]
    [InlineData("od -c")]
    [InlineData("od -x")]
    [InlineData("od -tx4")]
    [InlineData("od -tx1")]
    [InlineData("od -Ad -tu1")]
    [InlineData("od -Ax -tx1z")]
    [InlineData("od -An -v -tx1")]
    public async Task A_dump_by_each_tool_reads_back(string tool)
    {
        var words = tool.Split(' ');
        var dump = await Programs.OutputAsync(words[0], [.. words[1..], folder.Write("job", Awkward)]);

        Assert.Equal(Awkward, Read(dump).Bytes);
    }

    [Theory]
    [InlineData(
        "[STX]L\n190000600100010Port [12] [CAN] [7] ^B {02}\nE",
        "<STX>L190000600100010Port [12] [CAN] [7] ^B {02}<CR>E"
    )]
    [InlineData(@"[STX]L190000600100010C:\readme[CR]", @"<STX>L190000600100010C:\readme<CR>")]
    [InlineData(
        @"\x02L190000600100010a\\r \d [CR] \xB5\u20ACµ\r",
        @"<STX>L190000600100010a\r \d [CR] <0xB5><0x80><0xB5><CR>"
    )]
    [InlineData(@"\x02L190000600100010A\nE", "<STX>L190000600100010A<LF>E")]
    [InlineData("^BL^01^M190000600100010A^B M-5^M", "<STX>L^01<CR>190000600100010A^B M-5<CR>")]
    [InlineData("^BIBUA^MM-^@^AM-pM-^?M-^?^M", "<STX>IBUA<CR><0x80><0x01><0xF0><0xFF><0xFF><CR>")]
    [InlineData(@"printf '\002L190000600100010$5, 5%%\r'", "<STX>L190000600100010$5, 5%<CR>")]
    [InlineData("w(\"\\x02L190000600100010$5, 5%% {0}\\r\")", "<STX>L190000600100010$5, 5%% {0}<CR>")]
    [InlineData("0000: 02 61 3c 53 54 58 3e 4c  .a<STX>L", "<STX>a<0x3C>STX>L")]
    [InlineData("0000: 02 61 22 5e 42 4c  .a\"^BL", "<STX>a\"^BL")]
    [InlineData("0000: 02 61 7b 32 2c 37 36  .a{2,76", "<STX>a{2,76")]
    [InlineData("<STX>IAUA\n0241", "<STX>IAUA<CR>0241<CR>")]
    [InlineData("{ 0x02, 0x4C, 13, 0x45 }", "<STX>L<CR>E")]
    [InlineData("02 61 02 76", "<STX>a<STX>v")]
    [InlineData("02 45 30 30\n31 30  10", "<STX>E0010")]
    public void What_only_looks_like_a_token_stays_text(string text, string bytes) =>
        Assert.Equal(Latin1(Bytes(bytes)), Latin1(Read(text).Bytes));

    [Theory]
    [InlineData("^XA^BY2^B3N^FD1^FS^XZ")]
    [InlineData("^BY2^XZ")]
    [InlineData("190000600100010\\x02 [STX]\rE")]
    [InlineData("190000600100010[STX]L\rE")]
    [InlineData("2 apples")]
    [InlineData("12 34 56")]
    [InlineData("<STX>L190000600100010\\x02[STX]<CR>E")]
    [InlineData("\u0002L190000600100010\\x02[STX]\rE")]
    [InlineData("")]
    public void Files_that_were_read_before_keep_their_meaning(string text)
    {
        var job = Read(text);

        Assert.Equal((null, Latin1(Bytes(text))), (job.Spelling, Latin1(job.Bytes)));
    }

    [Theory]
    [InlineData(@"[STX]L\r190000600100010A\rE", "job:1:7: .*names in square brackets or.* string escapes")]
    [InlineData(@"\x02a[STX]L", "string escapes or.* square brackets")]
    [InlineData(@"\x02L190000600100010A<CR>E", "string escapes or.* angle brackets")]
    [InlineData("[2]L[13]", "0x13 in hex or as CR in decimal")]
    [InlineData("[STX]L190000600100010Bay [A1][CR]E", "as text or as the byte 0xA1")]
    [InlineData("[STX]L[CR]\n190000600100010Ra\nck[CR]E", "job:2:18: .*as a CR or as a wrapped line")]
    [InlineData("{ 0x02, 0x55, 0x30, 0x31, 65, 66, 0x0D }", "a hex dump or as a list of hex and decimal bytes")]
    [InlineData("2, 76", "a hex dump or as a list of decimal bytes")]
    [InlineData("0000: 02 4c 31 39\n0008: 30 30", "job:2:.*offset does not follow")]
    [InlineData("0000: 02 4c 31 39  .L19\n0004: 30 30  zz", "job:2:.*text differs")]
    [InlineData("02 4c 31\n39 3g", "job:2:.*not one")]
    [InlineData("0000000 002 114 015\n        002   L  \\r\n0000003", "job:2:.*starts as a dump, but")]
    [InlineData("0000 02 61 02 61\n*", "ends in \\*")]
    [InlineData("w([2, 97])\nw([2, 84])", "second list")]
    [InlineData("\"\\x02L190000600100010\" + name + \"\\rE\"", "job:1:26: there is code")]
    [InlineData("f\"\\x02L190000600100010{name}\\rE\"", "fills in")]
    [InlineData("printf \"\\002L190000600100010$NAME\\rE\"", "fills in")]
    [InlineData(@"printf '\002L190000600100010%s\rE' 'A'", "fills in")]
    [InlineData("string.Format(\"\\x02L190000600100010{0}\\rE\", \"A\")", "fills in")]
    [InlineData(@"`\x02L190000600100010${name}\rE`", "fills in")]
    [InlineData("port.WriteLine(\"\\x02L\");\nport.WriteLine(\"E\");", "job:2:1: .*adds a line end")]
    [InlineData("s = Serial('COM3')\ns.write(b'\\x02LE')", "job:2:11: .*string escapes.*copy only the job")]
    [InlineData("[12:00:01] TX: [STX]L[CR]", "square brackets.*copy only the job")]
    [InlineData(@"\\x02L\\rE", "backslashes are doubled")]
    [InlineData("%PDF-1.4", "is a PDF")]
    [InlineData("@\"\\x02T\"", "is raw")]
    [InlineData("'\\x02T", "no end")]
    [InlineData(@"\x02L190000600100010\u03A9", "no character 'Ω'")]
    [InlineData(@"\x02L190000600100010\uD800", "not a character")]
    public void What_cannot_be_read_in_just_one_way_is_refused(string text, string message) =>
        Assert.Matches(message, Assert.Throws<SetupException>(() => Read(text)).Message);

    [Theory]
    [InlineData("0000000 02 61 02 61\n*\nFFFFFF0\n", 0)]
    [InlineData(@"\x02a", 500_000)]
    [InlineData("02 61 ", 400_000)]
    public void A_spelled_job_and_the_repeats_of_a_dump_are_limited(string text, int more) =>
        Assert.Contains(
            "2 MiB",
            Assert.Throws<SetupException>(() => Read(string.Concat(Enumerable.Repeat(text, 1 + more)))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Places_and_the_options_line_are_those_of_the_text()
    {
        var job = Read("; options: --media 1x0.5\"\n02 4C\n44 31");

        Assert.Equal(("job:3:4", "1x0.5\""), (job.At(3), job.Media?.Name));
    }

    private static Job Read(string text) => JobFile.Read("job", Encoding.UTF8.GetBytes(text), raw: false, folder: null);
}
