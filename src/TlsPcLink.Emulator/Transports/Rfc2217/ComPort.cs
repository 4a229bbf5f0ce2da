using System.Buffers.Binary;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Transports.Rfc2217;

/// <summary>The commands of RFC 2217, as a client numbers them. A server adds 100.</summary>
internal enum ComCommand : byte
{
    Signature,
    SetBaudRate,
    SetDataSize,
    SetParity,
    SetStopSize,
    SetControl,
    NotifyLineState,
    NotifyModemState,
    SuspendFlow,
    ResumeFlow,
    SetLineStateMask,
    SetModemStateMask,
    PurgeData,
}

/// <summary>
/// The settings of the serial port that an RFC 2217 client controls. A value of 0 asks for the present one.
/// </summary>
internal sealed class ComPort
{
    private const byte NoParity = 1;
    private const byte OneAndAHalfStopBits = 3;
    private const byte HardwareFlowControl = 3;

    // The values of SET-CONTROL come in groups: the first of each asks, and the others set.
    private readonly Control[] controls =
    [
        new(Ask: 0, Choices: [1, 2, 3, 17, 19]) { Value = 1 }, // flow control towards the printer: none
        new(Ask: 4, Choices: [5, 6]) { Value = 6 }, // break: off
        new(Ask: 7, Choices: [8, 9]) { Value = 8 }, // DTR: on
        new(Ask: 10, Choices: [11, 12]) { Value = 11 }, // RTS: on
        new(Ask: 13, Choices: [14, 15, 16, 18]) { Value = 14 }, // flow control towards the host: none
    ];

    private uint baud = PortSpeed.Baud;
    private byte dataBits = 8;
    private byte parity = NoParity;
    private byte stopSize = 1;

    public PortSettings Settings =>
        new()
        {
            Baud = baud,
            DataBits = dataBits,
            HasParity = parity != NoParity,
            StopBits = stopSize == OneAndAHalfStopBits ? 1.5m : stopSize,

            // A client that asks for nothing relies on how the serial server is set up.
            HasRtsCts = controls[0] is { WasSet: false } or { Value: HardwareFlowControl },
        };

    /// <summary>Gives the value to answer with. Null if this is not a setting, or is malformed.</summary>
    public byte[]? Set(ComCommand command, ReadOnlySpan<byte> value) =>
        (command, value.Length) switch
        {
            (ComCommand.SetBaudRate, sizeof(uint)) => SetBaud(BinaryPrimitives.ReadUInt32BigEndian(value)),
            (ComCommand.SetDataSize, 1) => SetWithin(ref dataBits, value[0], 5, 8),
            (ComCommand.SetParity, 1) => SetWithin(ref parity, value[0], 1, 5),
            (ComCommand.SetStopSize, 1) => SetWithin(ref stopSize, value[0], 1, 3),
            (ComCommand.SetControl, 1) => SetControl(value[0]),
            _ => null,
        };

    private static byte[] SetWithin(ref byte setting, byte value, byte min, byte max)
    {
        if (value >= min && value <= max)
        {
            setting = value;
        }

        return [setting];
    }

    private byte[] SetBaud(uint value)
    {
        if (value != 0)
        {
            baud = value;
        }

        var answer = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(answer, baud);
        return answer;
    }

    private byte[]? SetControl(byte value)
    {
        if (Array.Find(controls, control => control.Choices.Contains(value)) is { } chosen)
        {
            chosen.Value = value;
            chosen.WasSet = true;
            return [value];
        }

        return Array.Find(controls, control => control.Ask == value) is { } asked ? [asked.Value] : null;
    }

    private sealed record Control(byte Ask, byte[] Choices)
    {
        public byte Value { get; set; }

        public bool WasSet { get; set; }
    }
}
