using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

// Switching off and on, and the faults that strike when a label is about to start.
internal sealed partial class Printer
{
    private int? connectionToldOfLoss;

    public bool IsSwitchedOff { get; private set; }

    private void Raise(PlannedFault planned)
    {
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
        }
        else if (Hardware.TakeOnce(Fault.PowerDip))
        {
            // A dip takes no time, so the bytes that are still on the cable arrive after it. Otherwise the replies
            // would depend on how the host's writes were split.
            ReportLostBatch(Fault.PowerDip);
            PowerUp(Command.Panel);
        }
        else
        {
            if (Hardware.TakeOnce(Fault.RollChanged))
            {
                Mechanism.ChangeRoll(Hardware.Roll.Fresh());
            }

            Mechanism.StartLabel(now);
        }
    }

    private void SwitchOff()
    {
        if (!IsSwitchedOff)
        {
            connectionToldOfLoss = Mechanism.Working?.Start.Connection;
            ReportLostBatch(Fault.SwitchedOff);
            LosePower();
            IsSwitchedOff = true;
        }
    }

    private void SwitchOn()
    {
        if (IsSwitchedOff)
        {
            IsSwitchedOff = false;
            PowerCycle();
        }
    }

    private void ReportLostBatch(Fault fault)
    {
        if (Mechanism.Working is { } command)
        {
            var problem = Mechanism.WithLostLabels(FaultKind.Of(fault).Problem);
            listener.OnDiagnostic(new Diagnostic(Severity.Error, command.Start, problem));
        }
    }

    /// <summary>One diagnostic covers all that a host sends while the printer is off.</summary>
    private void Lose(Input input)
    {
        if (!input.IsEnd && input.At.Connection != connectionToldOfLoss)
        {
            connectionToldOfLoss = input.At.Connection;
            var problem = FaultKind.Of(Fault.SwitchedOff).Problem;
            var cause = $"{problem.Cause}, so what the host sends is lost";
            listener.OnDiagnostic(new Diagnostic(Severity.Error, input.At, problem with { Cause = cause }));
        }
    }

    // Bytes that are on the cable while the power is off are lost.
    private void PowerCycle()
    {
        cable.Clear();
        if (!IsSwitchedOff)
        {
            PowerUp(Command.Panel);
        }
    }

    private void Reset()
    {
        IsSwitchedOff = false;
        PowerCycle();
        foreach (var kind in FaultKind.All)
        {
            Hardware.Clear(kind.Fault);
        }

        Mechanism.ChangeRoll(new Roll(Setup.Stock, Setup.Labels));
        Hardware.PowerUp();
    }

    private void PowerUp(Command cause)
    {
        LosePower();
        system.SendVersion(cause);
    }

    private void LosePower()
    {
        interpreter.EndErrorRun();
        responder.Errors.Break();
        responder.IsFeedbackOn = false;
        immediate.IsEnabled = false;
        immediate.Abandon();
        Mechanism.PowerUp(now);
        Hardware.PowerUp();
        Memory.Clear();
        parser.Reset();
        receiveBuffer.Clear();
    }
}
