using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

// Switching off and on, and the faults that strike when a label is about to start.
internal sealed partial class Printer
{
    private int? connectionToldOfLoss;

    public bool IsSwitchedOff { get; private set; }

    /// <summary>Throws away the input that waits on the cable and in the receive buffer.</summary>
    public void DiscardInput(DiscardCause cause)
    {
        if (!receiveBuffer.HasInput && cable.IsEmpty)
        {
            return;
        }

        Discard(cause, receiveBuffer.TakeAll());
        var rest = cable.TakeAll();
        if (rest.Length > 0)
        {
            // The first byte on the cable may be the second of an immediate command.
            byte[] commands = immediate.IsMidCommand ? [Octet.Soh, .. rest] : rest;
            events.Emit(InputDiscarded.Of(cause, commands) with { Bytes = rest.Length });
        }
    }

    private void Discard(DiscardCause cause, ReadOnlySpan<byte> bytes)
    {
        if (!bytes.IsEmpty)
        {
            events.Emit(InputDiscarded.Of(cause, bytes));
        }
    }

    private void Raise(PlannedFault planned)
    {
        events.Emit(new FaultPlanned(planned));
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
                events.Emit(new FaultStruck(Fault.RollChanged));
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
            events.Emit(new FaultStruck(fault));
            var problem = Mechanism.WithLostLabels(FaultKind.Of(fault).Problem);
            events.Report(Severity.Error, command.Start, problem);
        }
    }

    /// <summary>One diagnostic covers all that a host sends while the printer is off.</summary>
    private void Lose(Input input)
    {
        if (input.IsEnd)
        {
            return;
        }

        Discard(DiscardCause.PowerLoss, [input.Value]);
        if (input.At.Connection != connectionToldOfLoss)
        {
            events.Emit(new FaultStruck(Fault.SwitchedOff));
            connectionToldOfLoss = input.At.Connection;
            var problem = FaultKind.Of(Fault.SwitchedOff).Problem;
            var cause = $"{problem.Cause}, so what the host sends is lost";
            events.Report(Severity.Error, input.At, problem with { Cause = cause });
        }
    }

    // Bytes that are on the cable while the power is off are lost.
    private void PowerCycle()
    {
        DiscardInput(DiscardCause.PowerLoss);
        if (!IsSwitchedOff)
        {
            PowerUp(Command.Panel);
        }
    }

    private void Reset()
    {
        DiscardInput(DiscardCause.Reset);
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
        images.SettleDeletion(next: null);
        responder.Errors.Break();
        responder.IsFeedbackOn = false;
        immediate.IsEnabled = false;
        immediate.Abandon();
        Mechanism.PowerUp(now);
        Hardware.PowerUp();
        Memory.Clear();
        parser.Reset();
        Discard(DiscardCause.PowerLoss, receiveBuffer.TakeAll());
    }
}
