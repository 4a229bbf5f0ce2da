using System.Net.Sockets;
using static Microsoft.Playwright.Assertions;

namespace TlsPcLink.Web.Tests.Page;

/// <summary>A reply, an error or a label is found where it belongs.</summary>
public sealed class FindingTests(Chromium chromium) : PageTest(chromium)
{
    [FactWith("chromium")]
    public async Task A_late_reply_and_its_error_stand_with_the_print_and_not_with_the_poll()
    {
        using var host = new TcpClient();
        await host.ConnectAsync(Served.Tcp);
        var line = host.GetStream();
        await Served.JsonAsync("POST pause");
        await line.WriteAsync(Bytes("<STX>a<STX>H<STX>LX<STX>G<SOH>A"));

        // Four feedback characters come before the status.
        await line.ReadExactlyAsync(new byte[5]).AsTask().WaitAsync(Patience);
        await Served.JsonAsync("PUT faults/out-of-ribbon");
        await Served.JsonAsync("POST resume");

        await OpenTabAsync("wire");
        await Page.GetByLabel("Problems only").CheckAsync();

        var print = Page.Locator("#wire-rows tr.command");
        await Expect(print).ToHaveCountAsync(1);
        await Expect(print.Locator("code")).ToHaveTextAsync(["<STX>G", "8"]);
        await Expect(Page.Locator("#wire-rows tr.command + tr.diagnostic")).ToContainTextAsync("out-of-ribbon");
    }

    [FactWith("chromium")]
    public async Task The_page_of_a_long_job_has_each_refused_line_with_its_label()
    {
        var formats = Enumerable
            .Range(1, 500)
            .Select(number =>
                $"<STX>L{TextAt20}{number}<CR>{(number is > 6 and < 14 ? $"1x00 line {number}<CR>" : "")}E"
            );
        await Served.PrintAsync(string.Concat(formats));

        await Page.GotoAsync($"{Origin}/#job/1");

        await Expect(Page.Locator(".job-errors code"))
            .ToHaveTextAsync(Enumerable.Range(7, 7).Select(number => $"1x00 line {number}"));
        await Expect(Page.Locator(".job-errors a").Last).ToHaveAttributeAsync("href", "#label/13");
    }

    [FactWith("chromium")]
    public async Task Search_shows_all_that_it_counts_and_finds_a_padded_text_and_a_number()
    {
        await Served.PrintAsync(Print("SN-0001", 400));
        for (var i = 0; i < 60; i++)
        {
            await Served.PrintAsync("rubbish");
        }

        await SearchAsync("rubbish", "0 labels and 60 failed jobs found", 60);
        await SearchAsync(" SN-0377 ", "1 label found", 1);
        await Expect(Cards).ToContainTextAsync("#377");
        await SearchAsync("the single byte 0x02", "0 labels and 60 failed jobs found", 60);
        await SearchAsync("#379", "1 label found", 1);
        await Expect(Cards).ToContainTextAsync("#379");

        async Task SearchAsync(string text, string summary, int cards)
        {
            await Page.Locator("#search").FillAsync(text);
            await Expect(Page.Locator("#list-count")).ToHaveTextAsync(summary);
            await Expect(Cards).ToHaveCountAsync(cards);
        }
    }

    [FactWith("chromium")]
    public async Task A_good_job_leads_to_its_page_and_a_link_to_the_wire_goes_to_its_offset()
    {
        var format = Print("1");
        await Served.PrintAsync(string.Concat(Enumerable.Repeat(format, 100)));

        await Cards.GetByText("Details").ClickAsync();
        await Expect(Page.Locator("#list-heading").GetByText("Wire")).ToHaveAttributeAsync("href", "#wire/1/0");

        var offset = 50 * Bytes(format).Length;
        await Page.GotoAsync($"{Origin}/#wire/1/{offset}");
        await Expect(Page.Locator("#wire-rows").GetByText("Label #51", new() { Exact = true })).ToBeInViewportAsync();
        await Expect(Page.Locator("#wire-rows").GetByText("Label #1", new() { Exact = true }))
            .Not.ToBeInViewportAsync();
    }

    [FactWith("chromium")]
    public async Task A_comparison_with_a_missing_label_takes_the_old_one_away()
    {
        await Served.PrintAsync(Print("1", 2));
        await Page.GotoAsync($"{Origin}/#label/2");
        await Button("Compare with").ClickAsync();
        var comparison = Page.GetByLabel("The dots of both labels");
        await Expect(comparison).ToBeVisibleAsync();

        await Page.Locator("#compare-with").FillAsync("9");
        await Button("Compare with").ClickAsync();

        await Expect(Page.Locator("#inspector-news")).ToContainTextAsync("There is no label 9");
        await Expect(comparison).ToHaveCountAsync(0);
    }

    [FactWith("chromium")]
    public async Task Earlier_labels_have_their_strip_and_a_pdf_and_leave_with_the_list()
    {
        using var folder = new TempFolder();
        var job = await File.ReadAllTextAsync(Repository.PathOf("golden-labels/terminal-strip.job"));
        PrinterEmulator.Render(job, new() { OutputFolder = folder.Root });
        PrinterEmulator.Render(Print("gone"), new() { OutputFolder = folder.Root });
        File.Delete(folder["label-000006.png"]);
        await RestartAsync(folder.Root);

        await Page.GotoAsync($"{Origin}/#earlier");
        await Expect(Cards).ToHaveCountAsync(2);
        await Expect(Cards.First).ToContainTextAsync("picture deleted");
        await Expect(Cards.Last).ToContainTextAsync("Strip 1#1 to #5");
        var pdf = await Page.RunAndWaitForDownloadAsync(() => Cards.Last.GetByText("PDF").ClickAsync());
        Assert.StartsWith("%PDF", await File.ReadAllTextAsync(await pdf.PathAsync()), StringComparison.Ordinal);
        await Page.Locator("#list-heading").GetByText("PDF").ClickAsync();
        await Expect(Page.Locator("#toast")).ToContainTextAsync("The picture of label 6 is no longer");

        await OpenTabAsync("labels");
        await Button("Clear list…").ClickAsync();
        await Button("Clear the list").ClickAsync();
        await Expect(Page.Locator("#welcome")).ToBeVisibleAsync();
        Assert.True(File.Exists(folder["label-000001.png"]));
    }

    [FactWith("chromium")]
    public async Task An_earlier_label_whose_job_is_incomplete_says_so()
    {
        using var folder = new TempFolder();
        PrinterEmulator.Render($"<STX>LA5<CR>{TextAt20}Inverse<CR>E", new() { OutputFolder = folder.Root });
        Directory.Delete(folder[".jobs"], recursive: true);
        await RestartAsync(folder.Root);

        await Page.GotoAsync($"{Origin}/#label/1");

        await Expect(Page.Locator("#inspector-note")).ToContainTextAsync("Its job differs from the label");
        var note = (await Page.Locator("#inspector-note").BoundingBoxAsync())!;
        Assert.Equal(note.Y + note.Height, (await Page.Locator("#stage").BoundingBoxAsync())!.Y, tolerance: 1f);
    }
}
