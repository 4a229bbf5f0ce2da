using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Emulator.Runtime.Engine;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// Judges whether a host's flush threw bytes away. On a pseudo-terminal a drain waits for nothing, so the usual "drain,
/// flush, close" loses what had not been read yet. The system tells of the flush but not of a loss, and many hosts
/// flush harmlessly before they write.
/// </summary>
internal sealed class FlushWatch(string port, TimeProvider time)
{
    // A host that wrote this recently may have had more on its way.
    private static readonly TimeSpan Recently = TimeSpan.FromMilliseconds(50);

    private long? unconfirmedSince;
    private bool wasSendingAtFlush;

    // The bytes that came straight after a flush. They may be what it left of earlier writes.
    private int? bytesBehindFlush;

    public void NoteData(int length)
    {
        unconfirmedSince = time.GetTimestamp();
        bytesBehindFlush += length;
    }

    /// <summary>The host has drained the port or been answered, so a flush now finds nothing on its way.</summary>
    public void NoteAllArrived() => unconfirmedSince = null;

    public void NoteFlush()
    {
        wasSendingAtFlush |= unconfirmedSince is { } since && time.GetElapsedTime(since) < Recently;
        bytesBehindFlush = 0;
    }

    /// <summary>
    /// To be called when there is nothing more to read. Null if nothing was lost since the last call.
    /// </summary>
    public PossibleLoss? TakeVerdict(bool isClosed, bool hasLibrary = false)
    {
        var behind = bytesBehindFlush;
        var wasSending = wasSendingAtFlush;
        bytesBehindFlush = null;
        wasSendingAtFlush = false;

        // More than a flush can leave was written after it.
        if (behind is null or > PseudoTerminal.BytesThatSurviveFlush || (behind == 0 && !wasSending))
        {
            return null;
        }

        var problem = hasLibrary
            ? new Problem(
                DiagnosticCodes.InputFlushed,
                $"the host flushed {port} without a drain, which throws away the end of a job on a real port too",
                "drain the port or wait for the last reply before a flush or a close; with jSerialComm, use "
                    + "TIMEOUT_WRITE_BLOCKING"
            )
            : new Problem(
                DiagnosticCodes.InputFlushed,
                $"the host flushed {port} right after writing, which may have thrown away the end of its job",
                "drain the port before a flush, and give the host the preloaded library that makes a drain wait: "
                    + "tlspclink serve -- HOST-COMMAND"
            );
        var isLikely = behind == PseudoTerminal.BytesThatSurviveFlush || (wasSending && (isClosed || behind == 0));
        return new PossibleLoss(problem, isLikely);
    }
}
