using System.IO.Ports;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Emulator.Transports.Cables;

/// <summary>A printer on a serial port of this machine.</summary>
internal sealed class SerialPortCable(SerialPort port, SystemClock clock) : ICable
{
    // A quarter of a second at 9600 baud. A driver takes so few bytes at once, so its count of the unsent ones is
    // exact.
    private const int MostQueuedBytes = 256;

    // Wine ends a read only when its buffer is full.
    private readonly StreamPump pump = new(
        port.BaseStream,
        clock,
        bytesPerRead: OperatingSystem.IsWindows() ? 1 : 4 << 10
    );
    private readonly bool hasModemSignals = SerialPorts.HasModemSignals(port);

    public int Room => Unsent is var unsent and <= MostQueuedBytes / 2 ? MostQueuedBytes - (int)unsent : 0;

    // The pump is asked first, so that bytes which move on to the driver meanwhile are not missed.
    public long Unsent => pump.Unwritten + Ask(() => port.BytesToWrite);

    public ModemSignals? Signals =>
        hasModemSignals ? Ask(() => new ModemSignals(port.CtsHolding, port.DsrHolding)) : null;

    public void Write(ReadOnlyMemory<byte> bytes) => pump.Write(bytes);

    public byte[]? Read() => pump.Read();

    public void Dispose()
    {
        SerialPorts.Close(port);
        pump.Stop();
    }

    private static T Ask<T>(Func<T> question)
    {
        try
        {
            return question();
        }
        catch (Exception failure) when (SerialPorts.IsAboutPort(failure))
        {
            throw new IOException(failure.Message, failure);
        }
    }
}
