using TlsPcLink.Core.Protocol;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Conditions;

/// <summary>Why a host failed, and what to change in it. Each is one or two whole sentences.</summary>
internal sealed record Diagnosis(string Cause, string Cure);

/// <summary>
/// A way in which a sound printer is harder on a host than the emulator's defaults. The host must print the same labels
/// under it. Each method gets the host's baseline, which is its run on the default printer.
/// </summary>
internal abstract class Condition(string name)
{
    public static IReadOnlyList<Condition> All { get; } =
    [new Slow(), new RunAgain(), new LeftSettings(), new LeftFormatOpen(), new FreshPort()];

    public static string AllNames => string.Join(", ", All.Select(condition => condition.Name));

    public string Name => name;

    public static Condition Named(string name) =>
        All.FirstOrDefault(condition => condition.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new SetupException($"Unknown condition '{Notation.Printable(name)}'; use one of {AllNames}.");

    /// <summary>Why the condition does not apply to this host. Null if it does.</summary>
    public virtual string? WhyNotTried(HostRun baseline) => null;

    /// <summary>What a passing run still leaves unchecked, each in a sentence.</summary>
    public virtual IEnumerable<string> Limits(HostRun baseline) => [];

    public abstract HostPlan ApplyTo(HostPlan plan, HostRun baseline);

    /// <summary>To be called for a run that has failed.</summary>
    public abstract Diagnosis Diagnose(HostRun run, HostRun baseline);
}
