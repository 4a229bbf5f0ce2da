using System.Globalization;
using System.Text.Json;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Web;

/// <summary>Reading a request and writing a response, as every route does it.</summary>
internal static class Http
{
    public static Task ReplyAsync(
        this HttpContext context,
        Action<Utf8JsonWriter> writeMembers,
        string type = "application/json"
    )
    {
        context.Response.ContentType = type;
        JsonText.WriteObject(context.Response.BodyWriter, writeMembers);
        return context.Response.CompleteAsync();
    }

    /// <summary>The file name is always the emulator's own, never a host's text.</summary>
    public static Task ReplyAsync(this HttpContext context, byte[] body, string type, string? fileName = null)
    {
        (context.Response.ContentType, context.Response.ContentLength) = (type, body.Length);
        if (fileName is not null)
        {
            context.Response.Headers.ContentDisposition = $"inline; filename=\"{fileName}\"";
        }

        return context.Response.Body.WriteAsync(body).AsTask();
    }

    public static async Task<byte[]> ReadBodyAsync(this HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        return body.ToArray();
    }

    public static string? Text(this HttpContext context, string name) =>
        context.Request.RouteValues[name] as string
        ?? (context.Request.Query[name].ToString() is { Length: > 0 } value ? value : null);

    public static int? Whole(this HttpContext context, string name, int least = 0, int most = int.MaxValue) =>
        context.Text(name) switch
        {
            null => null,
            var text
                when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
                    && value >= least
                    && value <= most => value,
            _ => throw Bad(name, $"a whole number from {least} to {most}"),
        };

    public static TimeSpan Seconds(this HttpContext context, string name, int most) =>
        decimal.TryParse(
            context.Text(name) ?? "0",
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var value
        )
        && value <= most
            ? TimeSpan.FromSeconds((double)value)
            : throw Bad(name, $"a number of seconds from 0 to {most}");

    /// <summary>True if the parameter is <paramref name="yes"/>, false if it is <paramref name="no"/> or missing.</summary>
    public static bool Choice(this HttpContext context, string name, string yes = "true", string no = "false")
    {
        var text = context.Text(name) ?? no;
        return text == yes || text == no ? text == yes : throw Bad(name, $"{yes} or {no}");
    }

    public static Refusal Bad(string name, string wanted) =>
        new(StatusCodes.Status400BadRequest, $"'{name}' has a value that cannot be used; give {wanted}.");
}
