using System.CommandLine;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Cli.Commands;

/// <summary>The printer options, which every command that has a printer takes.</summary>
internal sealed class SetupOptions
{
    private readonly Option<string> media = new("--media")
    {
        HelpName = "MEDIA",
        Description =
            "The roll: PTL-32-423 (default), PTL-38, PTLTB-400-240, "
            + "1x0.5in, 25x12mm, 200x100dots, 0.5in (continuous) or cell:HEX.",
    };

    private readonly Option<string> labels = new("--labels")
    {
        HelpName = "N",
        Description = "Labels on the roll. Without this it never runs out.",
    };
    private readonly Option<string> firmware = new("--firmware")
    {
        HelpName = "LINE",
        Description = $"The version line. Default: \"{PrinterSetup.DefaultFirmware}\".",
    };
    private readonly Option<string> timing = new("--timing")
    {
        HelpName = "instant|real",
        Description = "real: 9600 baud and seconds for each label. Default: instant.",
    };
    private readonly Option<string> model = ModelOption();

    private readonly Option<string[]> faults = new("--fault")
    {
        HelpName = "NAME[@N]",
        Description = $"A fault, from the start or after N labels: {FaultKind.AllNames}.",
    };

    private readonly Option<bool> mend = new("--mend")
    {
        Description = "Clear each fault once the host has been told of it, as an operator would.",
    };

    private readonly Option<string> mendAfter = new("--mend-after")
    {
        HelpName = "N",
        Description = "Clear each fault once the host has been told of it N times.",
    };

    public Option[] All => [.. WithoutFaults, faults, mend, mendAfter];

    /// <summary>For a command that raises the faults itself.</summary>
    public Option[] WithoutFaults => [media, labels, firmware, timing, model];

    public static Option<string> ModelOption() =>
        new("--model") { HelpName = "FILE", Description = "A JSON file that overrides the assumed hardware numbers." };

    /// <summary>The setup with the media that the job names, unless the command line names its own.</summary>
    public PrinterSetup ForJob(ParseResult parsed, PrinterSetup setup, Job job) =>
        parsed.GetValue(media) is null && job.FindStock(setup.Model) is { } stock
            ? setup with
            {
                Stock = stock,
            }
            : setup;

    /// <summary>What was given, on top of <paramref name="basis"/>.</summary>
    public PrinterSetup Read(ParseResult parsed, PrinterSetup? basis = null)
    {
        basis ??= PrinterSetup.Default;
        var hardware = parsed.GetValue(model) is { } file ? ModelJson.Load(file) : basis.Model;
        return new PrinterSetup
        {
            Model = hardware,
            Stock = StockCatalog.Find(parsed.GetValue(media) ?? basis.Stock.Name, hardware),
            Labels = parsed.GetValue(labels) is { } count ? Roll.ParseCount(count) : basis.Labels,
            Firmware = parsed.GetValue(firmware) ?? basis.Firmware,
            RealTiming = parsed.GetValue(timing) switch
            {
                null => basis.RealTiming,
                "instant" => false,
                "real" => true,
                var other => throw new SetupException($"Unknown --timing '{other}'; use instant or real."),
            },
            Faults = [.. basis.Faults, .. (parsed.GetValue(faults) ?? []).Select(PlannedFault.Parse)],
            Mending = ReadMending(parsed) ?? basis.Mending,
        };
    }

    private Mending? ReadMending(ParseResult parsed)
    {
        if (parsed.GetValue(mendAfter) is { } times)
        {
            return Mending.Parse(times);
        }

        return parsed.GetValue(mend) ? Mending.AtOnce : null;
    }
}
