using System.Text;

namespace TlsPcLink.Web;

/// <summary>A job to start from in the playground.</summary>
internal sealed record Sample(string Name, string Title, string? Media, string Job);

/// <summary>The files built into the command: the page, the OpenAPI document, and the golden labels' jobs as samples.</summary>
internal static class Assets
{
    private static readonly string[] Names = typeof(Assets).Assembly.GetManifestResourceNames();

    public static IEnumerable<string> Served => Names.Where(name => Path.GetExtension(name) is not (".job" or ".html"));

    /// <summary>Those that need no other file. A job's first line is its title.</summary>
    public static IEnumerable<Sample> Samples =>
        from name in Names.Order(StringComparer.Ordinal)
        where name.EndsWith(".job", StringComparison.Ordinal)
        let job = Encoding.UTF8.GetString(Read(name))
        where !job.Contains("<FILE ", StringComparison.Ordinal)
        let lines = job.Split('\n')
        select new Sample(
            name[..^4],
            lines[0].TrimStart(';', ' '),
            lines[1].Split("; options: --media ").ElementAtOrDefault(1),
            job
        );

    public static Task ServeAsync(HttpContext context, string name) =>
        context.ReplyAsync(
            Read(name),
            Path.GetExtension(name) switch
            {
                ".html" => "text/html; charset=utf-8",
                ".css" => "text/css; charset=utf-8",
                ".js" => "text/javascript; charset=utf-8",
                ".svg" => "image/svg+xml",
                _ => "application/json",
            }
        );

    public static byte[] Read(string name)
    {
        using var resource = typeof(Assets).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
