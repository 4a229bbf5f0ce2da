using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink;

/// <summary>How much a <see cref="Diagnostic"/> matters.</summary>
public enum Severity
{
    /// <summary>The printer carries on, but probably not as the host meant.</summary>
    Warning,

    /// <summary>The printer refused something. With feedback on, the host got an error character.</summary>
    Error,
}

/// <summary>What went wrong, where, and what to send instead. Diagnostics never change the bytes on the wire.</summary>
public sealed class Diagnostic
{
    internal Diagnostic(Severity severity, Position position, Problem problem)
    {
        Severity = severity;
        Position = position;
        Problem = problem;
    }

    /// <summary>A stable name for this kind of problem, such as <c>unexpected-byte</c>.</summary>
    public string Code => Problem.Code;

    /// <summary>Whether the printer refused or carried on.</summary>
    public Severity Severity { get; }

    /// <summary>The byte at fault, counted from 0 in what its host sent.</summary>
    public long Offset => Position.Offset;

    /// <summary>The cause, in words.</summary>
    public string Message => Problem.Cause;

    /// <summary>What to send or do instead.</summary>
    public string Fix => Problem.Fix;

    internal Position Position { get; }

    internal Problem Problem { get; }

    /// <summary>The earlier error that this one only follows from. Null if it has a cause of its own.</summary>
    internal Diagnostic? Follows { get; init; }

    /// <summary>The command that the printer refused or broke off. Null for any other diagnostic.</summary>
    internal Command? Command { get; init; }

    internal string SeverityName => Severity == Severity.Error ? "error" : "warning";

    /// <summary>The whole diagnostic on one line.</summary>
    public override string ToString() => $"offset {Offset}: {SeverityName} {Code}: {Message}; {Fix}";
}
