using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

// Switching off and on, and the input that is lost with the power.
internal sealed partial class Printer
{
    private int? connectionToldOfLoss;

    public bool IsSwitchedOff { get; private set; }

    /// <summary>Throws away the input that waits on the cable and in the receive buffer.</summary>
    public void DiscardInput(DiscardCause cause)
    {
        DiscardBuffer(cause);
        DiscardCable(cause);
    }

    private void DiscardBuffer(DiscardCause cause)
    {
        var inputs = receiveBuffer.TakeAll();
        Discard(cause, [.. inputs.Select(input => input.Value)]);
        foreach (var host in inputs.GroupBy(input => input.At.Connection, input => input.Value))
        {
            NoteIfWorkIsLost(cause, host.Key, [.. host]);
        }
    }

    private void NoteIfWorkIsLost(DiscardCause cause, int connection, ReadOnlySpan<byte> bytes)
    {
        if (cause is (DiscardCause.PowerLoss or DiscardCause.CablePulled) && !Questions.AreAllOf(bytes))
        {
            events.Emit(new UnreadInputLost(connection, bytes.Length));
        }
    }

    private void DiscardCable(DiscardCause cause)
    {
        var rest = cable.TakeAll();
        if (rest.Length > 0)
        {
            // The first byte on the cable may be the second of an immediate command.
            byte[] commands = immediate.IsMidCommand ? [Octet.Soh, .. rest] : rest;
            events.Emit(InputDiscarded.Of(cause, commands) with { Bytes = rest.Length });
            NoteIfWorkIsLost(cause, cable.EndOfInput.Connection, commands);
        }
    }

    private void Discard(DiscardCause cause, ReadOnlySpan<byte> bytes)
    {
        if (!bytes.IsEmpty)
        {
            events.Emit(InputDiscarded.Of(cause, bytes));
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
        if (IsSwitchedOff)
        {
            DiscardInput(DiscardCause.PowerLoss);
            return;
        }

        // The print is older than the input behind it, so its loss is told first.
        Mechanism.PowerUp(now);
        DiscardInput(DiscardCause.PowerLoss);
        PowerUp(Command.Panel);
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
        interpreter.StopAwaitingCause();
        images.SettleDeletion(next: null);
        responder.Errors.Break();
        responder.IsFeedbackOn = false;
        immediate.IsEnabled = false;
        immediate.Abandon();
        Mechanism.PowerUp(now);
        Hardware.PowerUp();
        Memory.Clear();
        parser.Reset();
        DiscardBuffer(DiscardCause.PowerLoss);
    }
}
