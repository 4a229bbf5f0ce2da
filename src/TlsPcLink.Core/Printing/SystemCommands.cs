using System.Text;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>
/// The system commands for settings, queries and media movement. Formats and images have their own classes.
/// </summary>
internal sealed class SystemCommands(
    PrinterSetup setup,
    PrinterMemory memory,
    Hardware hardware,
    Mechanism mechanism,
    Responder responder,
    IEventSink events
)
{
    public void SendVersion(Command command) => responder.Send(command, Encoding.ASCII.GetBytes(setup.Firmware + "\r"));

    /// <summary>False if this class does not handle the command.</summary>
    public bool TryExecute(Command command)
    {
        var settings = memory.Settings;
        var value = command.Value;
        var sixInches = settings.Unit == Unit.HundredthInch ? 600 : 1524;
        switch (command.Verb)
        {
            case Verb.FeedbackOn or Verb.FeedbackOff:
                responder.IsFeedbackOn = command.Verb == Verb.FeedbackOn;
                break;
            case Verb.Extended:
                break;
            case Verb.UseMetric or Verb.UseInches:
                var unit = command.Verb == Verb.UseMetric ? Unit.TenthMillimetre : Unit.HundredthInch;
                Set(command, settings with { Unit = unit });
                break;
            case Verb.SetHeat:
                Set(command, "heat offset", -5, 5, settings with { Heat = value });
                break;
            case Verb.SetCutStop:
                Set(command, "cut stop position", -8, 8, settings with { CutStop = value });
                break;
            case Verb.ShiftDown:
                Set(command, "row shift", -5, 99, settings with { ShiftDown = value });
                break;
            case Verb.ShiftRight:
                Set(command, "column shift", -5, 99, settings with { ShiftRight = value });
                break;
            case Verb.SetLength:
                Set(command, "label length", 0, sixInches, settings with { Length = new(value, settings.Unit) });
                break;
            case Verb.SetGap:
                Set(command, "gap", 0, sixInches, settings with { Gap = new(value, settings.Unit) });
                break;
            case Verb.StopFeedingToCut:
                Set(command, settings with { FeedsToCut = false });
                break;
            case Verb.FeedToCut:
                memory.Settings = settings with { FeedsToCut = true };
                mechanism.FeedToCut(command);
                break;
            case Verb.FeedLabel:
                mechanism.Feed(command);
                break;
            case Verb.PrintStored or Verb.EndAndPrint:
                mechanism.Print(command);
                break;
            case Verb.PrintTestLabel:
                memory.Format = null;
                mechanism.Print(command);
                break;
            case Verb.SendTouchCell or Verb.SendTouchCellHex:
                SendTouchCell(command);
                break;
            case Verb.SendVersion:
                SendVersion(command);
                responder.Answer(command);
                break;
            default:
                return false;
        }

        return true;
    }

    private void Set(Command command, string what, int min, int max, Settings changed)
    {
        if (responder.RequireRange(command, what, min, max))
        {
            Set(command, changed);
        }
    }

    private void Set(Command command, Settings changed)
    {
        memory.Settings = changed;
        responder.Answer(command);
    }

    private void SendTouchCell(Command command)
    {
        if (hardware.Has(Fault.TouchCellError))
        {
            events.Emit(new FaultStruck(Fault.TouchCellError));
            responder.Refuse(command, Feedback.TouchCellUnreadable, FaultKind.Of(Fault.TouchCellError).Problem);
            return;
        }

        var cell = hardware.Roll.TouchCell;
        responder.Send(
            command,
            command.Verb == Verb.SendTouchCell ? cell : Encoding.ASCII.GetBytes(Convert.ToHexString(cell))
        );
        hardware.NoteCountSent();
        responder.Answer(command);
    }
}
