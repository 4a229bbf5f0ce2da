using System.Text;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

// What acts at once, even during a print: immediate commands and the front panel.
internal sealed partial class Printer
{
    public PanelResult Operate(PanelAction action)
    {
        switch (action)
        {
            case PanelAction.SetPause(var isPaused):
                Mechanism.IsPaused = isPaused;
                break;
            case PanelAction.Cancel:
                Mechanism.Cancel(now);
                break;
            case PanelAction.Feed when IsSwitchedOff:
                return new PanelResult(FaultKind.Of(Fault.SwitchedOff).Cause);
            case PanelAction.Feed when Mechanism.IsMoving || Mechanism.CanStartLabel:
                return new PanelResult("the media is already moving");
            case PanelAction.Feed:
                return new PanelResult(Mechanism.Feed(Command.Panel)?.Cause);
            case PanelAction.RaiseFault(var fault):
                Raise(fault);
                break;
            case PanelAction.ClearFault(var fault):
                Clear(fault);
                break;
            case PanelAction.LoadMedia(var stock, var labels):
                Mechanism.ChangeRoll(new Roll(stock, labels));
                break;
            case PanelAction.PowerCycle:
                PowerCycle();
                break;
            case PanelAction.Reset:
                Reset();
                break;
        }

        return PanelResult.Done;
    }

    private void ExecuteImmediate(Command command)
    {
        responder.Announce(command);
        var isImageData = parser.Expecting == Expecting.BinaryImage;
        if (isImageData)
        {
            images.WarnOfCorruption(command);
        }

        switch (command.Verb)
        {
            case Verb.Reset:
                PowerUp(command);
                break;
            case Verb.SendStatus:
                responder.Send(command, Encoding.ASCII.GetBytes($"{Status}\r"));
                Hardware.NoteStatusSent();
                break;
            case Verb.TogglePause:
                Mechanism.IsPaused = !Mechanism.IsPaused;
                break;
            case Verb.CancelBatch:
                Mechanism.Cancel(now);
                break;
            case Verb.DisableImmediate:
                immediate.IsEnabled = false;
                break;
            case Verb.SendBatchQuantity:
                responder.Send(command, Encoding.ASCII.GetBytes($"{Mechanism.LabelsLeftInBatch:0000}\r"));
                break;
            case Verb.UnknownImmediate when !isImageData:
                responder.Warn(
                    command.Start,
                    new(
                        DiagnosticCodes.ImmediateUnknown,
                        $"{Notation.Quote(command.Text)} is not an immediate command, so it is dropped",
                        "follow <SOH> with one of # A B C D E"
                    )
                );
                break;
        }
    }
}
