using System.Globalization;
using System.Text;
using System.Xml;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>Test cases that belong together, and the diagnostics behind them.</summary>
internal sealed record Suite(string Name, List<Outcome> Outcomes, IEnumerable<Diagnostic> Diagnostics);

/// <summary>The report that CI servers read.</summary>
internal static class JUnitReport
{
    private const string Attachment = "[[ATTACHMENT|";

    public static void Write(string path, List<Suite> suites) => ReportFile.Write(path, file =>
        {
            using var xml = XmlWriter.Create(file, new() { Indent = true, Encoding = new UTF8Encoding(false) });
            xml.WriteStartElement("testsuites");
            WriteSums(xml, [.. suites.SelectMany(suite => suite.Outcomes)]);
            suites.ForEach(suite => WriteSuite(xml, suite));
            xml.WriteEndDocument();
        });

    private static void WriteSums(XmlWriter xml, List<Outcome> outcomes)
    {
        xml.WriteAttributeString("tests", $"{outcomes.Count}");
        xml.WriteAttributeString("failures", $"{outcomes.Count(outcome => outcome.HasFailed)}");
        xml.WriteAttributeString("errors", "0");
        WriteTime(xml, outcomes.Sum(outcome => outcome.Time.TotalSeconds));
    }

    private static void WriteTime(XmlWriter xml, double seconds) =>
        xml.WriteAttributeString("time", seconds.ToString("0.000", CultureInfo.InvariantCulture));

    private static void WriteSuite(XmlWriter xml, Suite suite)
    {
        xml.WriteStartElement("testsuite");
        xml.WriteAttributeString("name", ToText(suite.Name));
        WriteSums(xml, suite.Outcomes);
        xml.WriteAttributeString("skipped", $"{suite.Outcomes.Count(outcome => outcome.IsSkipped)}");
        suite.Outcomes.ForEach(outcome => WriteCase(xml, suite.Name, outcome));
        xml.WriteElementString("system-err", ToText(suite.Diagnostics.Select(diagnostic => diagnostic.ToString())));
        xml.WriteEndElement();
    }

    private static void WriteCase(XmlWriter xml, string suite, Outcome outcome)
    {
        xml.WriteStartElement("testcase");
        xml.WriteAttributeString("classname", ToText(suite));
        xml.WriteAttributeString("name", ToText(outcome.Name));
        WriteTime(xml, outcome.Time.TotalSeconds);
        if (outcome.HasFailed)
        {
            xml.WriteStartElement("failure");
            xml.WriteAttributeString("message", ToText(outcome.Findings[0]));
            xml.WriteString(ToText(outcome.Lines));
            xml.WriteEndElement();
        }
        else if (outcome.IsSkipped)
        {
            xml.WriteStartElement("skipped");
            xml.WriteAttributeString("message", ToText(outcome.Notes[0]));
            xml.WriteEndElement();
        }

        // GitLab shows only the first picture, so the difference comes first.
        var pictures = (outcome.HasFailed ? outcome.Pictures : []).OrderByDescending(picture => picture.Role);
        var attachments = pictures.Select(picture => $"{Attachment}{ToText(picture.Path.Replace('\\', '/'))}]]");
        if (outcome.Notes.Select(note => ToText(note)).Concat(attachments).ToList() is [_, ..] lines)
        {
            xml.WriteElementString("system-out", string.Join('\n', lines));
        }

        xml.WriteEndElement();
    }

    // XML cannot hold control characters, U+FFFE, U+FFFF or half a surrogate pair, even escaped. The first are spelled
    // out, and the others become U+FFFD. A host's text must not make a CI server attach a file.
    private static string ToText(params IEnumerable<string> lines) =>
        string.Concat(
            string.Join('\n', lines.Select(Notation.Printable))
                .Replace(Attachment, "[[ ATTACHMENT |", StringComparison.OrdinalIgnoreCase)
                .EnumerateRunes()
                .Select(rune => rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune)
        );
}
