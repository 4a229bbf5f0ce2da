namespace TlsPcLink.Rendering.Tests;

public class PdfTests
{
    [Fact]
    public void Many_pages_reach_the_file_whole_in_a_few_writes()
    {
        using var file = new CountingStream();

        Write(file, pages: 100);

        Assert.Matches(@"^%PDF-(?s:.*)%%EOF\s*$", Latin1(file.ToArray()));
        Assert.InRange(file.Writes, 1, 5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void A_disk_that_fills_up_is_an_exception_and_not_a_crash(int pages)
    {
        using var full = new MemoryStream(new byte[10]);

        Assert.Throws<NotSupportedException>(() => Write(full, pages));
    }

    private static void Write(Stream file, int pages)
    {
        using var pdf = new PdfWriter(file, 203);
        for (var page = 0; page < pages; page++)
        {
            pdf.AddPage(new Bitmap(8, 8));
        }

        pdf.Finish();
    }

    private sealed class CountingStream : MemoryStream
    {
        public int Writes { get; private set; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Writes++;
            base.Write(buffer, offset, count);
        }
    }
}
