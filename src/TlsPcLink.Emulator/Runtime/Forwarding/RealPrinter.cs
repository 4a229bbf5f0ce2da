using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>The printer that hosts are passed through to.</summary>
/// <param name="Address">As the user gave it.</param>
/// <param name="OpenAsync">It throws a <see cref="SetupException"/> while the printer is missing.</param>
/// <param name="Tape">Told of the real exchange, as a recorder expects it.</param>
internal sealed record RealPrinter(
    string Address,
    Func<CancellationToken, Task<IPrinterCable>> OpenAsync,
    IEventSink? Tape
);

internal interface IPrinterCable : IDisposable
{
    Stream Stream { get; }

    /// <summary>Null where there are none, as over TCP.</summary>
    ModemSignals? Signals { get; }
}

/// <summary>What the relay tells the emulator, in the order in which it happened.</summary>
internal abstract record Relayed : Message
{
    public TimeSpan At { get; init; }

    /// <summary>Roughly the memory that it takes.</summary>
    public int Weight =>
        this switch
        {
            Sent sent => 100 + sent.Bytes.Length,
            Answered answered => 100 + answered.Bytes.Length,
            _ => 0,
        };

    public sealed record Sent(int Connection, ITransport Transport, byte[] Bytes) : Relayed;

    public sealed record Answered(byte[] Bytes) : Relayed;

    public sealed record Connected : Relayed;

    public sealed record Lost(string Reason) : Relayed;

    /// <summary>The emulator is so far behind that it is not told of what comes next.</summary>
    public sealed record Skipping : Relayed;

    /// <summary>Replies have come that no host was there to take.</summary>
    public sealed record Unheard(int Bytes) : Relayed;
}
