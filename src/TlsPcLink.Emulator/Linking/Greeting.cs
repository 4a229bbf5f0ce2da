using System.Text;
using System.Text.RegularExpressions;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Linking;

/// <summary>Explains first bytes that no printer sends, so that the printer is not blamed for them.</summary>
internal sealed partial record Greeting(string Cause, string Fix)
{
    public const int MostBytes = 256;

    private const string TelnetCommands = "\u00FB\u00FC\u00FD\u00FE";

    public override string ToString() => $"{Cause}; {Fix}";

    /// <summary>Gives null if the bytes may be the printer's.</summary>
    /// <param name="address">As the user gave it.</param>
    /// <param name="opening">The first bytes of a connection.</param>
    /// <param name="isUnasked">They came before anything was sent.</param>
    public static Greeting? Find(string address, ReadOnlySpan<byte> opening, bool isUnasked)
    {
        var text = Encoding.Latin1.GetString(opening);
        if (text.StartsWith("HTTP/1.", StringComparison.Ordinal))
        {
            return new(
                $"{address} is an HTTP port, such as the front panel's",
                "give the printer's TCP port, which is 9100 unless serve has --tcp"
            );
        }

        if (text is ['\u00FF', var verb, ..] && TelnetCommands.Contains(verb, StringComparison.Ordinal))
        {
            return new(
                $"the serial server at {address} speaks Telnet on this port, which would change the job's bytes",
                $"write the address as rfc2217://{address}, or make the server's port a raw one"
            );
        }

        // The printer ends no line with LF, and sends no words unasked but its version line.
        if (
            !LineWithLf().IsMatch(text)
            && !(isUnasked && Word().IsMatch(text) && !text.Contains("ersion", StringComparison.Ordinal))
        )
        {
            return null;
        }

        var said = Notation.Shorten(Encoding.Latin1.GetBytes(text.Trim()), 100);
        return Refusal().IsMatch(text)
            ? new(
                $"the serial server at {address} cannot give its serial port, and says \"{said}\"",
                "end the other program that uses the port, or check the server's device"
            )
            : new(
                $"{address} has sent \"{said}\", and the likely cause is a serial server's banner",
                "turn the banner off in the server, which for ser2net is the option banner"
            );
    }

    [GeneratedRegex(@"\A[\r\n]*[ -~\t][ -~\t\r]*\n")]
    private static partial Regex LineWithLf();

    [GeneratedRegex("[a-z]{3}")]
    private static partial Regex Word();

    [GeneratedRegex("in use|busy|failure|denied|refused|unable", RegexOptions.IgnoreCase)]
    private static partial Regex Refusal();
}
