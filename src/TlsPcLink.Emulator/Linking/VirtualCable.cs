using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Linking;

/// <summary>A cable to an emulator, and the virtual time in which that emulator works.</summary>
internal sealed class VirtualCable : ICable, ILinkClock
{
    private readonly List<byte> replies = [];

    public VirtualCable(PrinterSetup setup, params IEventSink[] sinks) =>
        Printer = new VirtualPrinter(setup, outputFolder: null, [new Listener(Note), .. sinks]);

    public VirtualPrinter Printer { get; }

    public TimeSpan Now => Printer.Clock;

    public int Room => int.MaxValue;

    public long Unsent => 0;

    public void Write(ReadOnlyMemory<byte> bytes) => Printer.Send(bytes);

    public byte[] Read()
    {
        byte[] bytes = [.. replies];
        replies.Clear();
        return bytes;
    }

    public Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        var end = Now + timeout;
        Printer.Wait(TimeSpan.Zero);
        while (replies.Count == 0 && Now < end)
        {
            Printer.Wait(Times.Earlier(Printer.NextDeadline, end)!.Value - Now);
        }

        return Task.CompletedTask;
    }

    public void Dispose() { }

    private void Note(PrinterEvent happened) => replies.AddRange(happened is Replied reply ? reply.Bytes : []);
}
