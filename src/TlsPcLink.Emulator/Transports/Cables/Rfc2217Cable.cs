using System.Buffers.Binary;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Transports.Rfc2217;

namespace TlsPcLink.Emulator.Transports.Cables;

/// <summary>The client's side of RFC 2217: a serial server's port, set to 9600 8N1 with RTS/CTS.</summary>
internal sealed class Rfc2217Cable : ICable, ITelnetListener
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(3);

    // In the numbers of RFC 2217, parity 1 is none, and control 3 is RTS/CTS.
    private static readonly (ComCommand Command, byte[] Value, string Words)[] Settings =
    [
        (ComCommand.SetBaudRate, BaudBytes(), "9600 baud"),
        (ComCommand.SetDataSize, [8], "8 data bits"),
        (ComCommand.SetParity, [1], "no parity"),
        (ComCommand.SetStopSize, [1], "1 stop bit"),
        (ComCommand.SetControl, [3], "RTS/CTS"),
    ];

    private readonly ICable socket;
    private readonly TelnetParser parser;
    private readonly List<byte> data = [];
    private readonly Dictionary<ComCommand, byte[]> answers = [];
    private bool? hasComPort;
    private bool isSuspended;

    private Rfc2217Cable(ICable socket)
    {
        this.socket = socket;
        parser = new TelnetParser(this);
    }

    public int Room => isSuspended ? 0 : socket.Room;

    public long Unsent => socket.Unsent;

    /// <summary>Null until the server has told of them.</summary>
    public ModemSignals? Signals { get; private set; }

    public bool IsNetwork => true;

    /// <exception cref="SetupException">The server does not speak RFC 2217, or refuses a setting.</exception>
    public static async Task<ICable> OpenAsync(
        ICable socket,
        string address,
        ILinkClock clock,
        CancellationToken cancellation
    )
    {
        var cable = new Rfc2217Cable(socket);
        var end = clock.Now + AnswerTimeout;
        string? problem;
        try
        {
            socket.Write(
                (byte[])
                    [
                        Telnet.Iac,
                        Telnet.Will,
                        Telnet.ComPort,
                        Telnet.Iac,
                        Telnet.Will,
                        Telnet.Binary,
                        Telnet.Iac,
                        Telnet.Do,
                        Telnet.Binary,
                    ]
            );
            await UntilAsync(() => cable.hasComPort is not null).ConfigureAwait(false);

            // The settings hold bytes that a printer behind a raw port would take for commands.
            if (cable.hasComPort == true)
            {
                Array.ForEach(Settings, setting =>
                    socket.Write(Telnet.ComPortCommand((byte)setting.Command, setting.Value))
                );
                await UntilAsync(() => cable.answers.Count == Settings.Length).ConfigureAwait(false);
            }

            problem = cable.FindProblem(address);
        }
        catch (IOException failure)
        {
            problem = $"the connection has failed ({failure.Message.TrimEnd('.')}); check the serial server";
        }

        if (problem is null)
        {
            return cable;
        }

        socket.Dispose();
        var greeting = Greeting.Find(address, [.. cable.data], isUnasked: true);
        throw new SetupException($"Cannot use {address}, because {greeting?.ToString() ?? problem}.");

        async Task UntilAsync(Func<bool> isDone)
        {
            while (cable.Receive() && !isDone() && clock.Now < end && cable.data.Count < Greeting.MostBytes)
            {
                await clock.WaitAsync(Link.Quiet, cancellation).ConfigureAwait(false);
            }
        }
    }

    public void Write(ReadOnlyMemory<byte> bytes)
    {
        var escaped = new List<byte>(bytes.Length);
        Telnet.AddEscaped(escaped, bytes.Span);
        socket.Write(escaped.ToArray());
    }

    public byte[]? Read()
    {
        var isOpen = data.Count > 0 || Receive();
        byte[] bytes = [.. data];
        data.Clear();
        return isOpen ? bytes : null;
    }

    public bool TryEndSending() => socket.TryEndSending();

    public void Dispose() => socket.Dispose();

    void ITelnetListener.OnData(byte value) => data.Add(value);

    // The options that this side needs were asked for at the start, so only others are answered.
    void ITelnetListener.OnNegotiation(byte verb, byte option)
    {
        if (option == Telnet.ComPort && verb is Telnet.Do or Telnet.Dont)
        {
            hasComPort = verb == Telnet.Do;
        }
        else if (option != Telnet.Binary && verb is Telnet.Do or Telnet.Will)
        {
            socket.Write((byte[])[Telnet.Iac, verb == Telnet.Do ? Telnet.Wont : Telnet.Dont, option]);
        }
    }

    void ITelnetListener.OnSubnegotiation(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [Telnet.ComPort, var code, .. var value])
        {
            return;
        }

        switch ((ComCommand)(code - Telnet.ServerOffset))
        {
            case ComCommand.NotifyModemState when value is [var bits]:
                Signals = new ModemSignals(Cts: (bits & Telnet.CtsBit) != 0, Dsr: (bits & Telnet.DsrBit) != 0);
                break;
            case (ComCommand.SuspendFlow or ComCommand.ResumeFlow) and var flow:
                isSuspended = flow == ComCommand.SuspendFlow;
                break;
            case >= ComCommand.SetBaudRate and <= ComCommand.SetControl and var setting:
                answers[setting] = value.ToArray();
                break;
        }
    }

    private static byte[] BaudBytes()
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, PortSpeed.Baud);
        return bytes;
    }

    /// <summary>False once the server has closed the connection.</summary>
    private bool Receive()
    {
        var bytes = socket.Read();
        Array.ForEach(bytes ?? [], parser.Push);
        return bytes is not null;
    }

    private string? FindProblem(string address)
    {
        if (hasComPort != true)
        {
            return "it does not speak RFC 2217; turn that on in the serial server, "
                + $"or write a raw port as {address[PrinterAddress.Rfc2217Prefix.Length..]}";
        }

        var refused = Settings.Where(setting =>
            answers.GetValueOrDefault(setting.Command)?.SequenceEqual(setting.Value) != true
        );
        var words = string.Join(" and ", refused.Select(setting => setting.Words));
        return words == ""
            ? null
            : $"the serial server has not confirmed {words}; let it change its port's settings, or use its raw port";
    }
}
