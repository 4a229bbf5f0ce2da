using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace TlsPcLink.Emulator.Transports;

/// <summary>Reads <c>[HOST:]PORT</c>, and explains why an address cannot be had.</summary>
internal static class Addresses
{
    /// <summary>Without a host, it is this machine. Null if the text does not end in a port.</summary>
    public static (string Host, int Port)? Split(string text)
    {
        var colon = text.LastIndexOf(':');
        if (!ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port))
        {
            return null;
        }

        return (colon <= 0 ? "127.0.0.1" : text[..colon].Trim('[', ']'), port);
    }

    public static IPEndPoint ToListenOn(string text, string option)
    {
        if (
            Split(text) is var (host, port)
            && IPAddress.TryParse(
                host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? "127.0.0.1" : host,
                out var address
            )
        )
        {
            return new IPEndPoint(address, port);
        }

        throw new SetupException(
            $"{option} '{text}' is not an address; "
                + "give a port from 0 to 65535, or an IP address and a port, like 127.0.0.1:9100."
        );
    }

    /// <summary>Where a program on this machine reaches a listener.</summary>
    public static IPEndPoint Reachable(IPEndPoint bound)
    {
        if (bound.Address.Equals(IPAddress.Any))
        {
            return new IPEndPoint(IPAddress.Loopback, bound.Port);
        }

        return bound.Address.Equals(IPAddress.IPv6Any) ? new IPEndPoint(IPAddress.IPv6Loopback, bound.Port) : bound;
    }

    public static SetupException CannotListen(
        string what,
        IPEndPoint address,
        string option,
        SocketException failure
    ) =>
        new(
            failure.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => $"{what} port {address} is in use; "
                    + $"stop the program that has it, or choose another with {option} (0 picks a free one).",
                SocketError.AccessDenied =>
                    $"{what} port {address} needs more rights; choose one above 1023 with {option}.",
                _ => $"Cannot listen for {what} on {address} ({failure.Message}); "
                    + $"give {option} an address of this machine.",
            },
            failure
        );
}
