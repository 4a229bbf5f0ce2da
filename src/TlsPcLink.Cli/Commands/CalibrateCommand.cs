using System.CommandLine;
using System.Text;
using TlsPcLink.Cli.Calibrating;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Transports.Cables;
using TlsPcLink.Tooling.Calibrating;
using TlsPcLink.Tooling.Serving;

namespace TlsPcLink.Cli.Commands;

internal sealed class CalibrateCommand : Subcommand
{
    private readonly Option<string> to = ToOption(isRequired: true);

    private readonly Option<string> output = new("--out")
    {
        HelpName = "MODEL.json",
        Description = "The model file to write.",
        Required = true,
    };

    private readonly Option<bool> yes = new("--yes")
    {
        Description = "Ask nothing. What only a label can show stays assumed.",
    };

    private readonly Option<string> record = RecordOption();

    public CalibrateCommand()
        : base("calibrate", "Measure a real printer, check the assumed rules on it, and write a model file.") =>
        AddOptions(to, output, yes, record);

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        var address = PrinterAddress.Parse(parsed.GetValue(to)!);
        var modelFile = parsed.GetValue(output)!;
        var transcript = parsed.GetValue(record);
        RequireWritable(modelFile);
        RequireWritable(transcript);

        Terminal.Remark($"This clears the images, the format and the settings of the printer at {address.Text}.");
        Terminal.Remark(
            $"It uses at most {Calibrator.MostLabels} labels, and at most ten minutes. "
                + "Labels of 1.5 x 1.5 in or more suit it best."
        );
        if (!parsed.GetValue(yes) && !TerminalOwner.Agrees())
        {
            Terminal.Remark("Nothing was sent.");
            return ExitCode.Failed;
        }

        using var stop = StopSignal.Listen();
        using var link = await address.OpenLinkAsync(Pairing.FromPowerUp(PrinterSetup.Default), CancellationToken.None);

        // A transcript begins with the printer's numbers, so it can be written only at the end.
        var exchange = new List<PrinterEvent>();
        link.Tape = new Listener(exchange.Add);
        var owner = parsed.GetValue(yes) ? null : new TerminalOwner(modelFile, stop.Token);
        var calibrator = new Calibrator(new Dialogue(link, stop.Token), owner, Terminal.Remark);
        await calibrator.RunAsync();
        var result = calibrator.Result;
        CalibrationReport.Show(result);
        SaveModel(result, modelFile);
        if (transcript is not null)
        {
            SaveTranscript(transcript, result, exchange);
        }

        return result.HasFailed ? ExitCode.Failed : ExitCode.Fine;
    }

    // Finding that out at the end would waste the labels.
    private static void RequireWritable(string? path)
    {
        if (path is "" or "-" || Directory.Exists(path))
        {
            throw new SetupException($"'{path}' is not a file; give a name like printer.json.");
        }

        if (path is not null)
        {
            Guard(path, () => File.Create($"{path}.{Guid.NewGuid():N}", 1, FileOptions.DeleteOnClose).Dispose());
        }
    }

    private static void SaveModel(Calibration result, string path)
    {
        if (!result.HasNumbers)
        {
            Terminal.Say($"Nothing was measured, so {path} was not written.");
            return;
        }

        Guard(path, () =>
        {
            var aside = FileErrors.MoveAside(path);
            FileErrors.WriteAtomically(path, Encoding.UTF8.GetBytes(result.ToModelFile()));
            Terminal.Say(
                $"Wrote {path}{(aside is null ? "" : $"; the file that was there is now {aside}")}. "
                    + "To emulate this printer:"
            );
        });
        Terminal.Say($"    {result.ServeLine(path)}");
    }

    private static void SaveTranscript(string path, Calibration result, IEnumerable<PrinterEvent> exchange)
    {
        using var recording = new Recording(path, result.SetupAtStart, reason =>
            throw new SetupException($"Cannot write '{path}': {reason}.")
        );
        recording.Keep();
        foreach (var happened in exchange)
        {
            recording.Recorder.Emit(happened);
        }

        Terminal.Say($"Wrote {path}. Please send it to the project, which has never met a real printer.");
    }

    private static void Guard(string path, Action write) =>
        FileErrors.Guard($"write '{path}'", "choose a path in a folder that you may write to", write);
}
