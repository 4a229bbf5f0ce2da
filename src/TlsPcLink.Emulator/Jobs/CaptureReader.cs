using System.Text;
using System.Text.Unicode;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Reads captured bytes, undoing what an editor or a version control system did to them. Image data passes untouched.
/// </summary>
internal sealed class CaptureReader(string name, byte[] file, bool isUtf8, bool wasWide)
{
    private const string SaveAs1252 = "save it as Windows-1252 with no byte-order mark, or write it in the notation";
    private const byte EndOfFile = 0x1A;
    private const byte CombiningAccentLeadByte = 0xCC;

    private readonly JobBuilder job = new(name, index => new Place(null, index), file.Length + 1);

    // The bytes outside image data, which show the file's encoding. Of a run of ASCII, the first is enough.
    private readonly List<byte> text = [];
    private readonly bool mayBe1252 = isUtf8 && !wasWide && TextFile.MayBe1252(file);
    private int blanksEnd;

    /// <summary>A file that was UTF-16 comes here as UTF-8.</summary>
    public static Job Read(string name, byte[] file, bool wasWide)
    {
        var first = new CaptureReader(name, file, isUtf8: false, wasWide);
        var job = first.Read();
        byte[] text = [.. first.text];
        if (System.Text.Ascii.IsValid(text))
        {
            return job;
        }

        if (Utf8.IsValid(text))
        {
            return new CaptureReader(name, file, isUtf8: true, wasWide).Read();
        }

        if (TextFile.HasUtf8(text) || file.AsSpan().StartsWith(TextFile.Utf8Mark))
        {
            throw JobFile.MixedEncodings(name);
        }

        return job;
    }

    private static bool LooksLikeCommand(ReadOnlySpan<byte> line) =>
        line switch
        {
            [] or [Octet.Stx or Octet.Soh or Octet.Cr or Octet.Lf, ..] => true,
            [(byte)'E' or (byte)'X', .. var rest] => rest is [] or [< 0x20, ..],
            _ => Syntax.OfLabelCommand(line[0]) is { } syntax && Matches(syntax.Pattern.TrimEnd('*', '\r'), line[1..]),
        };

    private static bool Matches(string pattern, ReadOnlySpan<byte> bytes)
    {
        for (var i = 0; i < pattern.Length; i++)
        {
            if (i == bytes.Length || !Syntax.Allows((Slot)pattern[i], bytes[i]))
            {
                return false;
            }
        }

        return true;
    }

    private Job Read()
    {
        if (wasWide)
        {
            job.Repair("the file is UTF-16 or UTF-32", SaveAs1252);
        }

        var at = 0;
        while (at < file.Length)
        {
            var isImageData = job.Expecting == Expecting.BinaryImage || job.HasBrokenImage;
            at += isImageData ? ReadImageByte(at) : ReadText(at);
        }

        if (job.LacksCr && !job.HasBrokenImage)
        {
            var lastLine = file.AsSpan(file.AsSpan().LastIndexOfAny(Octet.Cr, Octet.Lf, Octet.Stx) + 1);
            var asText = Signatures.IndexOfEscapedCr(lastLine) < 0 ? "" : ", which seems to be written out as text";
            job.Repair($"the last command lacks its CR{asText}", "end it with CR (0x0D)");
            job.Add(Octet.Cr, file.Length);
        }

        return job.Build();
    }

    private int ReadImageByte(int at)
    {
        if (wasWide)
        {
            throw job.Refuse(
                at,
                "the file was saved as UTF-16, so the bytes of its 8-bit image are ambiguous; "
                    + "send the image in hex, or use the notation's <FILE name>"
            );
        }

        // Only a PCX file can start with a line end: its first byte equals LF, and its second is its version.
        var isPcx =
            job.ImageJustBegun is { } header
            && ImageTransfer.FormatOf(header) is ImageFormat.Pcx or ImageFormat.PcxUpsideDown;
        var startsPcx = isPcx && file.AsSpan(at) is [Octet.Lf] or [Octet.Lf, not (Octet.Lf or Octet.Cr), ..];
        if (job.ImageJustBegun is not null && Octet.IsLineEnd(file[at]) && !startsPcx)
        {
            job.Repair("a line end stands between an image's name and its data", "end the name with CR alone");
        }
        else
        {
            job.Add(file[at], at);
        }

        return 1;
    }

    private int ReadText(int at)
    {
        var rest = file.AsSpan(at);
        var skipped = SkipEditorBytes(at);
        if (skipped > 0)
        {
            return skipped;
        }

        if (rest[0] == Octet.Lf && job.LacksCr && IsLineEnd(rest[1..]))
        {
            job.Repair("a line is ended by LF, but the printer needs CR", "end each line with CR (0x0D)");
            job.Add(Octet.Cr, at);
            return 1;
        }

        if (rest[0] == '<' && Notation.StartsToken(rest))
        {
            throw job.Refuse(
                at,
                "the file has both real control bytes and the notation, so it is ambiguous; "
                    + "use one of the two, or --raw if this is text to print"
            );
        }

        var isAccentedLetter = rest is [_, CombiningAccentLeadByte, ..] && char.IsAsciiLetter((char)rest[0]);
        if (isUtf8 && (rest[0] > 0x7F || isAccentedLetter))
        {
            return ReadCharacter(at);
        }

        if (rest[0] > 0x7F || text is [.., > 0x7F])
        {
            text.Add(rest[0]);
        }

        job.Add(rest[0], at);
        return 1;
    }

    private int ReadCharacter(int at)
    {
        if (!wasWide)
        {
            job.Repair("the text is UTF-8, but the printer reads Windows-1252", SaveAs1252);
        }

        var ahead = Encoding.UTF8.GetString(file, at, Math.Min(file.Length - at, 4));
        var charactersRead = job.AddCharacter(ahead, at, mayBe1252);
        return Encoding.UTF8.GetByteCount(ahead.AsSpan(0, charactersRead));
    }

    /// <summary>Skips a byte-order mark, Ctrl+Z or trailing blanks. Returns the number of bytes skipped.</summary>
    private int SkipEditorBytes(int at)
    {
        var rest = file.AsSpan(at);
        if (job.Expecting == Expecting.Command && rest.StartsWith(TextFile.Utf8Mark))
        {
            job.Repair("the file has a byte-order mark before this byte", SaveAs1252);
            return TextFile.Utf8Mark.Length;
        }

        if (rest is [EndOfFile] && job.Expecting == Expecting.Command)
        {
            job.Repair("the file ends in Ctrl+Z", "remove that byte");
            return 1;
        }

        var isBlank = rest[0] is (byte)' ' or (byte)'\t';
        if (isBlank && at >= blanksEnd && job.Expecting is Expecting.Command or Expecting.Cr or Expecting.HexImage)
        {
            blanksEnd = file.Length - rest.TrimStart(" \t"u8).Length;
            if (blanksEnd == file.Length || Octet.IsLineEnd(file[blanksEnd]))
            {
                job.Repair("there are blanks after a command or on an empty line", "remove them");
                return blanksEnd - at;
            }
        }

        return 0;
    }

    // In a file whose lines end in CR, an LF in the middle of a record's data is data.
    private bool IsLineEnd(ReadOnlySpan<byte> after)
    {
        var next = after.IndexOfAny(Octet.Cr, Octet.Lf, Octet.Stx);
        return job.Expecting != Expecting.Data || next < 0 || after[next] != Octet.Cr || LooksLikeCommand(after);
    }
}
