using System.Globalization;
using System.Net;

namespace TlsPcLink.Emulator.Transports;

/// <summary>Reads <c>[HOST:]PORT</c>.</summary>
internal static class Addresses
{
    /// <summary>Without a host, it is this machine. Null if the text does not end in a port.</summary>
    public static (string Machine, int Port)? Split(string text)
    {
        var colon = text.LastIndexOf(':');
        if (!ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port))
        {
            return null;
        }

        return (colon <= 0 ? "127.0.0.1" : text[..colon].Trim('[', ']'), port);
    }

    public static ListenAddress ToListenOn(string text, string option)
    {
        if (Split(text) is var (machine, port))
        {
            if (text.LastIndexOf(':') <= 0 || machine.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            {
                return ListenAddress.Localhost(port, option);
            }

            if (IPAddress.TryParse(machine, out var address))
            {
                return new ListenAddress(new IPEndPoint(address, port), option);
            }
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
}
