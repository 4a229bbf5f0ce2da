using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace TlsPcLink.Web.Requests;

/// <summary>
/// Keeps other web pages, and anyone without the token, from driving the printer or reading its labels.
/// </summary>
internal sealed class Guard
{
    public const string TokenVariable = "TLSPCLINK_TOKEN";

    /// <summary>The folder with the page's scripts and style sheets has a name that starts so.</summary>
    public const string PageFolderPrefix = "page-";

    private readonly bool isLoopback;
    private readonly string? token;

    public Guard(IPEndPoint address, string? token)
    {
        isLoopback = IPAddress.IsLoopback(address.Address);
        this.token = string.IsNullOrEmpty(token) ? null : token;
        if (!isLoopback && this.token is null)
        {
            throw new SetupException(
                $"HTTP on {address} would be open to other machines; "
                    + $"give a secret with --token or {TokenVariable}, or bind it to 127.0.0.1."
            );
        }
    }

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        // Cookies do not tell ports apart, so the name does.
        var cookie = $"tlspclink-{context.Connection.LocalPort}";
        // In a query a plus stands for a blank, and a token is usually pasted there as it is.
        string? given = request.Query["token"];
        var isSigningIn = request.Path == "/" && (IsToken(given) || IsToken(given?.Replace(' ', '+')));
        var hasToken = isSigningIn || IsToken(request.Cookies[cookie]) || IsToken(BearerOf(request));

        // Another page cannot have the token, so with it any name will do, such as host.docker.internal.
        if (!hasToken && !IsOwnName(request.Headers.Host.ToString()))
        {
            throw new Refusal(
                StatusCodes.Status403Forbidden,
                "The Host header names another machine; "
                    + "use localhost or this machine's IP address, or give the emulator a --token and send that."
            );
        }

        // The page's own files hold no secret. Behind a proxy that changes Host, they must load to give the reason.
        var isPageFile = request.Path.Value?.StartsWith($"/{PageFolderPrefix}", StringComparison.Ordinal) == true;
        if (IsFromAnotherPage(request) && !isPageFile)
        {
            throw new Refusal(
                StatusCodes.Status403Forbidden,
                "Requests from another origin are refused; use the front panel, or a client that is not a browser. "
                    + "A proxy must pass the Host header on, in nginx with: proxy_set_header Host $http_host;"
            );
        }

        if (isSigningIn)
        {
            context.Response.Cookies.Append(cookie, token!, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            // Behind a proxy, the page may be under a path of its own.
            var printer = request.Query["printer"].ToString();
            context.Response.Redirect(printer == "" ? "./" : $"./?printer={Uri.EscapeDataString(printer)}");
            return Task.CompletedTask;
        }

        if (token is null || hasToken || request.Path == "/healthz")
        {
            return next(context);
        }

        headers.WWWAuthenticate = "Bearer";
        throw new Refusal(
            StatusCodes.Status401Unauthorized,
            "The token is missing or wrong; send 'Authorization: Bearer TOKEN', or open /?token=TOKEN in a browser."
                + (given is null ? "" : " In an address, write a token's % as %25, & as %26 and # as %23.")
        );
    }

    // A link to the page may come from anywhere: following it does nothing, and its result is not readable there.
    private static bool IsFromAnotherPage(HttpRequest request) =>
        request.Headers.Origin.ToString() is { Length: > 0 } origin
            ? origin != $"http://{request.Headers.Host}" && origin != $"https://{request.Headers.Host}"
            : request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
                && !(request.Path == "/" && request.Headers["Sec-Fetch-Mode"] == "navigate");

    /// <summary>
    /// A name in public DNS can be made to point here, and its pages would then count as this origin.
    /// </summary>
    private bool IsOwnName(string header)
    {
        var machine = new HostString(header).Host;
        if (IPAddress.TryParse(machine, out var address))
        {
            return !isLoopback || IPAddress.IsLoopback(address);
        }

        // Names under localhost are reserved for this machine.
        bool EndsIn(string domain) => machine.EndsWith(domain, StringComparison.OrdinalIgnoreCase);
        var isLocalhost = machine.Equals("localhost", StringComparison.OrdinalIgnoreCase) || EndsIn(".localhost");
        var isOnLocalNetwork =
            machine.Length > 0 && (!machine.Contains('.', StringComparison.Ordinal) || EndsIn(".local"));
        return isLocalhost || (!isLoopback && isOnLocalNetwork);
    }

    private static string? BearerOf(HttpRequest request)
    {
        const string Scheme = "Bearer ";
        var authorization = request.Headers.Authorization.ToString();
        return authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? authorization[Scheme.Length..]
            : null;
    }

    private bool IsToken(string? given) =>
        given is not null
        && token is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token));
}
