using System.Text;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Rendering;
using TlsPcLink.Web.Json;

namespace TlsPcLink.Web.Api;

/// <summary>The files built into the command: the page, and the golden labels' jobs as samples.</summary>
internal static class Assets
{
    private static readonly string[] Names = typeof(Assets).Assembly.GetManifestResourceNames();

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

    public static void MapPage(IEndpointRouteBuilder routes)
    {
        foreach (var name in Names.Where(name => Path.GetExtension(name) != ".job"))
        {
            // A build on Windows has backslashes in the names.
            var path = name == "index.html" ? "/" : "/" + name.Replace('\\', '/');
            routes.MapGet(path, context => TypedResults.Bytes(Read(name), TypeOf(name)).ExecuteAsync(context));
        }
    }

    private static byte[] Read(string name) => Resources.Read(typeof(Assets), name);

    private static string TypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            _ => "image/svg+xml",
        };
}
