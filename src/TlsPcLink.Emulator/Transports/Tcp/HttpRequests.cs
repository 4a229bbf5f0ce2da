using System.Buffers;
using System.Text;
using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Emulator.Transports.Tcp;

/// <summary>How far a connection's first bytes look like HTTP.</summary>
internal enum Opening
{
    Job,
    TooShortToTell,
    HttpRequest,
}

/// <summary>
/// Keeps HTTP requests away from the printer. Otherwise a POST to the wrong port would print its body, and so could any
/// web page that the user opens.
/// </summary>
internal static class HttpRequests
{
    private static readonly SearchValues<byte> MethodBytes = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZ-"u8);

    // No job starts like these: none of them is a command.
    private static readonly byte[][] Starts =
    [
        .. "GET HEAD POST PUT DELETE OPTIONS PATCH TRACE CONNECT PRI"
            .Split(' ')
            .Select(method => Encoding.ASCII.GetBytes(method + " ")),
    ];

    public static Opening Classify(ReadOnlySpan<byte> first)
    {
        // A rarer method is known by the path that follows it.
        var methodLength = first.IndexOfAnyExcept(MethodBytes);
        if (methodLength >= 3 && first[methodLength..].StartsWith(" /"u8))
        {
            return Opening.HttpRequest;
        }

        var opening = Opening.Job;
        foreach (var start in Starts)
        {
            if (first.StartsWith(start))
            {
                return Opening.HttpRequest;
            }

            if (start.AsSpan().StartsWith(first))
            {
                opening = Opening.TooShortToTell;
            }
        }

        return opening;
    }

    public static Problem ToProblem(string? panelUrl) =>
        new(
            DiagnosticCodes.HttpRequest,
            "an HTTP request came to the printer's own port, so it was refused and nothing printed",
            Cure(panelUrl)
        );

    public static byte[] Response(string? panelUrl)
    {
        var body = $"This is the printer's own port, which does not speak HTTP; {Cure(panelUrl)}.\n";
        return Encoding.ASCII.GetBytes(
            "HTTP/1.1 400 Bad Request\r\nContent-Type: text/plain\r\nConnection: close\r\n"
                + $"Content-Length: {body.Length}\r\n\r\n{body}"
        );
    }

    private static string Cure(string? panelUrl) =>
        panelUrl is null
            ? "send the job's bytes over a plain socket"
            : $"use the front panel and its API at {panelUrl}, or send the job's bytes over a plain socket";
}
