using static TlsPcLink.Tests.Support.ImageFiles;

namespace TlsPcLink.Core.Tests.Images;

public class ImageMemoryTests
{
    [Fact]
    public void Each_format_uses_the_memory_that_the_guide_gives()
    {
        Bench.Check(
            Store(
                'B',
                "A",
                Bmp(
                    3,
                    [
                        [0],
                        [0],
                    ]
                )
            ) + "<STX>WG",
            $"0A\rMEM {40_960 - (70 - 45):X4}\r0"
        );
        Bench.Check(Store('p', "A", Pcx(3, 1, 2, [0, 0])) + "<STX>WG", $"0A\rMEM {40_960 - (130 - 111):X4}\r0");
        Bench.Check(Square + "<STX>WG", $"0S\rMEM {40_960 - (10 + 16):X4}\r0");
    }

    [Fact]
    public void Names_are_listed_oldest_first_as_they_were_sent() =>
        Bench.Check(
            $"{Sized("b", 21)}{Sized("B", 21)}{Sized(" é345678", 21)}<STX>WG",
            "000b\rB\r é345678\rMEM 9FC1\r0"
        );

    [Fact]
    public void A_deleted_image_keeps_its_memory_until_it_is_packed() =>
        Bench.Check(
            $"{Sized("A", 256)}{Sized("B", 256)}<STX>xGA<CR><STX>WG<STX>z<STX>WG<STX>Q<STX>WG",
            "000B\rMEM 9E00\r00B\rMEM 9F00\r00MEM A000\r0"
        );

    [Fact]
    public void Deleting_an_image_that_is_not_there_only_warns() =>
        Bench.Check($"{Square}<STX>xGs<CR><STX>WG", "00S\rMEM 9FE6\r0", "image-missing");

    [Fact]
    public void An_image_may_fill_the_memory_to_the_byte()
    {
        Bench.Check($"{Sized("A", 40_960)}<STX>WG", "0A\rMEM 0000\r0");
        Bench.Check($"{Sized("A", 40_961)}<STX>WG", "3MEM A000\r0", "image-too-large");
        Bench.Check($"{Sized("A", 90_000)}<STX>WG", "3MEM A000\r0", "image-too-large");
    }

    [Fact]
    public void An_image_that_does_not_fit_is_told_what_would_help()
    {
        var bench = Bench.Check(
            $"{Sized("A", 30_000)}{Sized("B", 30_000)}<STX>xGA<CR>{Sized("B", 30_000)}<STX>z{Sized("B", 30_000)}",
            "030300",
            "image-too-large image-too-large"
        );
        Assert.Equal(
            ["make it smaller, or delete all images with <STX>Q", "free the memory of deleted images with <STX>z"],
            bench.Diagnostics.Select(found => found.Fix)
        );
    }

    [Fact]
    public void The_only_image_is_replaced_against_empty_memory() =>
        Bench.Check(
            $"{Sized("A", 20_000)}{Sized("B", 20_000)}<STX>xGB<CR>{Sized("A", 40_000)}<STX>WG",
            "0000A\rMEM 03C0\r0"
        );

    [Fact]
    public void A_replacement_that_fails_leaves_the_old_image() =>
        Bench.Check(
            $"{Square}{Sized("S", 41_000)}<STX>IAUS<CR>81<STX>WG",
            "032S\rMEM 9FE6\r0",
            "image-too-large invalid-image"
        );

    [Fact]
    public void Among_several_a_name_that_is_taken_gets_4_before_3() =>
        Bench.Check(
            $"{Square}{Sized("B", 26)}{Sized("S", 30)}{Sized("S", 41_000)}<STX>WG",
            "0044S\rB\rMEM 9FCC\r0",
            "image-exists image-exists"
        );

    [Theory]
    [InlineData("59FF0F8001FF", "0")]
    [InlineData("5900108001FF", "3")]
    [InlineData("58F80F8001FF", "0")]
    [InlineData("5800108001FF", "3")]
    public void A_side_may_have_4096_dots(string hex, string reply) =>
        Assert.Equal(reply, Bench.Run($"<STX>IAUA<CR>{hex}FFFF<CR>").Replies);

    [Fact]
    public void Free_memory_has_more_digits_if_it_needs_them() =>
        Bench.Check("<STX>WG", "MEM 20000\r0", setup: new() { Model = new() { ImageMemoryBytes = 0x20000 } });

    // Rows of up to 200 bytes, each with two bytes before it, then FF FF: 16 less than the memory to use.
    private static string Sized(string name, int memory)
    {
        var rows = new System.Text.StringBuilder();
        var left = memory - 18;
        while (left > 0)
        {
            var length = left > 250 ? 200 : left - 2;
            rows.Append("80" + Convert.ToHexString([(byte)length, .. new byte[length]]));
            left -= length + 2;
        }

        return $"<STX>IAU{name}<CR>{rows}FFFF<CR>";
    }

    [Fact]
    public void Deleting_a_name_before_it_is_stored_is_how_an_image_is_replaced_and_does_not_warn()
    {
        Bench.Check($"<STX>xGS<CR><STX>z{Square}<STX>xGB<CR>{Sized("B", 26)}", "00000");
        Bench.Check($"<STX>xGs<CR><STX>z{Square}", "000", "image-missing");
    }
}
