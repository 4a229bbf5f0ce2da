namespace TlsPcLink.Core.Tests.Protocol;

public class BadInputTests
{
    [Fact]
    public void A_long_error_run_takes_few_events_and_its_replies_keep_their_order()
    {
        var bench = new Bench();
        var replies = bench.Send($"<STX>a<STX>H{new string('x', 1000)}<SOH>Axx<CR><STX>n");
        Assert.Equal($"5{new string('2', 1000)}NNNNNNNN\r220", replies);
        Assert.InRange(bench.Events.Count, 1, 50);
    }

    [Theory]
    [InlineData("abc", "222", "unexpected-byte")]
    [InlineData("abc<CR>d<LF><STX>n", "22220", "unexpected-byte unexpected-byte")]
    [InlineData("ab<STX>n", "220", "unexpected-byte")]
    [InlineData("ab<SOH>AQ0001", "222222222", "unexpected-byte")]
    [InlineData("<STX>E0x01<STX>n", "2220", "unexpected-byte")]
    [InlineData("<STX>E00<CR>Q0001", "20", "unexpected-byte undocumented-quantity no-format")]
    [InlineData("<STX>E00<LF><STX>n", "20", "unexpected-byte")]
    [InlineData("<STX>E00<STX>n", "20", "unexpected-byte")]
    [InlineData("<STX><STX>n", "20", "unexpected-byte")]
    [InlineData("<STX><CR><STX>n", "20", "unexpected-byte")]
    [InlineData("<STX>b05", "22", "unexpected-byte")]
    [InlineData("<STX>WQ", "2", "unexpected-byte")]
    [InlineData("<STX>IXU", "22", "unexpected-byte")]
    [InlineData("<STX>IAF", "2", "unexpected-byte")]
    [InlineData("<STX>IAU<CR>", "2", "unexpected-byte")]
    [InlineData("<STX>IAUA<0x1F>", "2", "unexpected-byte")]
    [InlineData("<STX>IAU123456789X<CR>", "22", "unexpected-byte")]
    [InlineData("<STX>xG123456789<CR>", "2", "unexpected-byte")]
    [InlineData("<STX>xGA<LF>", "2", "line-feed")]
    [InlineData("<STX>U0x", "2", "unexpected-byte")]
    [InlineData("Q00x", "2", "unexpected-byte")]
    [InlineData("<STX>M0300<CR>", "22222", "datamax-command")]
    [InlineData("<STX>O0220<STX>f200", "2222222", "datamax-command datamax-command")]
    [InlineData("^XA<CR>~JA", "222222", "zebra-command zebra-command")]
    [InlineData("<CR><LF><STX>n<LF><CR>", "0", "")]
    public void An_offending_byte_at_system_level_gets_2_and_so_does_each_of_its_run(
        string job,
        string replies,
        string codes
    ) => Bench.Check(job, replies, codes);

    [Theory]
    [InlineData("D11", "222", "datamax-command")]
    [InlineData("H10<CR>PC", "22222", "datamax-command datamax-command")]
    [InlineData("<STX>G", "22", "unexpected-byte")]
    [InlineData("?<STX>GE", "2222", "unexpected-byte")]
    [InlineData("5", "2", "unexpected-byte")]
    [InlineData("0", "2", "unexpected-byte")]
    [InlineData("12", "2", "datamax-command")]
    [InlineData("1?", "2", "unexpected-byte")]
    [InlineData("19a", "2", "unexpected-byte")]
    [InlineData("1900S", "2", "unexpected-byte")]
    [InlineData("19000060x", "2", "unexpected-byte")]
    [InlineData("19000060010001", "2", "unexpected-byte")]
    [InlineData("A12", "2", "unexpected-byte")]
    [InlineData("A<STX>n", "22", "unexpected-byte")]
    [InlineData("A1<LF>", "2", "line-feed")]
    [InlineData("+<0x1F>01", "222", "unexpected-byte")]
    [InlineData("+0x", "2", "unexpected-byte")]
    [InlineData("<LF><CR>", "", "")]
    public void In_a_format_only_a_line_end_ends_a_run_and_the_format_goes_on(
        string line,
        string replies,
        string codes
    ) => Assert.Equal("OK", Bench.Check($"<STX>L{line}<CR>{TextAt20}OK<CR>E", $"0{replies}0C", codes).Printed);

