using CsCheck;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Tests.Protocol;

public class NotationTests
{
    [Theory]
    [InlineData("\u0002L\r\n\u0001\u001Bé", "<STX>L<CR><LF><SOH><0x1B><0xE9>")]
    [InlineData(" a b ", "<0x20>a b<0x20>")]
    [InlineData("<cr><001<0x1><FILE x>", "<0x3C>cr><001<0x1><0x3C>FILE x>")]
    public void Bytes_are_written_as_plain_ascii(string bytes, string notation) =>
        Assert.Equal(notation, Notation.Write(System.Text.Encoding.Latin1.GetBytes(bytes)));

    [Fact]
    public void What_is_written_reads_back()
    {
        var piece = Gen.OneOf(
            Gen.Byte.Select(value => new[] { value }),
            Gen.OneOf("<", "CR>", "0x", "0X4f>", "0xG1>", "0x1G>", "stx>", " ").Select(Bytes)
        );
        piece
            .Array[0, 12]
            .Select(pieces => pieces.SelectMany(bytes => bytes).ToArray())
            .ForAll(2_000, bytes =>
            {
                var back = new List<byte>();
                Assert.Equal(-1, Notation.Read(Notation.Write(bytes), back));
                Assert.Equal(bytes, back);
            });
    }

    [Fact]
    public void A_character_that_the_printer_lacks_is_pointed_at() => Assert.Equal(6, Notation.Read("<stx>€Ω", []));

    [Fact]
    public void Long_text_is_shortened_and_control_characters_are_spelled_out()
    {
        Assert.Equal($"\"{new string('a', 40)}...\"", Notation.Quote(Bytes(new string('a', 41))));
        Assert.Equal(("ab...", "ab"), (Notation.Shorten("abc"u8, 2), Notation.Shorten("ab"u8, 2)));
        Assert.Equal("é<0x1B>[2J<LF><0x9D>", Notation.Printable("é\u001B[2J\n\u009D"));
    }

    [Fact]
    public void The_character_set_is_the_systems_own_Windows_1252()
    {
        var all = Enumerable.Range(0, 256).Select(value => (byte)value).ToArray();
        var text = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(all);
        Assert.Equal(text, Windows1252.Decode(all));
        Assert.Equal(
            all,
            text.Select(character =>
                Windows1252.TryEncode(character, out var value) ? value : throw new InvalidOperationException()
            )
        );
        Assert.All(new[] { 0x80, 0x100, 0x120AC }, lacking => Assert.False(Windows1252.TryEncode(lacking, out _)));
    }
}
