using System.Text;
using System.Xml;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>Test cases that belong together, and the diagnostics behind them.</summary>
internal sealed record Suite(string Name, List<Outcome> Outcomes, IEnumerable<Diagnostic> Diagnostics);

/// <summary>The report that CI servers read.</summary>
internal static class JUnitReport
{
    public static void Write(string path, List<Suite> suites) =>
        FileErrors.Guard($"write the report '{path}'", "choose a path that you may write to", () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var xml = XmlWriter.Create(path, new() { Indent = true, Encoding = new UTF8Encoding(false) });
            xml.WriteStartElement("testsuites");
            suites.ForEach(suite => WriteSuite(xml, suite));
            xml.WriteEndDocument();
        });

    private static void WriteSuite(XmlWriter xml, Suite suite)
    {
        xml.WriteStartElement("testsuite");
        xml.WriteAttributeString("name", ToText(suite.Name));
        xml.WriteAttributeString("tests", $"{suite.Outcomes.Count}");
        xml.WriteAttributeString("failures", $"{suite.Outcomes.Count(outcome => outcome.HasFailed)}");
        xml.WriteAttributeString("errors", "0");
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
        if (outcome.HasFailed)
        {
            xml.WriteStartElement("failure");
            xml.WriteAttributeString("message", ToText(outcome.Findings[0]));
            xml.WriteString(ToText(outcome.Findings));
            xml.WriteEndElement();
        }
        else if (outcome.IsSkipped)
        {
            xml.WriteStartElement("skipped");
            xml.WriteAttributeString("message", ToText(outcome.Notes[0]));
            xml.WriteEndElement();
        }

        if (outcome.Notes.Count > 0)
        {
            xml.WriteElementString("system-out", ToText(outcome.Notes));
        }

        xml.WriteEndElement();
    }

    // XML cannot hold control characters, U+FFFE, U+FFFF or half a surrogate pair, even escaped. The first are spelled
    // out, and the others become U+FFFD.
    private static string ToText(params IEnumerable<string> lines) =>
        string.Concat(
            string.Join('\n', lines.Select(Notation.Printable))
                .EnumerateRunes()
                .Select(rune => rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune)
        );
}
