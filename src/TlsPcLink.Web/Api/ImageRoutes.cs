using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using TlsPcLink.Core.Images;
using TlsPcLink.Emulator;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>Turns a picture into an image that the printer stores. The printer itself is left alone.</summary>
internal sealed class ImageRoutes(PrinterChoice choice)
{
    public void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/image", ConvertAsync)
            .Named(
                "convertImage",
                "Convert a picture. With Accept: image/bmp, image/x-pcx or image/png, give that file."
            )
            .AcceptsPicture()
            .Produces<ConvertedImageResponse>()
            .ProducesFile("image/bmp")
            .ProducesFile("image/x-pcx")
            .ProducesFile("image/png");

    private async Task<IResult> ConvertAsync(
        HttpContext context,
        [Description("What to store it as, in 1 to 8 characters.")] string name = "LOGO",
        [Description("Its width on the label, like 0.5in, 12mm or 100dots.")] string? width = null,
        [Description("What is darker than this percentage prints. By default it is chosen from the picture.")]
        [Range(0, 100)]
            double? threshold = null,
        [Description("Show greys as patterns of dots, for photographs.")] bool dither = false,
        [Description("Print what is light, for a white logo. Transparency stays white.")] bool invert = false
    )
    {
        var options = new ImageOptions
        {
            Name = name,
            Width = width,
            Threshold = threshold,
            Dither = dither,
            Invert = invert,
        };
        var type = context.Request.ChooseFile("image/png", "image/bmp", "image/x-pcx");
        var format = type switch
        {
            "image/bmp" => ImageFormat.Bmp,
            "image/x-pcx" => ImageFormat.Pcx,
            _ => ImageFormat.U,
        };
        var converter = new ImageConverter(options, format, choice.Printer.Setup.Model);
        var picture = await context.ReadBodyAsync();
        if (picture is [(byte)'-', (byte)'-', ..] && context.Request.HasFormContentType)
        {
            throw new Refusal(
                StatusCodes.Status400BadRequest,
                "The body is a form; send the picture itself, as curl does with --data-binary @logo.png."
            );
        }

        var image = await HeavyWork.RunAsync(() => converter.Convert(picture), context.RequestAborted);
        return type switch
        {
            null => TypedResults.Ok(ConvertedImageResponse.Of(image)),
            "image/png" => TypedResults.Bytes(image.ToPng(), type),
            _ => TypedResults.Bytes(image.ToFile(), type),
        };
    }
}
