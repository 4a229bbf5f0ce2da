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
        xml.WriteAttributeString("name", Notation.Printable(suite.Name));
        xml.WriteAttributeString("tests", $"{suite.Outcomes.Count}");
        xml.WriteAttributeString("failures", $"{suite.Outcomes.Count(outcome => outcome.HasFailed)}");
        xml.WriteAttributeString("errors", "0");
        suite.Outcomes.ForEach(outcome => WriteCase(xml, suite.Name, outcome));
        xml.WriteElementString(
            "system-err",
            string.Join('\n', suite.Diagnostics.Select(diagnostic => diagnostic.ToString()))
        );
        xml.WriteEndElement();
    }

    // XML cannot hold control characters even escaped, so they are spelled out.
    private static void WriteCase(XmlWriter xml, string suite, Outcome outcome)
    {
        xml.WriteStartElement("testcase");
        xml.WriteAttributeString("classname", Notation.Printable(suite));
        xml.WriteAttributeString("name", outcome.Name);
        if (outcome.HasFailed)
        {
            xml.WriteStartElement("failure");
            xml.WriteAttributeString("message", Notation.Printable(outcome.Findings[0]));
            xml.WriteString(string.Join('\n', outcome.Findings.Select(Notation.Printable)));
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }
}
