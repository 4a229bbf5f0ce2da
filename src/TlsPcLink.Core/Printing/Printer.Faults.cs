using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

// Raising and clearing faults, and the faults that strike when a label is about to start.
internal sealed partial class Printer
{
    private void Raise(PlannedFault planned)
    {
        // Raising a fault again just as it stands makes no new plan.
        if (!Hardware.Faults.Contains(planned))
        {
            events.Emit(new FaultPlanned(planned));
        }

        Hardware.Raise(planned);
        if (planned is { Fault: Fault.SwitchedOff, AfterLabels: 0 })
        {
            SwitchOff();
        }
        else if (planned.Fault == Fault.SwitchedOff)
        {
            SwitchOn();
        }
    }

    private void Clear(Fault fault)
    {
        if (fault == Fault.RollEnds && Hardware.IsRaised(fault))
        {
            Mechanism.LoadFreshRoll();
        }

        Hardware.Clear(fault);
        if (fault == Fault.SwitchedOff)
        {
            SwitchOn();
        }
    }

    private void StartLabel()
    {
        if (Hardware.Has(Fault.SwitchedOff))
        {
            SwitchOff();
            return;
        }

        if (Hardware.TakeOnce(Fault.PowerDip))
        {
            // A dip takes no time, so the bytes that are still on the cable arrive after it. Otherwise the replies
            // would depend on how the host's writes were split.
            ReportLostBatch(Fault.PowerDip);
            PowerUp(Command.Panel);
            return;
        }

        if (Hardware.TakeOnce(Fault.RollChanged))
        {
            events.Emit(new FaultStruck(Fault.RollChanged));
            Mechanism.LoadFreshRoll();
        }

        if (Hardware.TakeOnce(Fault.CablePulled))
        {
            PullCable();
        }

        responder.Lost.NoteLabelStart(Mechanism.Working!);
        Mechanism.StartLabel();
    }

    // The receive buffer keeps what it has. A command that is cut in two there ends as at a hang-up.
    private void PullCable()
    {
        events.Emit(new FaultStruck(Fault.CablePulled));
        events.Report(Severity.Error, Mechanism.Working!.Start, FaultKind.Of(Fault.CablePulled).Problem);
        events.Emit(new CablePulled(cable.EndOfInput));
        responder.Lost.NoteCablePulled(cable.EndOfInput);
        DiscardCable(DiscardCause.CablePulled);
        immediate.Abandon();
        EndInput(cable.EndOfInput);
    }
}
