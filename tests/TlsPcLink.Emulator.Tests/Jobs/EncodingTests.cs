using System.Text;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Emulator.Tests.Jobs;

/// <summary>Pasted code is read as the bytes that its program sends. A $ stands for the start of a record.</summary>
public sealed class EncodingTests
{
    [TheoryWith("python3")]
    [InlineData("""  "$Café\r".encode()  """)]
    [InlineData("""  "$\xe9\u20ac\r".encode('utf-8')  """)]
    [InlineData("""  "$Café\r".encode(encoding="latin-1")  """)]
    [InlineData("""  "$€\r".encode("cp1252", "replace")  """)]
    [InlineData("""  bytes("$Rack 7\r", "ascii")  """)]
    [InlineData("""  bytes("$é\r", encoding='utf8', errors='strict')  """)]
    [InlineData("""  bytearray("$A\r", "mac_roman")  """)]
    [InlineData("""  b"$\xe9" + "é".encode() + b"\r"  """)]
    [InlineData("""  b"$use .encode() or Encoding.ASCII, \xe9\r"  """)]
    public async Task Python_code_gives_the_bytes_that_Python_gives(string code)
    {
        var hex = await Programs.OutputAsync("python3", "-c", $"print(({Expand(code)}).hex())");
        Assert.Equal(Convert.FromHexString(hex.Trim()), Read($"port.write({code})"));
    }

    [Theory]
    [InlineData("""stream.Write("$é\r"u8);""", "C3A9")]
    [InlineData("""Encoding.UTF8.GetBytes("$\xE9\r")""", "C3A9")]
    [InlineData("""Encoding.Latin1.GetBytes("$é\r") // isn't "ascii" """, "E9")]
    [InlineData("""Encoding.GetEncoding("windows-1252").GetBytes("$€\r")""", "80")]
    [InlineData("""Encoding.GetEncoding(1252).GetBytes("$€\r")""", "80")]
    [InlineData("""Encoding.ASCII.GetBytes("$A\r")""", "41")]
    [InlineData("""out.write("$é\r".getBytes(StandardCharsets.UTF_8));""", "C3A9")]
    [InlineData("""out.write("$é\r".getBytes("ISO-8859-1"));""", "E9")]
    [InlineData("""port.write(Buffer.from("$é\r"))""", "C3A9")]
    [InlineData("""port.write(Buffer.from("$é\r", "latin1"))""", "E9")]
    [InlineData("""port.write("$é\r", "utf8")""", "C3A9")]
    [InlineData("""conn.Write([]byte("$é\xe9\r"))""", "C3A9E9")]
    [InlineData("""port.write("$é\r".as_bytes())""", "C3A9")]
    [InlineData("""send("$é", "\r")""", "E9")]
    public void Other_languages_encodings_decide_too(string code, string data) =>
        Assert.Equal([.. Bytes($"<STX>L{TextAt20}"), .. Convert.FromHexString(data), 0x0D], Read(code));

    [Theory]
    [InlineData("""Encoding.ASCII.GetBytes("$é\r")""", "ASCII has no 'é'")]
    [InlineData("""w("$€\r".encode("latin-1"))""", "'€' in the encoding latin1")]
    [InlineData("""w("$é\r".encode("cp437"))""", "cp437")]
    [InlineData("""w("$é\r".encode(charset))""", "does not settle")]
    [InlineData("""w("$é\r".getBytes())""", "does not settle")]
    [InlineData("""w("$é".encode() + "é\r".encode("latin-1"))""", "does not settle")]
    [InlineData("""Encoding.Unicode.GetBytes("$A\r")""", "no command")]
    [InlineData("[2, 76,\n-129, 13]", "not one")]
    public void Bytes_that_cannot_be_known_are_refused(string code, string cause) =>
        Assert.Contains(cause, Assert.Throws<SetupException>(() => Read(code)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("[2, 76, 49, -23, 13]")]
    [InlineData("new byte[] {2,76,49,\n-23,13}")]
    [InlineData("{ 0x02, 0x4C, 0x31, -0x17, 0x0D }")]
    [InlineData("02-4C-31-E9-0D")]
    public void A_negative_number_in_a_list_is_a_signed_byte(string list) =>
        Assert.Equal([2, 76, 49, 0xE9, 13], Read(list));

    private static string Expand(string code) => code.Replace("$", $@"\x02L{TextAt20}", StringComparison.Ordinal);

    private static byte[] Read(string code) =>
        JobFile.Read("job", Encoding.UTF8.GetBytes(Expand(code)), raw: false, folder: null).Bytes;
}
