using System.Text;
using System.Text.Json.Serialization.Metadata;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Cli;

/// <summary>
/// Results go to standard output and all else to standard error, as UTF-8 whatever the locale, and with no control
/// characters.
/// </summary>
internal static class Terminal
{
    static Terminal()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }
    }

    /// <summary>Tests that run a command in their own process replace both streams.</summary>
    public static Stream Output { get; set; } = Console.OpenStandardOutput();

    public static Stream Error { get; set; } = Console.OpenStandardError();

    public static void Say(string line) => Write(Output, line);

    public static void Remark(string line) => Write(Error, line);

    public static void Complain(string line) => Remark($"tlspclink: {line}");

    public static void SayJson<T>(T value, JsonTypeInfo<T> type) => Output.Write(JsonLines.ToLine(value, type));

    private static void Write(Stream stream, string line) =>
        stream.Write(Encoding.UTF8.GetBytes(Notation.Printable(line) + Environment.NewLine));
}
