using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Logos;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink;

/// <summary>A picture as the printer stores it: black and white dots under a name.</summary>
public sealed class PrinterImage
{
    private readonly Bitmap dots;
    private readonly PrinterModel model;
    private readonly byte[] name;

    internal PrinterImage(byte[] name, Bitmap dots, ImageFormat format, PrinterModel model)
    {
        this.name = name;
        this.dots = dots;
        this.model = model;
        Format = format;

        // The printer's own reader says what a file costs.
        var reader = ImageReader.For(format, model);
        Array.ForEach(ToFile(), value => reader.Push(value));
        MemoryUsed = (int)reader.MemoryUsed;
    }

    /// <summary>What a record of type <c>Y</c> calls it.</summary>
    public string Name => Windows1252.Decode(name);

    /// <summary>In dots.</summary>
    public int Width => dots.Width;

    /// <summary>In dots.</summary>
    public int Height => dots.Height;

    /// <summary>The bytes of the printer's image memory that it takes.</summary>
    public int MemoryUsed { get; }

    /// <summary>How long <see cref="ToCommand"/> takes at 9600 baud.</summary>
    public TimeSpan TransferTime => PortSpeed.TimeFor(ToCommand().Length);

    /// <summary>The threshold that was given or chosen, in percent. Null if the picture was dithered.</summary>
    public double? Threshold { get; internal init; }

    internal ImageFormat Format { get; }

    /// <summary>Its picture had nothing but white and transparency, so no threshold could give it a dot.</summary>
    internal bool WasAllWhite { get; init; }

    internal bool IsBlank => dots.CountInk(dots.Bounds) == 0;

    internal bool IsSolid => dots.CountInk(dots.Bounds) == Width * Height;

    /// <summary>A record that puts it near a label's top left.</summary>
    internal string Record => $"1Y0000000100010{Notation.Write(name)}";

    /// <summary>
    /// Converts a PNG, JPEG, GIF, WebP or BMP. Transparency becomes white, and EXIF rotation is honoured.
    /// </summary>
    /// <exception cref="SetupException">
    /// The picture or an option cannot be used, or the result would not fit the printer.
    /// </exception>
    public static PrinterImage Convert(ReadOnlySpan<byte> picture, ImageOptions? options = null)
    {
        options ??= new();
        var model = options.ModelFile is null ? PrinterModel.Default : ModelJson.Load(options.ModelFile);
        return new ImageConverter(options, ImageFormat.U, model).Convert(picture);
    }

    /// <summary>The command that stores it. It is in hex, and so is safe while immediate commands are on.</summary>
    public byte[] ToCommand() =>
        Format == ImageFormat.U
            ?
            [
                Octet.Stx,
                .. "IAU"u8,
                .. name,
                Octet.Cr,
                .. Encoding.ASCII.GetBytes(System.Convert.ToHexString(ToFile())),
                Octet.Cr,
            ]
            : [Octet.Stx, .. "IB"u8, (byte)Format, .. name, Octet.Cr, .. ToFile()];

    /// <summary>The same command in the readable notation.</summary>
    public string ToNotation()
    {
        var records = ImageWriter.TypeURecords(dots).Select(System.Convert.ToHexString);
        return $"; {Width} x {Height} dots. To print it, put a record like {Record} into a format.\n"
            + $"<STX>IAU{Notation.Write(name)}\n{string.Join('\n', records)}<CR>\n";
    }

    /// <summary>Its dots as an opaque 1-bit PNG, to look at.</summary>
    public byte[] ToPng() => new PngWriter(model.DotsPerInch).Write(dots);

    /// <summary>Its dots as a 1-bit BMP, for <c>&lt;STX&gt;IBB</c>.</summary>
    public byte[] ToBmp() => ImageWriter.Bmp(dots, model.DotsPerInch);

    /// <summary>Its dots as a 1-bit PCX, for <c>&lt;STX&gt;IBp</c>.</summary>
    public byte[] ToPcx() => ImageWriter.Pcx(dots, model.DotsPerInch);

    /// <summary>The file in the format for which the memory and the time are counted.</summary>
    internal byte[] ToFile() =>
        Format switch
        {
            ImageFormat.Bmp => ToBmp(),
            ImageFormat.Pcx => ToPcx(),
            _ => [.. ImageWriter.TypeURecords(dots).SelectMany(record => record)],
        };
}
