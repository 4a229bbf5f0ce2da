using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Tooling.Calibrating;

/// <summary>A printer to question, with the clock that its replies are timed by.</summary>
internal interface IPrinterLink
{
    TimeSpan Now { get; }

    Task SendAsync(byte[] bytes, CancellationToken cancellation);

    /// <summary>Gives the next bytes as soon as they come, or none after the timeout.</summary>
    Task<byte[]> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation);
}

/// <summary>The printer cannot be questioned any further. The message says why, as part of a sentence.</summary>
internal sealed class PrinterStoppedException(string message) : Exception(message);

internal sealed class RemoteLink(RemotePrinter printer) : IPrinterLink
{
    private static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(30);

    public TimeSpan Now => printer.Now;

    public async Task SendAsync(byte[] bytes, CancellationToken cancellation)
    {
        await printer.OpenAsync(cancellation);
        try
        {
            await printer.SendAsync(bytes, () => WriteTimeout, cancellation);
        }
        catch (SetupException)
        {
            throw new PrinterStoppedException("the printer stopped taking data");
        }
    }

    public async Task<byte[]> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        await printer.WaitForBytesAsync(timeout, cancellation);
        var wasClosed = printer.IsClosed;
        var bytes = printer.TakeReceived();
        return bytes.Length == 0 && wasClosed ? throw new PrinterStoppedException("the connection was closed") : bytes;
    }
}

/// <summary>An emulator in virtual time.</summary>
internal sealed class VirtualLink : IPrinterLink
{
    private readonly List<byte> replies = [];

    public VirtualLink(PrinterSetup setup, params IEventSink[] sinks) =>
        Printer = new VirtualPrinter(setup, outputFolder: null, [new Listener(Note), .. sinks]);

    public VirtualPrinter Printer { get; }

    public TimeSpan Now => Printer.Clock;

    public Task SendAsync(byte[] bytes, CancellationToken cancellation)
    {
        Printer.Send(bytes);
        return Task.CompletedTask;
    }

    public Task<byte[]> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        var end = Now + timeout;
        Printer.Wait(TimeSpan.Zero);
        while (replies.Count == 0 && Now < end)
        {
            Printer.Wait((Printer.NextDeadline < end ? Printer.NextDeadline.Value : end) - Now);
        }

        byte[] bytes = [.. replies];
        replies.Clear();
        return Task.FromResult(bytes);
    }

    private void Note(PrinterEvent happened) => replies.AddRange(happened is Replied reply ? reply.Bytes : []);
}
