using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Conditions;

/// <summary>A host has died inside a label format, which stays open.</summary>
internal sealed class LeftFormatOpen() : Condition("left-format-open")
{
    private const string DeadHost = "<STX>L190000600100010LEFT<CR>";

    public override HostPlan ApplyTo(HostPlan plan, HostRun baseline) => LeftState.After(DeadHost, plan);

    public override Diagnosis Diagnose(HostRun run, HostRun baseline) =>
        new(
            "An earlier host had left a label format open, so the first commands were read as lines of that format.",
            "Begin with <STX>L<CR>X<STX>A<STX>v, and read up to the version line's CR. "
                + "That works with or without an open format."
        );
}