    [Theory]
    [InlineData("<STX>")]
    [InlineData("<STX>E00")]
    [InlineData("<STX>U01data")]
    [InlineData("<STX>IAUA")]
    [InlineData("<STX>IAUA<CR>")]
    [InlineData("<STX>IAUA<CR>8001F")]
    [InlineData("<STX>IAUA<CR>FFFF")]
    [InlineData("<STX>IBBA<CR>BM")]
    public void An_unfinished_command_gets_1_after_two_seconds_or_at_a_hang_up(string job)
    {
        Bench.Check(job, "1", "unfinished-command");

        var bench = new Bench();
        Assert.Equal("", bench.Send("<STX>a" + job) + bench.Wait(1.999));
        Assert.Equal("1", bench.Wait(0.001));
        Assert.Equal("0", bench.Wait(60) + bench.Send("<STX>n"));
    }

    [Fact]
    public void Each_byte_starts_the_silence_anew()
    {
        var bench = new Bench();
        Assert.Equal(
            "0",
            bench.Send("<STX>a<STX>P") + bench.Wait(1.9) + bench.Send("00") + bench.Wait(1.9) + bench.Send("10")
        );
    }

    [Fact]
    public void An_error_run_ends_silently_with_the_silence()
    {
        var bench = new Bench();
        Assert.Equal("022", bench.Send("<STX>a<STX>Lzz"));
        Assert.Equal("", bench.Wait(2));
        Assert.Equal("0", bench.Send("X"));
    }

    [Fact]
    public void A_format_stays_open_through_silence_and_across_hosts()
    {
        var bench = new Bench();
        Assert.Equal("00", bench.Send($"<STX>a<STX>L{TextAt20}A<CR>") + bench.Wait(3600) + bench.HangUp());
        Assert.Equal("format-left-open", bench.Codes);
        Assert.Equal(("C", "A"), (bench.Send("E"), bench.Printed));
    }

    [Fact]
    public void Hosts_that_only_poll_do_not_repeat_the_warning_of_an_open_format()
    {
        var bench = new Bench();
        bench.Send($"<STX>H<STX>L{TextAt20}A<CR>");
        bench.HangUp();

        bench.Send("<SOH>A");
        bench.HangUp();
        bench.HangUp();

        Assert.Equal("format-left-open", bench.Codes);
    }

    [Fact]
    public void A_record_ended_by_LF_is_explained_at_that_byte()
    {
        var bench = Bench.Check($"<STX>L{TextAt20}OK<LF>E<LF>", "01", "line-feed format-left-open");
        Assert.Equal(
            "offset 21: error line-feed: the record is ended by LF, but the printer needs CR; end it with <CR> (0x0D)",
            bench.Diagnostics[0].ToString()
        );
    }

    [Fact]
    public void A_diagnostic_points_at_the_offending_byte_and_comes_with_feedback_off_too()
    {
        var bench = new Bench();
        Assert.Equal("", bench.Send("<STX>E00x1"));
        var diagnostic = Assert.Single(bench.Diagnostics);
        Assert.Equal((4, Severity.Error, "send <STX>Ennnn"), (diagnostic.Offset, diagnostic.Severity, diagnostic.Fix));
        Assert.Equal("\"<STX>E00\" is followed by 'x', but the printer needs a digit", diagnostic.Message);
    }

    [Theory]
    [InlineData("<STX>L" + TextAt20, "<CR>X", "0I0")]
    [InlineData("<STX>U01", "<CR>", "I")]
    [InlineData("<STX>A?", "<STX>a<STX>n", "0")]
    public void An_endless_record_or_error_run_takes_no_memory(string start, string end, string replies)
    {
        var bench = new Bench();
        var filler = Bytes(new string('x', 100_000));
        bench.Send("<STX>a" + start);
        var before = GC.GetAllocatedBytesForCurrentThread();
        bench.Send(filler);

        // The cable copies what it is given once.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, filler.Length + 20_000);
        bench.Send(end);
        Assert.Equal(replies, bench.Replies);
    }

    [Fact]
    public void An_error_run_is_reported_as_it_grows_and_what_was_reported_never_changes()
    {
        var bench = new Bench();
        bench.Send("?ab");
        bench.Send("c<CR><STX>v");
        Assert.Equal([("?ab", 3), ("?abc", 4)], bench.ErrorRuns.Select(run => (Latin1(run.Text), (int)run.Errors)));
        Assert.All(bench.ErrorRuns, run => Assert.Equal("?", Latin1(run.Command.Text)));
    }
}
