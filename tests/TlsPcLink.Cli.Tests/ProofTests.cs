using System.Net;

namespace TlsPcLink.Cli.Tests;

/// <summary>Poppler reads the PDF, and zbar its barcode.</summary>
public sealed class ProofTests : Workplace
{
    private const string Barcode = "<STX>L190000600100010Rack 7<CR>1c0004000500020RACK-7<CR>+001<CR>X<STX>E0002<STX>G";

    [FactWith("pdftoppm", "pdfinfo", "zbarimg")]
    public async Task Each_label_is_a_page_at_true_size_with_the_same_dots_and_its_barcode_scans()
    {
        Folder.Write("job", Barcode);

        Check(
            await RunAsync("render job --media PTL-38 --pdf proof.pdf --out labels"),
            0,
            "label-000002.png\nproof.pdf\n"
        );

        // 380 x 806 dots at 203 to the inch.
        Assert.Matches(
            @"Pages: +2\n(?s:.*)Page size: +134\.7\d* x 285\.8\d* pts",
            await Programs.OutputAsync("pdfinfo", Folder["proof.pdf"])
        );
        await AssertSameDotsAsync("proof.pdf", 2, "labels/label-000002.png");
        await Programs.OutputAsync("pdftoppm", "-r", "300", "-png", Folder["proof.pdf"], Folder["scan"]);
        Assert.Equal("CODE-128:RACK-8\n", await Programs.OutputAsync("zbarimg", "-q", Folder["scan-2.png"]));
    }

    [FactWith("pdftoppm", "pdfinfo")]
    public async Task A_strip_is_one_page_from_the_command_and_from_both_routes()
    {
        var job = $"<STX>S0010{Print("1", 3)}<STX>G";
        Folder.Write("job", job);
        using var http = (await ServeAsync("--http 0 --media 0.5in")).NewHttpClient();
        (await http.PostAsync("/api/v1/send", new StringContent(job))).Dispose();

        Check(await RunAsync("render job --media 0.5in --pdf a.pdf"), 0, "^a.pdf\n\\z");
        Folder.Write("b.pdf", await http.GetByteArrayAsync("/api/v1/labels.pdf?from=3&to=6"));
        http.DefaultRequestHeaders.Add("Accept", "application/pdf");
        using var rendered = await http.PostAsync("/api/v1/render", new StringContent(job));
        Folder.Write("c.pdf", await rendered.Content.ReadAsByteArrayAsync());

        foreach (var pdf in new[] { "a.pdf", "b.pdf", "c.pdf" })
        {
            Assert.Matches(@"Pages: +2\n", await Programs.OutputAsync("pdfinfo", Folder[pdf]));
            await AssertSameDotsAsync(pdf, 2, "labels/strip-000002.png");
        }

        Assert.Equal(6, PrintedIn().Length);
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync("/api/v1/labels.pdf?to=7")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await http.GetAsync("/api/v1/labels.pdf?from=2&to=1")).StatusCode);
    }

    [FactWith("script", "pdfinfo", Programs.Linux)]
    public async Task The_largest_batch_shows_progress_on_a_terminal()
    {
        Folder.Write("job", Print("0001", 9999));

        Check(
            await Programs.RunAsync(
                "script",
                ["-qec", $"dotnet '{Tlspclink}' render job --pdf all.pdf", "/dev/null"],
                Folder.Root
            ),
            0,
            @"\d+ labels\.\.\."
        );
        Assert.Matches(@"Pages: +9999\n", await Programs.OutputAsync("pdfinfo", Folder["all.pdf"]));
    }

    [Fact]
    public async Task No_file_is_lost_to_a_proof()
    {
        Folder.Write("job", "<STX>v");
        Folder.Write("old.pdf", "old");

        AssertRefused(await RunAsync("render --pdf job old.pdf"), "would overwrite 'job'");
        Assert.Equal(1, (await RunAsync("render job --pdf old.pdf")).ExitCode);
        AssertRefused(await RunAsync("render job --pdf ./job"), "would overwrite");
        AssertRefused(await RunAsync("render job --pdf nowhere/a.pdf"), "Cannot write");
        Assert.Equal(
            ("job old.pdf", "old"),
            (string.Join(' ', Folder.Names()), await File.ReadAllTextAsync(Folder["old.pdf"]))
        );
    }

    // At three pixels to a dot, the middle of each dot must have its colour.
    private async Task AssertSameDotsAsync(string pdf, int page, string png)
    {
        var expected = new Dots(await File.ReadAllBytesAsync(Folder[png]));
        var width = 3 * expected.Width;
        var height = 3 * expected.Height;
        await Programs.OutputAsync(
            "pdftoppm",
            [.. $"-gray -r 609 -W {width} -H {height} -f {page} -singlefile".Split(' '), Folder[pdf], Folder["page"]]
        );
        var greys = (await File.ReadAllBytesAsync(Folder["page.pgm"]))[^(width * height)..];

        var black =
            from y in Enumerable.Range(0, expected.Height)
            from x in Enumerable.Range(0, expected.Width)
            where greys[(((3 * y) + 1) * width) + (3 * x) + 1] < 128
            select (x, y);
        Assert.Equal(expected.Black, black.ToHashSet());
    }
}
