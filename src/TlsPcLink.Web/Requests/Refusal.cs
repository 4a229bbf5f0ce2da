using Microsoft.AspNetCore.WebUtilities;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Web.Json;

namespace TlsPcLink.Web.Requests;

/// <summary>Ends a request with problem details (RFC 9457). The message names the cause and the cure.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status { get; } = status;

    public static Refusal OfValue(string parameter, string wanted) =>
        new(StatusCodes.Status400BadRequest, $"'{parameter}' has a value that cannot be used; give {wanted}.");

    public static async Task AnswerAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (
                context.Response is
                {
                    HasStarted: false,
                    StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed
                }
            )
            {
                await WriteAsync(
                    context,
                    context.Response.StatusCode,
                    "There is no such route for this method; /openapi.json lists them."
                );
            }
        }
        catch (Refusal refusal)
        {
            await WriteAsync(context, refusal.Status, refusal.Message);
        }
        catch (SetupException failure)
        {
            await WriteAsync(context, StatusCodes.Status400BadRequest, failure.Message, failure.Place);
        }
        catch (BadHttpRequestException failure)
        {
            await WriteAsync(
                context,
                failure.StatusCode,
                failure.StatusCode == StatusCodes.Status413PayloadTooLarge
                    ? $"The request is over {Limits.HttpRequestBytes >> 20} MiB; "
                        + "send a job over TCP or use tlspclink render, and convert a picture with tlspclink image."
                    : failure.Message
            );
        }
        catch (OperationCanceledException) when (!context.Response.HasStarted)
        {
            await WriteAsync(
                context,
                StatusCodes.Status503ServiceUnavailable,
                "The printer has been ended; start or make another, and look at what has printed."
            );
        }
    }

    private static Task WriteAsync(HttpContext context, int status, string detail, (int Line, int Column)? place = null)
    {
        context.Response.StatusCode = status;
        if (IsPageInBrowser(context.Request))
        {
            context.Response.ContentType = "text/plain; charset=utf-8";
            return context.Response.WriteAsync(detail);
        }

        var title = ReasonPhrases.GetReasonPhrase(status);
        var problem = new ProblemResponse("about:blank", title, status, detail, place?.Line, place?.Column);
        context.Response.ContentType = "application/problem+json";
        JsonLines.Write(context.Response.BodyWriter, problem, ApiJson.Default.ProblemResponse);
        return context.Response.CompleteAsync();
    }

    // A person reads this one, and a browser would show JSON with all its keys.
    private static bool IsPageInBrowser(HttpRequest request) =>
        request.Path == "/" && request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal);
}
