using TlsPcLink.Tooling;

namespace TlsPcLink.Cli;

/// <summary>
/// Chooses the diagnostics that a log shows. Those that only follow from an earlier error become one line, and the rest
/// are throttled.
/// </summary>
/// <param name="onHeldBack">Told how many of a code were throttled.</param>
/// <param name="onFolded">Told the line that stands for an error's followers.</param>
internal sealed class DiagnosticFilter(Action<string, long> onHeldBack, Action<string> onFolded)
{
    private readonly DiagnosticThrottle throttle = new(TimeProvider.System, onHeldBack);
    private (Diagnostic Cause, Folding Folding)? open;

    public bool Admits(Diagnostic diagnostic)
    {
        if (diagnostic.Follows != open?.Cause)
        {
            EndFolding();
        }

        if (diagnostic.Follows is not { } cause)
        {
            return throttle.Admits(diagnostic.Code);
        }

        open ??= (cause, new Folding());
        open.Value.Folding.Add(diagnostic);
        return false;
    }

    /// <summary>No more followers are expected for now.</summary>
    public void EndFolding()
    {
        if (open is var (cause, folding) && throttle.Admits("lines of errors that follow"))
        {
            onFolded(folding.Describe($"the {cause.Code} above"));
        }

        open = null;
    }

    public void Flush()
    {
        EndFolding();
        throttle.Flush();
    }
}
