using System.Net;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Cli.Testing;

/// <summary>A piece of markup. Any value that is put into one is escaped, unless it is markup itself.</summary>
internal sealed class Html
{
    private const int LongestText = 2_000;

    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>In bytes, since it has only ASCII.</summary>
    public int Length => markup.Length;

    public static Html Of(FormattableString template) =>
        new(string.Format(null, template.Format, [.. template.GetArguments().Select(ToMarkup)]));

    /// <summary>For text that is part of the product.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => markup;

    private static string ToMarkup(object? value) =>
        value switch
        {
            Html html => html.markup,
            IEnumerable<Html> pieces => string.Concat(pieces),
            _ => Escape(FormattableString.Invariant($"{value}")),
        };

    private static string Escape(string text)
    {
        var shown = text.Length > LongestText ? $"{text[..LongestText]}... (cut short)" : text;
        var runes = WebUtility.HtmlEncode(Notation.Printable(shown)).EnumerateRunes();
        return string.Concat(runes.Select(rune => rune.IsAscii ? $"{rune}" : $"&#{rune.Value};"));
    }
}
