using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Transports.Rfc2217;

/// <summary>
/// The server's side of RFC 2217 for one client, with no I/O and for one thread at a time. Give it the client's bytes
/// and the printer's, and send on what <see cref="TakeOutput"/> gives.
/// </summary>
internal sealed class Rfc2217Server : ITelnetListener
{
    private const byte PurgeReplies = 1;

    // NOTIFY-LINESTATE: the transmitter's two registers are empty, and there is no error.
    private const int IdleLine = 0x60;

    private static readonly byte[] Options = [Telnet.Binary, Telnet.SuppressGoAhead, Telnet.ComPort];

    private readonly TelnetParser parser;
    private readonly ComPort port = new();
    private readonly List<byte> data = [];
    private readonly List<byte> output = [];

    // While the client has suspended the flow, nothing is sent: neither replies nor the server's own commands.
    private readonly List<(byte Value, bool IsReply)> held = [];

    // The options that the server has offered or agreed to, and those that it has asked or allowed the client to use.
    private readonly HashSet<byte> ours = [Telnet.Binary, Telnet.SuppressGoAhead];
    private readonly HashSet<byte> theirs = [Telnet.Binary, Telnet.ComPort];
    private ModemSignals lines = new(Cts: true, Dsr: true);
    private byte modemMask = 0xFF;
    private bool hasComPort;
    private bool followsCr;

    public Rfc2217Server()
    {
        parser = new TelnetParser(this);
        foreach (var option in ours)
        {
            output.AddRange([Telnet.Iac, Telnet.Will, option]);
        }

        foreach (var option in theirs)
        {
            output.AddRange([Telnet.Iac, Telnet.Do, option]);
        }
    }

    public PortSettings Settings => port.Settings;

    /// <summary>How many bytes wait because the client has suspended the flow.</summary>
    public int HeldBytes => held.Count;

    public bool IsSuspended { get; private set; }

    public bool HasAskedForSignals { get; private set; }

    /// <summary>Takes bytes from the client, and gives those among them that are for the printer.</summary>
    public byte[] Receive(ReadOnlySpan<byte> bytes)
    {
        data.Clear();
        foreach (var value in bytes)
        {
            parser.Push(value);
        }

        return [.. data];
    }

    public void AddReplies(ReadOnlySpan<byte> replies)
    {
        if (!IsSuspended)
        {
            Telnet.AddEscaped(output, replies);
            return;
        }

        var escaped = new List<byte>();
        Telnet.AddEscaped(escaped, replies);
        held.AddRange(escaped.Select(value => (value, true)));
    }

    public void SetModemSignals(ModemSignals now)
    {
        var before = lines;
        lines = now;
        if (now == before || !hasComPort)
        {
            return;
        }

        var changed = (BitsOf(before) ^ BitsOf(now)) >> 4;
        if (((changed | (changed << 4)) & modemMask) != 0)
        {
            NotifyModemState(changed);
        }

        if (now.Cts != before.Cts)
        {
            Answer(now.Cts ? ComCommand.ResumeFlow : ComCommand.SuspendFlow, []);
        }
    }

    public byte[] TakeOutput()
    {
        byte[] bytes = [.. output];
        output.Clear();
        return bytes;
    }

    void ITelnetListener.OnData(byte value)
    {
        // A client that has refused binary mode pads each CR with a NUL.
        var isPadding = value == 0 && followsCr && !theirs.Contains(Telnet.Binary);
        followsCr = value == Octet.Cr;
        if (!isPadding)
        {
            data.Add(value);
        }
    }

    // Only a change is answered, or two peers would confirm each other for ever.
    void ITelnetListener.OnNegotiation(byte verb, byte option)
    {
        var isAboutServer = verb is Telnet.Do or Telnet.Dont;
        var enabled = isAboutServer ? ours : theirs;
        var yes = isAboutServer ? Telnet.Will : Telnet.Do;
        var no = isAboutServer ? Telnet.Wont : Telnet.Dont;
        var isRequest = verb is Telnet.Do or Telnet.Will;
        if (isRequest && Options.Contains(option))
        {
            if (enabled.Add(option))
            {
                AddCommand([Telnet.Iac, yes, option]);
            }

            if (option == Telnet.ComPort && !hasComPort)
            {
                hasComPort = true;
                NotifyModemState(changed: 0);
            }
        }
        else if (isRequest || enabled.Remove(option))
        {
            AddCommand([Telnet.Iac, no, option]);
        }
    }

    void ITelnetListener.OnSubnegotiation(ReadOnlySpan<byte> bytes)
    {
        if (bytes is [Telnet.ComPort, var command, .. var value])
        {
            Execute((ComCommand)command, value);
        }
    }

    private static int BitsOf(ModemSignals lines) =>
        (lines.Cts ? Telnet.CtsBit : 0) | (lines.Dsr ? Telnet.DsrBit : 0) | (lines.Carrier ? Telnet.CarrierBit : 0);

    private void Execute(ComCommand command, ReadOnlySpan<byte> value)
    {
        switch (command)
        {
            case ComCommand.Signature when value.IsEmpty:
                Answer(command, "TLS PC Link emulator"u8);
                break;
            case ComCommand.NotifyLineState:
                Answer(command, [IdleLine]);
                break;
            case ComCommand.NotifyModemState:
                HasAskedForSignals = true;
                Answer(command, [(byte)BitsOf(lines)]);
                break;
            case ComCommand.SuspendFlow:
                IsSuspended = true;
                break;
            case ComCommand.ResumeFlow:
                IsSuspended = false;
                output.AddRange(held.Select(one => one.Value));
                held.Clear();
                break;
            case ComCommand.SetLineStateMask when value.Length == 1:
                Answer(command, value);
                break;
            case ComCommand.SetModemStateMask when value.Length == 1:
                modemMask = value[0];
                Answer(command, value);
                break;
            case ComCommand.PurgeData when value is [>= 1 and <= 3]:
                Purge(value[0]);
                break;
            default:
                if (port.Set(command, value) is { } present)
                {
                    Answer(command, present);
                }

                break;
        }
    }

    // Bytes from the host count as sent once they are here, so only replies are ever left to purge.
    private void Purge(byte buffers)
    {
        if ((buffers & PurgeReplies) != 0)
        {
            held.RemoveAll(one => one.IsReply);
        }

        Answer(ComCommand.PurgeData, [buffers]);
    }

    private void NotifyModemState(int changed) =>
        Answer(ComCommand.NotifyModemState, [(byte)((BitsOf(lines) | changed) & modemMask)]);

    private void Answer(ComCommand command, ReadOnlySpan<byte> value) =>
        AddCommand(Telnet.ComPortCommand((byte)(command + Telnet.ServerOffset), value));

    // A suspended client must still be read, or its resume would never arrive. So what it can pile up is bounded.
    private void AddCommand(byte[] command)
    {
        if (!IsSuspended)
        {
            output.AddRange(command);
        }
        else if (held.Count < Limits.UnreadReplyBytes)
        {
            held.AddRange(command.Select(value => (value, false)));
        }
    }
}
