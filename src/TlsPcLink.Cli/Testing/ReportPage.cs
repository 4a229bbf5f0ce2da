using System.Text;
using TlsPcLink.Rendering;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Web.Api;

namespace TlsPcLink.Cli.Testing;

/// <summary>
/// The file of <c>--report</c>. It holds its style and its pictures, and has no script. It takes entries until it is
/// full, and says what it has left out.
/// </summary>
internal sealed class ReportPage(string command, string[] host, bool hasPassed)
{
    // Pictures stop first, so that the later failures are still named.
    private const int MostBytesOfPictures = 6_000_000;
    private const int LargestPicture = 1_000_000;
    private const int MostBytes = 9_000_000;
    private const int MostLines = 50;

    private readonly List<Html> parts = [];
    private readonly Dictionary<string, int> leftOut = [];
    private long bytes;
    private long pictureBytes;

    public static Html Pill(string text, string tone) => Html.Of($"""<span class="pill {tone}">{text}</span>""");

    /// <summary>A paragraph for each of the first lines.</summary>
    public static IEnumerable<Html> Paragraphs(IEnumerable<string> lines)
    {
        var all = lines.ToList();
        string[] rest = all.Count > MostLines ? [$"{all.Count - MostLines} more lines are left out."] : [];
        return all.Take(MostLines).Concat(rest).Select(line => Html.Of($"<p>{line.Trim()}</p>"));
    }

    /// <summary>False if it was left out. The note on that calls it by <paramref name="kind"/>.</summary>
    public bool TryAdd(string kind, Func<Html> make)
    {
        var part = leftOut.ContainsKey(kind) ? null : make();
        if (part is null || bytes + part.Length > MostBytes)
        {
            LeaveOut(kind, 1);
            return false;
        }

        Add(part);
        return true;
    }

    public void Add(Html part)
    {
        parts.Add(part);
        bytes += part.Length;
    }

    public void AddSummary(IEnumerable<string> lines) =>
        Add(Html.Of($"""<section class="sheet entry">{Paragraphs(lines)}</section>"""));

    public void LeaveOut(string kind, int count)
    {
        if (count > 0)
        {
            leftOut[kind] = leftOut.GetValueOrDefault(kind) + count;
        }
    }

    public Html Figure(string caption, string tone, Func<byte[]> read)
    {
        var data = pictureBytes < MostBytesOfPictures ? Convert.ToBase64String(read()) : null;
        if (data is null || data.Length > LargestPicture)
        {
            LeaveOut("picture", 1);
            return Html.Empty;
        }

        pictureBytes += data.Length;
        var image = Html.Of($"""<img alt="{caption}" src="data:image/png;base64,{Html.Trusted(data)}">""");
        return Html.Of($"""<figure class="{tone}"><figcaption>{caption}</figcaption>{image}</figure>""");
    }

    public void Save(string path) => ReportFile.Write(path, file => file.Write(Encoding.UTF8.GetBytes($"{ToHtml()}")));

    private static Html Style() =>
        Html.Trusted(Assets.BaseStyle + Encoding.UTF8.GetString(Resources.Read(typeof(ReportPage), "report.css")));

    private Html ToHtml()
    {
        var verdict = hasPassed ? "passed" : "failed";
        var omissions = string.Join(", ", leftOut.Select(kind => Words.Count(kind.Value, kind.Key)));
        var notice = Html.Of($"""<p class="finding warning">To stay small, this report leaves out {omissions}.</p>""");
        return Html.Of(
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>tlspclink {command} {verdict}</title>
            <style>{Style()}</style>
            </head>
            <body>
            <header class="top"><h1>TLS PC Link {command}</h1>{Pill(verdict, hasPassed ? "good" : "error")}</header>
            <main>
            <p class="muted">Host: <code>{Shell.Join(host)}</code></p>
            {(leftOut.Count > 0 ? notice : Html.Empty)}
            {parts}
            </main>
            </body>
            </html>

            """
        );
    }
}
