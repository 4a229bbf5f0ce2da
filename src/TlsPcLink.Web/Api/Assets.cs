using System.Text;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Rendering;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>The files built into the command: the page, and the golden labels' jobs as samples.</summary>
internal static class Assets
{
    private static readonly string[] Names = typeof(Assets).Assembly.GetManifestResourceNames();

    // The page's files are under a path that changes with them. So a browser may keep them, and never mixes two builds.
    private static readonly string Build = $"{Guard.PageFolderPrefix}{typeof(Assets).Module.ModuleVersionId:N}";

    /// <summary>The jobs that need no other file. A job's first line is its title.</summary>
    public static IEnumerable<SampleResponse> Samples =>
        from name in Names.Order(StringComparer.Ordinal)
        where Path.GetExtension(name) == ".job"
        let job = Encoding.UTF8.GetString(Read(name))
        where !job.Contains(Notation.FileToken, StringComparison.Ordinal)
        let title = job.Split('\n')[0].TrimStart(';', ' ')
        select new SampleResponse(
            Path.GetFileNameWithoutExtension(name),
            title,
            JobFile.FromText(job).Media?.Name,
            job
        );

    /// <summary>The page's colours and controls, for a report that should look like it.</summary>
    public static string BaseStyle =>
        Encoding.UTF8.GetString(Read(Array.Find(Names, name => name.EndsWith("base.css", StringComparison.Ordinal))!));

    public static void MapPage(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", SendPageAsync);
        foreach (var name in Names.Where(name => Path.GetExtension(name) is not (".job" or ".html")))
        {
            // A build on Windows has backslashes in the names.
            routes.MapGet($"/{Build}/{name.Replace('\\', '/')}", context => SendFileAsync(context, name));
        }
    }

    private static Task SendPageAsync(HttpContext context)
    {
        var page = Encoding.UTF8.GetString(Read("index.html")).Replace("{build}", Build, StringComparison.Ordinal);
        return TypedResults.Text(page, "text/html; charset=utf-8").ExecuteAsync(context);
    }

    private static Task SendFileAsync(HttpContext context, string name)
    {
        context.Response.Headers.CacheControl = "private, max-age=31536000, immutable";
        return TypedResults.Bytes(Read(name), TypeOf(name)).ExecuteAsync(context);
    }

    private static byte[] Read(string name) => Resources.Read(typeof(Assets), name);

    private static string TypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            _ => "image/svg+xml",
        };
}
