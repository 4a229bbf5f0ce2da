using System.Net;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Emulator.Transports.Cables;

/// <summary>Where a real printer is: on a serial port, or behind a TCP port that is raw or speaks RFC 2217.</summary>
/// <param name="Text">As the user gave it.</param>
/// <param name="EndPoint">Null for a serial port.</param>
/// <param name="IsRfc2217">The text begins with <see cref="Rfc2217Prefix"/>.</param>
internal sealed record PrinterAddress(string Text, (string Machine, int Port)? EndPoint, bool IsRfc2217)
{
    public const string Rfc2217Prefix = "rfc2217://";

    /// <exception cref="SetupException">It is no such address.</exception>
    public static PrinterAddress Parse(string text)
    {
        var isRfc2217 = text.StartsWith(Rfc2217Prefix, StringComparison.OrdinalIgnoreCase);
        var rest = isRfc2217 ? text[Rfc2217Prefix.Length..].TrimEnd('/') : text;

        // A serial device's path may hold colons too.
        var endPoint = rest.Contains('/', StringComparison.Ordinal) ? null : Addresses.Split(rest);
        var lacksPort = rest is "" or "localhost" || IPAddress.TryParse(rest, out _);
        return endPoint is null && (lacksPort || text.Contains("://", StringComparison.Ordinal))
            ? throw new SetupException(
                $"'{text}' is neither a TCP address nor a serial port; "
                    + "write it as HOST:PORT or rfc2217://HOST:PORT, like 127.0.0.1:9100."
            )
            : new PrinterAddress(text, endPoint, isRfc2217);
    }

    /// <exception cref="SetupException">There is no printer at the address.</exception>
    public async Task<ICable> OpenAsync(SystemClock clock, CancellationToken cancellation)
    {
        if (EndPoint is null)
        {
            return new SerialPortCable(SerialPorts.Open(Text), clock);
        }

        var socket = new SocketCable(await SocketCable.ConnectAsync(this, cancellation).ConfigureAwait(false), clock);
        return IsRfc2217
            ? await Rfc2217Cable.OpenAsync(socket, Text, clock, cancellation).ConfigureAwait(false)
            : socket;
    }

    /// <summary>For a command that has one connection to the printer.</summary>
    /// <exception cref="SetupException">There is no printer at the address.</exception>
    public async Task<Link> OpenLinkAsync(Pairing pairing, CancellationToken cancellation)
    {
        var clock = new SystemClock();
        var link = new Link(Text, clock, pairing);
        link.Connect(await OpenAsync(clock, cancellation).ConfigureAwait(false));
        try
        {
            await link.WaitUntilReadyAsync(cancellation).ConfigureAwait(false);
            return link;
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }
}
