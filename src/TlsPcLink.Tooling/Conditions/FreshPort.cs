using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Conditions;

/// <summary>The port is in the system's default, cooked mode, as a real one is until a program sets it up.</summary>
internal sealed class FreshPort() : Condition("fresh-port")
{
    public override string? WhyNotTried(HostRun baseline) =>
        baseline.HasUsedVirtualPort ? null : "the host does not use the virtual COM port";

    public override HostPlan ApplyTo(HostPlan plan, HostRun baseline) => plan with { HasCookedPort = true };

    public override Diagnosis Diagnose(HostRun run, HostRun baseline) =>
        new(
            "The port was in the system's default mode, which adds a CR to each LF, "
                + "echoes replies and holds them until a CR.",
            "Put the port in raw mode after opening it: use a serial library, cfmakeraw, or stty raw -echo."
        );
}
