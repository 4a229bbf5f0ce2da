using System.Text.Json;
using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Web.Api;

/// <summary>The printer as JSON, all of one moment.</summary>
internal static class PrinterState
{
    public static void WriteMembers(Utf8JsonWriter json, Panel panel) =>
        panel.Device.Read(printer =>
        {
            json.WriteString("firmware", printer.Setup.Firmware);
            json.WriteString("timing", printer.Setup.RealTiming ? "real" : "instant");
            json.WriteNumber("dpi", printer.Setup.Model.DotsPerInch);
            json.WriteString("status", printer.Status.ToString());
            json.WriteObject("modes", printer, _ =>
            {
                json.WriteBoolean("feedback", printer.IsFeedbackOn);
                json.WriteBoolean("immediate", printer.IsImmediateOn);
                json.WriteBoolean("inFormat", printer.IsInFormat);
                json.WriteBoolean("paused", printer.Mechanism.IsPaused);
            });
            json.WriteObject("settings", printer.Memory.Settings, settings =>
                WriteSettings(json, settings, printer.Setup.Model)
            );
            json.WriteObject("format", printer.Memory.Format, format =>
            {
                json.WriteNumber("fields", format.Fields.Count);
                json.WriteNumber("quantity", format.Quantity);
            });
            json.WriteObject("batch", printer.Mechanism.HasBatch ? printer.Mechanism : null, batch =>
            {
                json.WriteNumber("quantity", batch.BatchQuantity);
                json.WriteNumber("left", batch.LabelsLeftInBatch);
            });
            WriteHardware(json, printer.Hardware);
            WriteMemory(json, printer);
            WriteSurroundings(json, panel);
            return true;
        });

    private static void WriteSettings(Utf8JsonWriter json, Settings settings, PrinterModel model)
    {
        json.WriteString("unit", settings.Unit == Unit.HundredthInch ? "inch" : "metric");
        json.WriteNumber("heat", settings.Heat);
        json.WriteNumber("cutStop", settings.CutStop);
        json.WriteNumber("shiftDown", settings.ShiftDown);
        json.WriteNumber("shiftRight", settings.ShiftRight);
        json.WriteBoolean("feedToCut", settings.FeedsToCut);
        json.WriteNumber("length", settings.Length.ToDots(model));
        json.WriteNumber("gap", settings.Gap.ToDots(model));
    }

    private static void WriteHardware(Utf8JsonWriter json, Hardware hardware)
    {
        json.WriteObject("roll", hardware.Roll, roll =>
        {
            json.WriteString("media", roll.Stock.Name);
            json.WriteBoolean("continuous", roll.Stock.IsContinuous);
            json.WriteNumber("width", roll.Stock.Width);
            json.WriteNumber("length", roll.Stock.Length);
            json.WriteNumber("labelsLeft", roll.LabelsLeft);
            json.WriteBoolean("runsOut", roll.RunsOut);
            json.WriteString("cell", Convert.ToHexString(roll.TouchCell));
        });
        json.WriteObjects("faults", hardware.Faults, kind =>
        {
            json.WriteString("name", FaultKind.Of(kind.Fault).Name);
            json.WriteNumberOrNull("after", kind.AfterLabels);
        });
    }

    private static void WriteMemory(Utf8JsonWriter json, Printer printer)
    {
        json.WriteObjects("images", printer.Memory.Images.Images, image =>
        {
            json.WriteString("name", Windows1252.Decode(image.Name));
            json.WriteNumber("width", image.Width);
            json.WriteNumber("height", image.Height);
            json.WriteNumber("bytes", image.MemoryUsed);
        });
        json.WriteObject("memory", printer.Memory.Images, memory =>
        {
            json.WriteNumber("free", memory.Free);
            json.WriteNumber("capacity", memory.Capacity);
            json.WriteNumber("buffered", printer.BufferedBytes);
        });
    }

    private static void WriteSurroundings(Utf8JsonWriter json, Panel panel)
    {
        json.WriteObject("lines", panel, _ =>
        {
            json.WriteString("tcp", panel.Tcp);
            json.WriteString("pty", panel.Pty);
            json.WriteString("serial", panel.Serial);
            json.WriteString("inUse", panel.Device.Switchboard.Owner?.Link.Name);
        });
        json.WriteObject("list", panel.History, history =>
        {
            json.WriteNumber("labels", history.Labels.Count);
            json.WriteNumber("lastLabel", history.Labels.Last?.Number ?? 0);
            json.WriteNumber("lastStrip", history.Strips.Last?.Number ?? 0);
        });
    }
}
