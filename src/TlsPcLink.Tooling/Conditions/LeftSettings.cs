using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Conditions;

/// <summary>
/// Another program has used the printer. It has left the offsets and the heat alone, since an owner sets those on
/// purpose.
/// </summary>
internal sealed class LeftSettings() : Condition("left-settings")
{
    private const string OtherProgram = "<STX>m<STX>a<STX>H<STX>C<STX>L190000600200020LEFT<CR>X<STX>E0002";

    public override HostPlan ApplyTo(HostPlan plan, HostRun baseline) => LeftState.After(OtherProgram, plan);

    public override Diagnosis Diagnose(HostRun run, HostRun baseline) =>
        LeftState.Diagnose("another program", run, baseline);
}
