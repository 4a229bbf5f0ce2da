using Microsoft.AspNetCore.WebUtilities;
using TlsPcLink.Core;

namespace TlsPcLink.Web;

/// <summary>Ends a request with problem details (RFC 9457). The message names the cause and the cure.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status { get; } = status;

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
                    ? $"The request is over {Limits.HttpRequestBytes >> 20} MiB; send the job over TCP, or use tlspclink render."
                    : failure.Message
            );
        }
        catch (OperationCanceledException) when (!context.Response.HasStarted)
        {
            await WriteAsync(
                context,
                StatusCodes.Status503ServiceUnavailable,
                "The printer is stopping; start it again."
            );
        }
    }

    private static Task WriteAsync(HttpContext context, int status, string detail, (int Line, int Column)? place = null)
    {
        context.Response.StatusCode = status;
        return context.ReplyAsync(
            json =>
            {
                json.WriteString("type", "about:blank");
                json.WriteString("title", ReasonPhrases.GetReasonPhrase(status));
                json.WriteNumber("status", status);
                json.WriteString("detail", detail);
                if (place is var (line, column))
                {
                    json.WriteNumber("line", line);
                    json.WriteNumber("column", column);
                }
            },
            "application/problem+json"
        );
    }
}
