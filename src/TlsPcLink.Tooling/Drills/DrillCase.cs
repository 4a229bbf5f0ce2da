using TlsPcLink.Tooling.Conditions;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Drills;

/// <summary>What one run of the drill tries: a fault at a position, or a condition.</summary>
internal abstract record DrillCase
{
    /// <summary>The fault's or the condition's.</summary>
    public abstract string Name { get; }

    public virtual string Title => Name;

    /// <summary>Why it does not apply to this host. Null if it does.</summary>
    public abstract string? WhyNotTried { get; }

    public abstract HostPlan ApplyTo(HostPlan plan);

    public abstract TrialJson ToJson(string verdict);
}

internal sealed record ConditionCase(Condition Condition, HostRun Baseline) : DrillCase
{
    public override string Name => Condition.Name;

    public override string? WhyNotTried => Condition.WhyNotTried(Baseline);

    public override HostPlan ApplyTo(HostPlan plan) => Condition.ApplyTo(plan, Baseline);

    public override TrialJson ToJson(string verdict) => new(null, null, verdict) { Condition = Name };
}
