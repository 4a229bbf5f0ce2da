using Microsoft.Extensions.Time.Testing;
using TlsPcLink.Core;

namespace TlsPcLink.Web.Tests;

public sealed class JobListTests : IAsyncLifetime
{
    private Served served = null!;

    public async Task InitializeAsync() => served = await Served.StartAsync();

    public async Task DisposeAsync() => await served.DisposeAsync();

    [Fact]
    public async Task Each_host_that_printed_or_failed_is_one_job()
    {
        await served.PrintAsync(Print("1", 3) + Print("A"));
        await served.PrintAsync("<STX>H<SOH>A<STX>v");
        await served.JsonAsync("POST send", "<STX>P9999");
        await served.PrintAsync("<STX>L190000600900130CUT OFF<CR>X");
        await served.PrintAsync("<STX>G");

        var jobs = (await served.JsonAsync("GET jobs")).GetProperty("jobs");

        Assert.Equal(
            ("TCP HTTP TCP", "1 0 4", "5  4", "0 1 0", "1 0 0"),
            (jobs.At("line"), jobs.At("labels"), jobs.At("lastLabel"), jobs.At("errors"), jobs.At("warnings"))
        );
        Assert.Equal("out-of-range", (await served.JsonAsync("GET jobs/2")).At("causes.code"));
        Assert.Equal("1", (await served.JsonAsync("GET jobs?before=2")).At("jobs.preview.number"));
        Assert.Equal(
            "3 4 5",
            string.Join(
                ' ',
                (await served.JsonAsync("GET wire?kind=command"))
                    .At("entries.lastLabel")
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            )
        );
        Assert.Equal("1", (await served.JsonAsync("GET jobs")).At("errors"));
        await served.JsonAsync("POST reset");
        Assert.Equal("0", (await served.JsonAsync("GET jobs")).At("errors"));
        await served.JsonAsync("GET jobs/2", status: 404);
    }

    [Fact]
    public async Task A_job_keeps_its_first_causes_and_counts_the_rest()
    {
        await served.PrintAsync(string.Concat(Enumerable.Repeat("<STX>m?<CR>?<CR>", 2000)));

        var job = await served.JsonAsync("GET jobs/1");

        Assert.Equal(
            ("2000", "2000", "2 8 14 20 26"),
            (job.At("errors"), job.At("followers"), job.At("causes.offset"))
        );
    }

    [Fact]
    public async Task A_pause_outside_a_format_ends_the_job_of_a_host_that_stays_connected()
    {
        var time = new FakeTimeProvider();
        using var printer = PrinterEmulator.Start(new() { TimeProvider = time });
        await using var line = printer.Connect();
        foreach (
            var (job, seconds) in new[]
            {
                ("<STX>T", 1),
                ("<STX>T<STX>P0", 3),
                ("<STX>H<SOH>A", 3),
                ("<STX>LD11<CR>", 3),
                ("E", 0),
            }
        )
        {
            await line.SendAsync(job);
            time.Advance(TimeSpan.FromSeconds(seconds));
        }

        await printer.WaitForLabelsAsync(3);
        var jobs = printer.Journal.Jobs.ToArray();
        Assert.Equal([(2, 1L), (1, 1L)], jobs.Select(job => (job.Labels, job.Errors)));
        Assert.Equal([0, 11], jobs.Select(job => job.Start));
        Assert.False(printer.Journal.CaptureInput().IsPartOf(jobs[0], new Position(jobs[0].Connection, 11)));
    }

