using System.Collections.Immutable;
using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Journaling;

/// <summary>What one host sent in one go, and what came of it. A change replaces it.</summary>
/// <param name="Connection">The number of its connection.</param>
/// <param name="Port">The port that it came by.</param>
internal sealed record JobEntry(int Connection, string? Port)
{
    /// <summary>Counts the listed jobs from 1. 0 until it has a label, a loss or a diagnostic.</summary>
    public long Number { get; init; }

    /// <summary>The offset of its first command.</summary>
    public long Start { get; init; }

    /// <summary>The cursor of that command on the wire.</summary>
    public long WireCursor { get; init; }

    /// <summary>The unit that earlier jobs had left in force.</summary>
    public Unit FirstUnit { get; init; }

    /// <summary>The media that was loaded at its first command.</summary>
    public string? FirstMedia { get; init; }

    public DateTime Time { get; } = DateTime.UtcNow;

    public int Labels { get; init; }

    public int FirstLabel { get; init; }

    public int LastLabel { get; init; }

    public bool HasCancelledLabel { get; init; }

    /// <summary>The labels that were still to print when a cancel or a loss of power stopped it.</summary>
    public int Unprinted { get; init; }

    /// <summary>The bytes that the printer had not read when it lost its power or its cable.</summary>
    public int LostBytes { get; init; }

    public bool HasLoss => Unprinted > 0 || LostBytes > 0;

    /// <summary>Those that have a cause of their own.</summary>
    public long Errors { get; init; }

    public long Warnings { get; init; }

    /// <summary>The diagnostics that only follow from its errors.</summary>
    public long Followers { get; init; }

    /// <summary>Its first errors, or while it has none its first warning.</summary>
    public ImmutableArray<Diagnostic> Causes { get; init; } = [];

    public JobEntry With(PrintedLabel label) =>
        this with
        {
            Labels = Labels + 1,
            FirstLabel = Labels == 0 ? label.Number : FirstLabel,
            LastLabel = label.Number,
            HasCancelledLabel = HasCancelledLabel || label.Label.CancelledAtRow is not null,
        };

    public JobEntry With(Diagnostic diagnostic) =>
        diagnostic switch
        {
            // The cause may be in an earlier job of the connection.
            { Follows: { } cause } => this with
            {
                Followers = Followers + 1,
                Causes = Causes.IsEmpty ? [cause] : Causes,
            },
            { Severity: Severity.Warning } => this with
            {
                Warnings = Warnings + 1,
                Causes = Causes.IsEmpty ? [diagnostic] : Causes,
            },
            _ when Errors == 0 => this with { Errors = 1, Causes = [diagnostic] },
            _ => this with
            {
                Errors = Errors + 1,
                Causes = Errors < Limits.ErrorsPerJob ? Causes.Add(diagnostic) : Causes,
            },
        };
}
