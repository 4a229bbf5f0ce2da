using System.Net;
using System.Net.Sockets;

namespace TlsPcLink.Emulator.Transports;

/// <summary>Where to listen.</summary>
/// <param name="EndPoint">The address that is announced.</param>
/// <param name="Option">What the user sets it with, for messages.</param>
internal sealed record ListenAddress(IPEndPoint EndPoint, string Option)
{
    private const int TriesForFreePort = 10;

    /// <summary>Many clients try ::1 first when they are given "localhost".</summary>
    public bool AlsoOnIPv6Loopback { get; private init; }

    public static ListenAddress Localhost(int port, string option) =>
        new(new IPEndPoint(IPAddress.Loopback, port), option) { AlsoOnIPv6Loopback = true };

    /// <summary>
    /// Listening sockets: one for <see cref="EndPoint"/>, then one for ::1 if that is wanted and can be had.
    /// </summary>
    public Socket[] Listen(string protocol)
    {
        for (var attempt = 1; ; attempt++)
        {
            var first = TryListen(EndPoint, out var error) ?? throw Refusal(protocol, error);
            if (!AlsoOnIPv6Loopback)
            {
                return [first];
            }

            var port = ((IPEndPoint)first.LocalEndPoint!).Port;
            if (TryListen(new IPEndPoint(IPAddress.IPv6Loopback, port), out error) is { } second)
            {
                return [first, second];
            }

            // The port that the system picked may be free on only one of the two.
            if (EndPoint.Port != 0 || error != SocketError.AddressAlreadyInUse || attempt == TriesForFreePort)
            {
                return [first];
            }

            first.Dispose();
        }
    }

    private static Socket? TryListen(IPEndPoint address, out SocketError error)
    {
        Socket? socket = null;
        try
        {
            socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (address.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(address);
            socket.Listen();
            error = SocketError.Success;
            return socket;
        }
        catch (SocketException failure)
        {
            socket?.Dispose();
            error = failure.SocketErrorCode;
            return null;
        }
    }

    private SetupException Refusal(string protocol, SocketError error) =>
        new(
            error switch
            {
                SocketError.AddressAlreadyInUse => $"{protocol} port {EndPoint} is in use; "
                    + $"stop the program that has it, or choose another with {Option} (0 picks a free one).",
                SocketError.AccessDenied =>
                    $"{protocol} port {EndPoint} needs more rights; choose one above 1023 with {Option}.",
                _ => $"Cannot listen for {protocol} on {EndPoint} ({new SocketException((int)error).Message}); "
                    + $"give {Option} an address of this machine.",
            }
        );
}
