using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>A reason why bytes that a host wrote may never have arrived.</summary>
/// <param name="Problem">The cause and the cure.</param>
/// <param name="IsLikely">It is reported even if what did arrive ends cleanly.</param>
internal sealed record PossibleLoss(Problem Problem, bool IsLikely);

/// <summary>Keeps a host's commands from being blamed when it was the port that cut them short.</summary>
internal sealed class LostInput
{
    // A host's last bytes may still wait in the printer when later hosts have come and gone.
    private const int KeptConnections = 256;

    private readonly OrderedDictionary<int, Problem> byConnection = [];
    private readonly HashSet<int> reported = [];

    /// <summary>Gives the warning that is due now, if there is one.</summary>
    public Diagnostic? Note(Position at, PossibleLoss? loss)
    {
        if (loss is null)
        {
            Forget(at.Connection);
            return null;
        }

        byConnection[at.Connection] = loss.Problem;
        if (byConnection.Count > KeptConnections)
        {
            Forget(byConnection.GetAt(0).Key);
        }

        return loss.IsLikely && reported.Add(at.Connection) ? new Diagnostic(Severity.Warning, at, loss.Problem) : null;
    }

    /// <summary>The diagnostic with its true cause. Null if that cause has been reported already.</summary>
    public Diagnostic? Reattribute(Diagnostic diagnostic)
    {
        var connection = diagnostic.Position.Connection;
        var isCutShort = diagnostic.Code is DiagnosticCodes.UnfinishedCommand or DiagnosticCodes.FormatLeftOpen;
        if (!isCutShort || !byConnection.TryGetValue(connection, out var loss))
        {
            return diagnostic;
        }

        // An error reply always has its diagnostic.
        var isNew = reported.Add(connection);
        return isNew || diagnostic.Severity == Severity.Error
            ? new Diagnostic(diagnostic.Severity, diagnostic.Position, loss) { Command = diagnostic.Command }
            : null;
    }

    private void Forget(int connection)
    {
        byConnection.Remove(connection);
        reported.Remove(connection);
    }
}
