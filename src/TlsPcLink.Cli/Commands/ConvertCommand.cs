using System.CommandLine;
using System.Globalization;
using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Cli.Commands;

internal sealed class ConvertCommand : Subcommand
{
    private readonly Argument<string> picture = new("PICTURE")
    {
        Description = "A PNG, JPEG, GIF, WebP or BMP; - is standard input.",
    };
    private readonly Option<string> name = new("--name")
    {
        HelpName = "NAME",
        Description = "What to store it as, in 1 to 8 characters. Default: from the file's name.",
    };
    private readonly Option<string> width = new("--width")
    {
        HelpName = "0.5in|12mm|100dots",
        Description = "Its width on the label. Default: a dot for each pixel, or 1in if that is wider than the head.",
    };
    private readonly Option<string> threshold = new("--threshold")
    {
        HelpName = "PERCENT",
        Description = "What is darker than this prints. Default: chosen from the picture.",
    };
    private readonly Option<bool> dither = new("--dither")
    {
        Description = "Show greys as patterns of dots, for photographs.",
    };
    private readonly Option<bool> invert = new("--invert")
    {
        Description = "Print what is light, for a white logo. Transparency stays white.",
    };

    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Description = "A .bmp, a .pcx, a .png to look at, or a .job. Default: the notation on standard output.",
    };
    private readonly Option<string> model = SetupOptions.ModelOption();

    public ConvertCommand()
        : base("image", "Turn a picture into an image that the printer stores.")
    {
        Arguments.Add(picture);
        AddOptions(name, width, threshold, dither, invert, output, model);
    }

    protected override Task<int> RunAsync(ParseResult parsed)
    {
        var source = parsed.GetValue(picture)!;
        RefuseOptionsAmong([source]);
        var target = parsed.GetValue(output) is { } given and not "-" ? given : null;
        var extension = Path.GetExtension(target)?.ToLowerInvariant();
        var hardware = parsed.GetValue(model) is { } file ? ModelJson.Load(file) : PrinterModel.Default;
        var options = new ImageOptions
        {
            Name = parsed.GetValue(name) ?? NameOf(source),
            Width = parsed.GetValue(width),
            Threshold = ReadThreshold(parsed),
            Dither = parsed.GetValue(dither),
            Invert = parsed.GetValue(invert),
        };
        var image = new ImageConverter(options, FormatOf(extension), hardware).Convert(Read(source));

        if (target is null)
        {
            Array.ForEach(image.ToNotation().TrimEnd('\n').Split('\n'), Terminal.Say);
        }
        else
        {
            Write(target, source, extension == ".png" ? image.ToPng() : ContentsOf(image));
        }

        Report(image, hardware, options.Invert);
        return Task.FromResult(ExitCode.Fine);
    }

    private static string NameOf(string path)
    {
        var letters = Path.GetFileNameWithoutExtension(path)
            .Where(char.IsAsciiLetterOrDigit)
            .Take(Limits.ImageNameBytes);
        return string.Concat(letters).ToUpperInvariant() is { Length: > 0 } plain ? plain : new ImageOptions().Name;
    }

    private static ImageFormat FormatOf(string? extension) =>
        extension switch
        {
            ".bmp" => ImageFormat.Bmp,
            ".pcx" => ImageFormat.Pcx,
            ".jpg" or ".jpeg" or ".gif" or ".webp" or ".pdf" or ".svg" or ".tif" or ".tiff" => throw new SetupException(
                $"--out cannot write {extension}; use .bmp, .pcx, .png to look at, or .job for the notation."
            ),
            _ => ImageFormat.U,
        };

    private static byte[] ContentsOf(PrinterImage image) =>
        image.Format == ImageFormat.U ? Encoding.ASCII.GetBytes(image.ToNotation()) : image.ToFile();

    private static byte[] Read(string path)
    {
        if (path != JobFile.StandardInput)
        {
            return TextFile.ReadBytes(path, "picture");
        }

        using var input = Console.OpenStandardInput();
        return TextFile.ReadBytes(input, "stdin");
    }

    private static void Write(string path, string source, byte[] contents) =>
        FileErrors.Guard($"write '{path}'", "choose a path in a folder that you may write to", () =>
        {
            if (FileErrors.AreSameFile(path, source))
            {
                throw new SetupException($"--out would overwrite the picture '{source}'; choose another name.");
            }

            FileErrors.WriteAtomically(path, contents);
        });

    private static void Report(PrinterImage image, PrinterModel hardware, bool isInverted)
    {
        double dotsPerInch = hardware.DotsPerInch;
        var inches = $"{image.Width / dotsPerInch:0.00} x {image.Height / dotsPerInch:0.00} in";
        var method = image.Threshold is { } percent ? $"threshold {percent:0.#}%" : "dithered";
        Terminal.Remark(
            $"{image.Name}: {image.Width} x {image.Height} dots ({inches}), {method}; "
                + $"{image.MemoryUsed} of {hardware.ImageMemoryBytes} bytes of memory; "
                + $"{image.TransferTime.TotalSeconds:0.0} seconds at 9600 baud."
        );
        if (AdviceOn(image, isInverted) is { } advice)
        {
            Terminal.Remark(advice);
        }
    }

    private static string? AdviceOn(PrinterImage image, bool isInverted)
    {
        var other = isInverted ? "leave out --invert" : "add --invert if the logo is white";
        return image switch
        {
            { IsBlank: true, WasAllWhite: true } or { IsBlank: true, Threshold: null or 100 } =>
                $"No dot is black; {other}.",
            { IsBlank: true } => $"No dot is black; raise --threshold, or {other}.",
            { IsSolid: true } =>
                "Every dot is black; lower --threshold, or use a version of the logo with more contrast.",
            _ => null,
        };
    }

    private double? ReadThreshold(ParseResult parsed)
    {
        if (parsed.GetValue(threshold) is not { } text)
        {
            return null;
        }

        var number = text.TrimEnd('%', ' ').Replace(',', '.');
        return double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var percent)
            ? percent
            : throw new SetupException($"--threshold '{text}' cannot be used; give a percentage from 0 to 100.");
    }
}
