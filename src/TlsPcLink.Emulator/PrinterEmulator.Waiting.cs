using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Loop;
using TlsPcLink.Emulator.Transports.Memory;

namespace TlsPcLink;

// Sending a job, and waiting for the printer.
public sealed partial class PrinterEmulator
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(30);

    private long labelsTaken;

    /// <summary>
    /// Sends a job in the readable notation as a host of its own, and gives its replies once the printer is idle or
    /// paused.
    /// </summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The first parameter tells the overloads apart.")]
    public async Task<string> SendAsync(
        string job,
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    ) => await SendAsync(JobFile.FromText(job).Bytes, timeout, cancellationToken).ConfigureAwait(false);

    /// <summary>
    /// Sends exactly these bytes as a host of its own. Once the printer is idle or paused, gives its replies with one
    /// character for each byte (Latin-1).
    /// </summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The first parameter tells the overloads apart.")]
    public async Task<string> SendAsync(
        ReadOnlyMemory<byte> job,
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        var transport = new JobTransport(job);
        await WaitAsync(
                "the job to be answered",
                token => End.ServeAsync(transport, null, token),
                timeout,
                cancellationToken
            )
            .ConfigureAwait(false);
        return transport.Replies;
    }

    /// <summary>Gives the first label that this method has not given yet, waiting for it if need be.</summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    public async Task<PrintedLabel> NextLabelAsync(
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        PrintedLabel next = null!;
        bool TakesOne(Snapshot now) => Journal.Labels.TryTakeNext(ref labelsTaken, now.LabelsPrinted, out next);
        await WaitAsync("the next label", token => UntilAsync(TakesOne, token), timeout, cancellationToken)
            .ConfigureAwait(false);
        return next;
    }

    /// <summary>
    /// Waits until <see cref="Labels"/> has at least <paramref name="count"/> labels, and gives them all.
    /// </summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    public async Task<IReadOnlyList<PrintedLabel>> WaitForLabelsAsync(
        int count,
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        bool HasEnough(Snapshot now) => Journal.Labels.CountBefore(now.LabelsPrinted) >= count;
        await WaitAsync($"{count} labels", token => UntilAsync(HasEnough, token), timeout, cancellationToken)
            .ConfigureAwait(false);
        return Labels;
    }

    /// <summary>
    /// Gives the labels in <see cref="Labels"/>, then each new one as it prints. It has no timeout, and ends after the
    /// last label once the printer is disposed. Each reader gets every label, whatever other readers take.
    /// </summary>
    public async IAsyncEnumerable<PrintedLabel> ReadLabelsAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        long cursor = 0;
        Snapshot seen;
        do
        {
            seen = Snapshot;
            while (Journal.Labels.TryTakeNext(ref cursor, seen.LabelsPrinted, out var label))
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return label;
            }

            await seen.Replaced.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellationToken.ThrowIfCancellationRequested();
        } while (!seen.Replaced.IsCanceled);
    }

    /// <summary>
    /// Waits until every host has hung up, all that they sent is processed, and the printer is idle or paused.
    /// </summary>
    /// <exception cref="TimeoutException">
    /// It took over 30 seconds, or <paramref name="timeout"/>. The message holds the transcript.
    /// </exception>
    public Task WaitUntilIdleAsync(TimeSpan? timeout = null, CancellationToken cancellationToken = default) =>
        WaitAsync("the hosts to hang up and the printer to finish", DrainAsync, timeout, cancellationToken);

    /// <summary><see cref="WaitUntilIdleAsync"/> with no timeout.</summary>
    internal async Task DrainAsync(CancellationToken cancellation)
    {
        foreach (var port in OpenPorts())
        {
            await port.DrainAsync(cancellation).ConfigureAwait(false);
        }

        // The snapshot must know of the hosts that were just announced.
        await loop.RequestAsync(null).WaitAsync(cancellation).ConfigureAwait(false);
        Stopping.ThrowIfCancellationRequested();
        await UntilAsync(now => now.IsIdle, cancellation).ConfigureAwait(false);
    }

    /// <inheritdoc cref="PrinterLoop.UntilAsync"/>
    internal Task<Snapshot> UntilAsync(Func<Snapshot, bool> condition, CancellationToken cancellation) =>
        loop.UntilAsync(condition, cancellation);

    /// <summary>Sends a job that came over HTTP. Null if it did not get its turn in time, or was dropped.</summary>
    internal async Task<SentJob?> TrySendAsync(byte[] job, TimeSpan turnTimeout, CancellationToken cancellation)
    {
        var before = Journal.DiagnosticsEver;
        var transport = new JobTransport(job, "HTTP");
        if (!await End.ServeAsync(transport, turnTimeout, cancellation).ConfigureAwait(false))
        {
            return null;
        }

        // A format that an earlier host stored has that host's offsets, but its flaws show on this job's labels.
        bool IsOwn(DiagnosticEntry entry) =>
            entry.Connection == transport.Number
            || (Journal.LabelOf(entry.Diagnostic) is { } label && transport.Labels.BinarySearch(label) >= 0);

        var last = Journal.DiagnosticsEver;
        var listed = Journal.DiagnosticsBetween(before, last);
        return new SentJob(
            transport.Number,
            transport.Replies,
            [.. transport.Labels],
            Array.FindAll(listed, IsOwn),
            last - before - listed.Length
        );
    }

    // The timeout runs on the system's clock. On a fake one it would never run out.
    private async Task WaitAsync(
        string what,
        Func<CancellationToken, Task> wait,
        TimeSpan? timeout,
        CancellationToken cancellationToken
    )
    {
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limited.CancelAfter(timeout ?? DefaultTimeout);
        try
        {
            await wait(limited.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            ObjectDisposedException.ThrowIf(Stopping.IsCancellationRequested, this);
            throw new TimeoutException(WaitReport.Write(what, timeout ?? DefaultTimeout, Snapshot, Journal));
        }
    }
}
