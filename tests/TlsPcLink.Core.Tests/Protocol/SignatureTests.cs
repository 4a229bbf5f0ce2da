using System.Text;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Tests.Protocol;

/// <summary>Ordinary mistakes get one error that names them, however their bytes arrive.</summary>
public class SignatureTests
{
    private const string Job = "\u0002L\r190000600100010Text\rE\r";
    private const string DriverStart = "\u0002n\r\u0002M0500\r\u0002O0220\r\u0002d\r\u0002c0000\r";

    public static TheoryData<string, string> Mistakes
    {
        get
        {
            var data = new TheoryData<string, string>();
            foreach (var encoding in new[] { Encoding.Unicode, Encoding.BigEndianUnicode })
            {
                foreach (var start in new[] { "", "\uFEFF", "\r\n", "\u0001A" })
                {
                    Add(Encoding.Latin1.GetString(encoding.GetBytes(start + Job)), "UTF-16.*writeChars");
                }
            }

            Add($"\u00FF\u00FD\u0003\u00FF\u00FB\u0018\u00FF\u00FD\u0001{Job}", "Telnet.*raw mode");
            Add($"\u00FF\u00FE\u0001\u00FF\u00FB\u001F{Job}", "Telnet.*raw mode");
            Add(Job.Replace("\r", "\r\0", StringComparison.Ordinal), "<CR> is followed by NUL.*Telnet");
            Add("\u0002L190000600100010A\r\0190000600500010B\r\0E\r\0", "<CR> is followed by NUL");
            Add("\nN\nq812\nQ1218,26\nA50,0,0,1,1,1,N,\"Example\"\nP1\n", "EPL");
            Add("I8,A,001\r\n\r\nQ203,024\r\nN\r\nP1\r\n", "EPL");
            Add("Q203,024\r\nq831\r\nP1\r\n", "EPL");
            Add("SIZE 50 mm,25 mm\r\nGAP 2 mm,0\r\nCLS\r\nQRCODE 1,1\r\nPRINT 1\r\n", "TSPL");
            Add("\e@\ea\u0001Total\n\ed\u0002\u001DV\0", "ESC/POS");
            Add("$02L$R190000600100010Text$RE$R", "PLC's escape.*0x02");
            Add("\u0002L$R190000600100010Text$RE$R", "PLC's escape");
            Add("\u0002L190000600100010Text$0DE$0D", "PLC's escape");
            Add("\u0002L<CR>190000600100010Text<CR>E", "CR is written out as text.*0x0D");
            Add("\u0002L\\r190000600100010Text\\rE", "CR is written out as text");
            Add("\u0002L190000600100010Text<CR>E", "CR is written out as text");
            Add("\u0002L190000600100010Text\\x0DE", "CR is written out as text");
            Add("^BL^M190000600100010Text^ME", @"STX is written out as the text \^B");
            Add("\u0002L190000600100010A1\r+001\rX^02\r\u0002G", "counter's command stands outside.*before E or X");
            Add("\u0002L190000600100010A1\rX<001\r\u0002G", "counter's command stands outside");
            Add("\u0010CT~~CD,~CC^~CT~\r\n^XA~TA000^XZ\r\n", "ZPL");
            Add("CT~~CD,~CC^~CT~\r\n^XA~TA000^XZ\r\n", "ZPL");
            Add("\eE\e&l0OHello\f", "PCL");
            Add("\e%-12345X@PJL\r\n", "PCL");
            Add($"{Job}\0", "NUL.*C string");
            Add("\u0002LX\u0002G3", "<STX>G, which takes no number.*<STX>Ennnn");
            Add("\u0002L190000600100010A\re\r", "mean the command E, send the capital");
            Add("\u0002L \r190000600100010A\rE", "a blank stands.*leave the blank out");
            Add("\u0002L190000600100010A\rE \r", "a blank stands.*leave the blank out");
            Add("\u0002l\r", "mean the command L, send the capital");
            Add("\u0002L\r1911A1800100010Text\r1911S0000500010P010P010More\rD11\rE\r", "A18 or S00.*1900006");
            Add($"{DriverStart}\u0002L\rD11\rH10\r1911A1800100010Text\rQ0001\rE\r", "Datamax.*text-only driver");
            Add(
                "\u0002IDPgfx0\r\n\u0005\u0001\u0001\0\r\u0002L\r1Y1100000100010gfx0\rE\r\u0002xDGgfx0\r",
                "image is sent as in Datamax"
            );
            Add("\u0002IAFlogo\r8001FF\rFFFF\r", "image is sent as in Datamax.*tlspclink image");
            return data;

            void Add(string bytes, string cause) => data.Add(Notation.Write(Encoding.Latin1.GetBytes(bytes)), cause);
        }
    }

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void The_first_error_names_the_mistake_and_the_others_follow_from_it(string job, string cause)
    {
        var found = Bench.Run(job).Diagnostics;
        var slow = new Bench();
        foreach (var value in Bytes($"<STX>a{job}"))
        {
            slow.Send($"<0x{value:X2}>");
        }

        slow.Wait(2);

        var error = Assert.Single(found, one => one is { Severity: Severity.Error, Follows: null });
        Assert.Matches(cause, error.ToString());
        Assert.Equal(error.ToString(), slow.Diagnostics.First(one => one.Severity == Severity.Error).ToString());
    }

    [Theory]
    [InlineData("Send this<CR>")]
    [InlineData("N")]
    [InlineData("<STX>a<0x00><STX>L<CR>X")]
    [InlineData("<0x00><0x00><0x00>")]
    [InlineData("<STX>L1900A0x00100010A<CR>X")]
    [InlineData("$5<CR>")]
    public void Other_bytes_keep_the_plain_message(string job) =>
        Assert.Matches("stands where|the printer needs", Assert.Single(Bench.Run(job).Diagnostics).Message);

    [Fact]
    public void The_bytes_of_UTF_16_are_not_taken_for_Telnet() =>
        Assert.DoesNotContain(Bench.Run(Notation.Write(Encoding.Unicode.GetBytes(Job))).Diagnostics, found =>
            found.Message.Contains("Telnet", StringComparison.Ordinal)
        );

    [Fact]
    public void After_a_whole_label_an_error_has_its_own_cause_again()
    {
        var found = Bench.Run("<STX>M0500<CR><STX>LE<STX>L?<CR>X").Diagnostics;

        Assert.Equal([null, null], found.Select(one => one.Follows));
    }
}
