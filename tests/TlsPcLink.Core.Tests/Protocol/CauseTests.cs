namespace TlsPcLink.Core.Tests.Protocol;

/// <summary>The first diagnostic names the real cause, and what only follows from it is marked.</summary>
public class CauseTests
{
    private const string Png = "<0x89>PNG<CR><LF><0x1A><LF><0x00><STX>G<SOH>A<STX>!<CR><STX>L<0xFE><CR>?<CR>X<0xAE>";

    [Theory]
    [InlineData(
        "<STX>c0000<CR><STX>V0<CR><STX>KI7<CR>",
        "datamax-command (datamax-command) (datamax-command)",
        "has a parameter"
    )]
    [InlineData(
        "<STX>SG<CR><STX>WF<CR><STX>xAG<CR><STX>IDP",
        "datamax-command (datamax-command) (datamax-command) (datamax-command)",
        "as in Datamax"
    )]
    [InlineData("<STX>c<CR>0000", "unexpected-byte", "single byte 0x02")]
    [InlineData("~L<CR>D11<CR>E", "datamax-command (unexpected-byte) (unexpected-byte)", "'~' stands for STX")]
    [InlineData("~O0220<STX>m~", "datamax-command datamax-command", "'~' stands for STX")]
    [InlineData("~CT~~CD,<CR>^XA", "zebra-command (zebra-command)", "Zebra")]
    [InlineData(
        "<0x3C>STX>L<CR>190000600100010A<CR>E<STX>G",
        "unexpected-byte (unexpected-byte) (unexpected-byte) (no-format)",
        "written out as text; send STX as the single byte 0x02"
    )]
    [InlineData(@"\x02L", "unexpected-byte", "written out as text; send STX as the single byte 0x02")]
    [InlineData(
        $"<STX>IBBA<CR>{Png}<STX>L1Y0000000100010A<CR>E",
        "invalid-image (unexpected-byte) (unexpected-byte) (no-format) (immediate-disabled) (unexpected-byte) (unexpected-byte) (unexpected-byte) (unexpected-byte) (image-missing)",
        "PNG file.*tlspclink image"
    )]
    [InlineData(
        "<STX>IBpA<CR><0xFF><0xD8><STX>LD11<CR>1Y0000000100010B<CR>E",
        "invalid-image datamax-command image-missing",
        "JPEG"
    )]
    [InlineData("<STX>IBUA<CR><0xFF><0xD8>", "invalid-image", "JPEG")]
    [InlineData("<STX>IAUA<CR>474946<CR>3839<CR>", "invalid-image (unexpected-byte)", "GIF")]
    [InlineData("<STX>IAUA<CR>GIF89a", "invalid-image", "GIF")]
    [InlineData("<STX>IAUA<CR>FFFF00", "invalid-image", "padding")]
    [InlineData(
        $"{Square}<0x00><0x00><CR><0x1A>",
        "unexpected-byte (unexpected-byte)",
        "padding follows its end.*first 10 bytes"
    )]
    [InlineData(
        "<STX>L1a0004000100010low<CR>+001<CR>X<STX>U01LOW<CR>",
        "invalid-field (no-field-to-step) (invalid-replacement)",
        "Code 39"
    )]
    [InlineData(
        "<STX>L<STX>G<CR><STX>G<CR>X<STX>L<STX>G<CR>X",
        "unexpected-byte (unexpected-byte) unexpected-byte",
        "inside a label format"
    )]
    [InlineData(
        "<STX>LD11<CR>H10<CR>+001<CR>X<STX>P9999<STX>P9999",
        "datamax-command datamax-command no-field-to-step out-of-range out-of-range",
        "Datamax"
    )]
    public void The_cause_is_named_and_its_followers_are_in_brackets(string job, string codes, string first)
    {
        var found = Bench.Run(job).Diagnostics;

        Assert.Equal(codes, string.Join(' ', found.Select(one => one.Follows is null ? one.Code : $"({one.Code})")));
        Assert.Matches(first, found[0].ToString());
        Assert.All(found, one => Assert.Null(one.Follows?.Follows));
    }

    [Fact]
    public void A_tilde_is_answered_at_once_and_explained_even_if_nothing_follows()
    {
        var bench = new Bench();

        Assert.Equal("2", bench.Send("<STX>a~"));
        Assert.Equal(("", "datamax-command"), (bench.Wait(2), bench.Codes));
    }

    [Fact]
    public void A_job_that_runs_into_an_open_format_is_told_so_and_the_next_host_starts_afresh()
    {
        var bench = Bench.Run($"<STX>IBBA<CR>{Png}<STX>L");
        bench.Diagnostics.Clear();

        Assert.Equal("22220", bench.Send("<STX>a<CR><STX>L<CR>X"));
        Assert.StartsWith(
            "an earlier host left a label format open",
            bench.Diagnostics[0].Message,
            StringComparison.Ordinal
        );
        Assert.Equal([null, bench.Diagnostics[0]], bench.Diagnostics.Select(one => one.Follows));
    }
}
