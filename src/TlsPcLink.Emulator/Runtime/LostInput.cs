using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>A reason why bytes that a host wrote may never have arrived.</summary>
/// <param name="Problem">The cause and the cure.</param>
/// <param name="IsLikely">It is reported even if what did arrive ends cleanly.</param>
internal sealed record PossibleLoss(Problem Problem, bool IsLikely);

/// <summary>Keeps a host's commands from being blamed when it was the line that cut them short.</summary>
internal sealed class LostInput
{
    // A host's last bytes may still wait in the printer when later hosts have come and gone.
    private const int KeptHosts = 256;

    private readonly OrderedDictionary<int, Problem> byHost = [];
    private readonly HashSet<int> reported = [];

    /// <summary>Gives the warning that is due now, if there is one.</summary>
    public Diagnostic? Note(Position at, PossibleLoss? loss)
    {
        if (loss is null)
        {
            Forget(at.Host);
            return null;
        }

        byHost[at.Host] = loss.Problem;
        if (byHost.Count > KeptHosts)
        {
            Forget(byHost.GetAt(0).Key);
        }

        return loss.IsLikely && reported.Add(at.Host) ? new Diagnostic(Severity.Warning, at, loss.Problem) : null;
    }

    /// <summary>The diagnostic with its true cause. Null if that cause has been reported already.</summary>
    public Diagnostic? Reattribute(Diagnostic diagnostic)
    {
        var host = diagnostic.Position.Host;
        var isCutShort = diagnostic.Code is DiagnosticCodes.UnfinishedCommand or DiagnosticCodes.FormatLeftOpen;
        if (!isCutShort || !byHost.TryGetValue(host, out var loss))
        {
            return diagnostic;
        }

        // An error reply always has its diagnostic.
        var isNew = reported.Add(host);
        return isNew || diagnostic.Severity == Severity.Error
            ? new Diagnostic(diagnostic.Severity, diagnostic.Position, loss)
            : null;
    }

    private void Forget(int host)
    {
        byHost.Remove(host);
        reported.Remove(host);
    }
}
