namespace TlsPcLink.Web.Requests;

/// <summary>Bodies that are files rather than JSON.</summary>
internal static class Bodies
{
    /// <summary>Clients such as curl label a body as they like, so its type is never looked at.</summary>
    public const string AnyType = "*/*";

    /// <summary>Whether the type comes first in the Accept header.</summary>
    public static bool Prefers(this HttpRequest request, string type) =>
        request.Headers.Accept.ToString().StartsWith(type, StringComparison.OrdinalIgnoreCase);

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
}
