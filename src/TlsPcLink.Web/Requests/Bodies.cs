using Microsoft.Net.Http.Headers;

namespace TlsPcLink.Web.Requests;

/// <summary>Bodies that are files rather than JSON.</summary>
internal static class Bodies
{
    /// <summary>Clients such as curl label a body as they like, so its type is never looked at.</summary>
    public const string AnyType = "*/*";

    /// <summary>
    /// The type of file that the Accept header prefers. Null for JSON, also if it accepts none of them.
    /// </summary>
    public static string? ChooseFile(this HttpRequest request, params string[] types)
    {
        const string Json = "application/json";
        var ranges = request.GetTypedHeaders().Accept;

        // The most exact range gives a type its weight. Between equal weights, the range that comes first wins.
        var chosen =
            from type in types.Prepend(Json)
            let range = ranges.Where(range => Covers(range, type)).MinBy(Wildcards)
            where range is { Quality: null or > 0 }
            orderby range.Quality ?? 1 descending, Wildcards(range), ranges.IndexOf(range)
            select type;
        return chosen.FirstOrDefault() is { } best and not Json ? best : null;
    }

    public static async Task<byte[]> ReadBodyAsync(this HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        return body.ToArray();
    }

    /// <summary>
    /// A file to show rather than to save. Its name is always the emulator's own, never a host's text.
    /// </summary>
    public static IResult InlineFile(this HttpContext context, byte[] contents, string type, string name)
    {
        context.Response.Headers.ContentDisposition = $"inline; filename=\"{name}\"";
        return TypedResults.Bytes(contents, type);
    }

    private static bool Covers(MediaTypeHeaderValue range, string type) =>
        new MediaTypeHeaderValue(type).IsSubsetOf(new MediaTypeHeaderValue(range.MediaType));

    private static int Wildcards(MediaTypeHeaderValue range) => range.MediaType.AsSpan().Count('*');
}