    [Theory]
    [InlineData("<STX>LD11<CR><LF>190000600100010; a <0xB5><0x3C>CR> <CR>E")]
    [InlineData("<STX>L190000600100010BROKEN OF")]
    [InlineData("<STX>IBBLOGO<CR>BM<0x00><0x0D><0x0A><0xFF>")]
    [InlineData("^XA^FO10,10^FDZebra^FS^XZ")]
    [InlineData("<SOH>A")]
    public async Task A_jobs_file_reads_back_as_exactly_what_the_host_sent(string job)
    {
        await served.PrintAsync(job);
        await served.Printer.WaitUntilIdleAsync();
        var again = await served.JsonAsync("POST render?explain=true", await served.Http.GetStringAsync("jobs/1.job"));
        Assert.Equal(Bytes(job), again.GetProperty("explanation").GetProperty("bytes").GetBytesFromBase64());
    }

    [Fact]
    public async Task A_job_says_what_the_journal_has_lost_of_it()
    {
        var record = $"1a0004000700020{new string('p', 100)}<CR>";
        await served.PrintAsync($"<STX>L{record}X");
        await served.PrintAsync("<STX>P9999");
        var wire = await served.JsonAsync("GET jobs/1/wire");
        Assert.Equal(
            ($"<STX>L {record} invalid-field X", "True", "True"),
            (wire.At("entries.bytes"), wire.At("complete"), wire.At("hasBytes"))
        );

        await served.PrintAsync(
            string.Concat(Enumerable.Repeat("<STX>n", 1000)) + new string('\n', Limits.KeptInputBytes)
        );
        await served.Printer.WaitUntilIdleAsync();
        wire = await served.JsonAsync("GET jobs/1/wire");
        Assert.Equal(("", "False", "False"), (wire.At("entries"), wire.At("complete"), wire.At("hasBytes")));
        Assert.Contains(
            "--record",
            (await served.JsonAsync("GET jobs/1.job", status: 404)).At("detail"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_refused_line_is_quoted_whole_and_in_its_place()
    {
        await served.PrintAsync($"<STX>LD11<CR>{TextAt20}A<CR>H10<CR>190000600500010B<CR>E");
        var label = await served.JsonAsync("GET labels/1");
        Assert.Equal(("D11 H10", "0 1"), (label.At("refused.text"), label.At("refused.fieldsBefore")));
        Assert.EndsWith(
            $"<STX>L\nD11<CR>\n{TextAt20}A<CR>\nH10<CR>\n190000600500010B<CR>\nE<CR>\n",
            await served.Http.GetStringAsync("labels/1.job?refused=true"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_labels_job_prints_its_dots_whatever_the_printer_holds()
    {
        await served.PrintAsync($"{Square}<STX>L1Y0000000500010S<CR>{TextAt20}A<CR>E");
        var job = await served.Http.GetStringAsync("labels/1.job");
        await served.PrintAsync(
            "<STX>Q<STX>IAUS<CR>8001FFFFFF<CR><STX>IAUT<CR>8001FFFFFF<CR><STX>m<STX>O+09<STX>o+09<STX>H"
        );
        Assert.Equal("", (await served.JsonAsync("POST send", job)).At("diagnostics"));
        Assert.Equal(served.Printer.Labels[0].Png, served.Printer.Labels[1].Png);
    }

    [Fact]
    public async Task A_job_that_printed_nothing_names_the_media_that_it_met()
    {
        await served.JsonAsync("PUT media", """{"media": "PTL-38"}""");
        await served.PrintAsync("<STX>LE");
        await served.JsonAsync("PUT media", """{"media": "0.5in"}""");

        Assert.Contains(
            "; options: --media PTL-38\n",
            await served.Http.GetStringAsync("jobs/1.job"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Clearing_the_list_ends_the_job_of_a_host_that_stays_connected()
    {
        await using var host = await ConnectAsync(served.Tcp);
        await host.SendAsync("<STX>a<STX>m<STX>T");
        await host.ExpectAsync("0C");
        (await served.SendAsync("DELETE labels")).Dispose();
        await host.SendAsync("<STX>H<SOH>E<STX>P9999");
        await host.ExpectAsync("50000\r2");
        Assert.Matches("metric.*\n<STX>H\n<SOH>E\n<STX>P9999\n$", await served.Http.GetStringAsync("jobs/2.job"));
    }
}
