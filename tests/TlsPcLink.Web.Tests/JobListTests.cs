using Microsoft.Extensions.Time.Testing;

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
        Assert.Equal([(2, 1L), (1, 1L)], printer.Journal.Jobs.ToArray().Select(job => (job.Labels, job.Errors)));
    }
}
