using System.Text;
using System.Xml;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>The report that CI servers read: a test case for the host, and one for each picture.</summary>
internal static class JUnitReport
{
    public static void Write(string path, string suite, List<Outcome> outcomes, IEnumerable<Diagnostic> diagnostics) =>
        FileErrors.Guard($"write the report '{path}'", "choose a path that you may write to", () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var xml = XmlWriter.Create(path, new() { Indent = true, Encoding = new UTF8Encoding(false) });
            xml.WriteStartElement("testsuites");
            xml.WriteStartElement("testsuite");
            xml.WriteAttributeString("name", Notation.Printable(suite));
            xml.WriteAttributeString("tests", $"{outcomes.Count}");
            xml.WriteAttributeString("failures", $"{outcomes.Count(outcome => outcome.HasFailed)}");
            xml.WriteAttributeString("errors", "0");
            outcomes.ForEach(outcome => WriteCase(xml, suite, outcome));
            xml.WriteElementString(
                "system-err",
                string.Join('\n', diagnostics.Select(diagnostic => diagnostic.ToString()))
            );
            xml.WriteEndDocument();
        });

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
