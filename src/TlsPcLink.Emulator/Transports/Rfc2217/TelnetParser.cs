using System.Runtime.InteropServices;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Transports.Rfc2217;

/// <summary>The command bytes of Telnet (RFC 854), and the options that a serial port needs.</summary>
internal static class Telnet
{
    public const byte EndSubnegotiation = 240;
    public const byte Subnegotiation = 250;
    public const byte Will = 251;
    public const byte Wont = 252;
    public const byte Do = 253;
    public const byte Dont = 254;
    public const byte Iac = 255;

    public const byte Binary = 0;
    public const byte SuppressGoAhead = 3;
    public const byte ComPort = 44;

    /// <summary>A server adds this to the number of each command of RFC 2217.</summary>
    public const byte ServerOffset = 100;

    // The bits of NOTIFY-MODEMSTATE. Each has its "has changed" bit four places lower.
    public const byte CtsBit = 0x10;
    public const byte DsrBit = 0x20;
    public const byte CarrierBit = 0x80;

    public static byte[] ComPortCommand(byte command, ReadOnlySpan<byte> value)
    {
        List<byte> bytes = [Iac, Subnegotiation, ComPort, command];
        AddEscaped(bytes, value);
        return [.. bytes, Iac, EndSubnegotiation];
    }

    /// <summary>Adds data with each 0xFF doubled, so that it is not taken for a command.</summary>
    public static void AddEscaped(List<byte> target, ReadOnlySpan<byte> data)
    {
        foreach (var value in data)
        {
            target.Add(value);
            if (value == Iac)
            {
                target.Add(Iac);
            }
        }
    }
}

internal interface ITelnetListener
{
    void OnData(byte value);

    /// <summary>The verb is one of WILL, WONT, DO and DONT.</summary>
    void OnNegotiation(byte verb, byte option);

    /// <summary>The option, then its parameters.</summary>
    void OnSubnegotiation(ReadOnlySpan<byte> bytes);
}

/// <summary>
/// Splits a Telnet stream into data and commands, a byte at a time. Other commands, such as NOP, are skipped.
/// </summary>
internal sealed class TelnetParser(ITelnetListener listener)
{
    private readonly List<byte> subnegotiation = [];
    private State state;
    private byte verb;

    private enum State
    {
        InData,
        AfterIac,
        AfterVerb,
        InSubnegotiation,
        AfterIacInSubnegotiation,
    }

    public void Push(byte value) =>
        state = state switch
        {
            State.InData => ReadData(value),
            State.AfterIac => ReadAfterIac(value),
            State.AfterVerb => ReadOption(value),
            State.InSubnegotiation => value == Telnet.Iac ? State.AfterIacInSubnegotiation : Keep(value),
            _ => ReadAfterIacInSubnegotiation(value),
        };

    private State ReadData(byte value)
    {
        if (value == Telnet.Iac)
        {
            return State.AfterIac;
        }

        listener.OnData(value);
        return State.InData;
    }

    private State ReadAfterIac(byte value)
    {
        switch (value)
        {
            case Telnet.Iac:
                listener.OnData(value);
                return State.InData;
            case Telnet.Will or Telnet.Wont or Telnet.Do or Telnet.Dont:
                verb = value;
                return State.AfterVerb;
            case Telnet.Subnegotiation:
                subnegotiation.Clear();
                return State.InSubnegotiation;
            default:
                return State.InData;
        }
    }

    private State ReadOption(byte option)
    {
        listener.OnNegotiation(verb, option);
        return State.InData;
    }

    private State ReadAfterIacInSubnegotiation(byte value)
    {
        switch (value)
        {
            case Telnet.Iac:
                return Keep(value);
            case Telnet.EndSubnegotiation:
                listener.OnSubnegotiation(CollectionsMarshal.AsSpan(subnegotiation));
                return State.InData;
            default:
                // The subnegotiation was never ended. It is dropped, and this is the next command.
                return ReadAfterIac(value);
        }
    }

    private State Keep(byte value)
    {
        if (subnegotiation.Count < Limits.TelnetCommandBytes)
        {
            subnegotiation.Add(value);
        }

        return State.InSubnegotiation;
    }
}
