using System.Text;
using Microsoft.AspNetCore.Connections;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Web.Requests;

/// <summary>
/// Tells a host that sends a job to the front panel's port where the printer is. Kestrel would wait for an LF that a
/// job never has, and then close without a word.
/// </summary>
internal sealed class JobRefusal(PrinterEmulator printer)
{
    // After that, a silent connection is left to Kestrel's own timeouts.
    private static readonly TimeSpan FirstByteTimeout = TimeSpan.FromSeconds(30);

    // Closing with the job unread would reset the connection, and the answer would be lost.
    private static readonly TimeSpan RestOfJobTimeout = TimeSpan.FromSeconds(2);

    public async Task RunAsync(ConnectionContext connection, ConnectionDelegate next)
    {
        var input = connection.Transport.Input;
        if (!await StartsWithJobAsync(connection))
        {
            await next(connection);
            return;
        }

        var body = $"This is the front panel's HTTP port; send jobs to the printer at {printer.Ports.LocalTcp}.\n";
        var head = $"HTTP/1.1 400 Bad Request\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n";
        await connection.Transport.Output.WriteAsync(Encoding.ASCII.GetBytes(head + body));
        using var timeout = new CancellationTokenSource(RestOfJobTimeout);
        await input.CopyToAsync(Stream.Null, timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<bool> StartsWithJobAsync(ConnectionContext connection)
    {
        var input = connection.Transport.Input;
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(printer.Stopping);
        timeout.CancelAfter(FirstByteTimeout);
        try
        {
            var first = (await input.ReadAsync(timeout.Token)).Buffer;
            var isJob = first.FirstSpan is [Octet.Stx or Octet.Soh, ..];
            input.AdvanceTo(first.Start);
            return isJob;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }
}
