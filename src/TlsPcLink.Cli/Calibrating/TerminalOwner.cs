using System.Text;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Tooling.Calibrating;

namespace TlsPcLink.Cli.Calibrating;

/// <summary>Asks the owner on the terminal. Once its input has ended, every question is skipped.</summary>
/// <param name="modelFile">The pictures of the measuring labels go beside it.</param>
/// <param name="interrupted">Ends a question.</param>
internal sealed class TerminalOwner(string modelFile, CancellationToken interrupted) : IOwner
{
    private int labelsShown;

    public static bool Agrees()
    {
        Terminal.Remark("Go on? Type y or n.");
        return Console.ReadLine() is { } line
            ? IsYes(line) == true
            : throw new SetupException("There is no terminal to ask on; give --yes to go on without questions.");
    }

    public string Read(Readings soFar)
    {
        if (soFar is { Complaints: [], Kept: "" })
        {
            return AskFirst(soFar.Label);
        }

        // Answers from a file have one line for each label.
        if (soFar.Complaints.Count == 0 && Console.IsInputRedirected)
        {
            return "ok";
        }

        foreach (var complaint in soFar.Complaints)
        {
            Terminal.Remark(complaint);
        }

        var kept = soFar.Kept == "" ? "none" : soFar.Kept;
        Terminal.Remark($"Readings so far: {kept}. Type more, or type a band again to correct it.");
        return Ask("Type ok if all other marks end at their lines, or press Enter to leave those assumed.");
    }

    public bool? Sees(string what) => IsYes(Ask($"{what} Is that so? Type y or n, or Enter to skip."));

    private static bool? IsYes(string line) =>
        line.Trim().ToUpperInvariant() switch
        {
            "Y" or "YES" => true,
            "N" or "NO" => false,
            _ => null,
        };

    private string AskFirst(MeasuringLabel label)
    {
        labelsShown++;
        Terminal.Remark("");
        ShowPicture(label);
        Terminal.Remark(
            "Look at the label through a magnifier. Each band has a scale in dots, a thick mark and a thin line."
        );
        foreach (var gauge in label.Gauges.Where(gauge => gauge.Bar is not null))
        {
            Terminal.Remark($"In band {gauge.Number}, the mark ends with bar {gauge.Bar} of the barcode.");
        }

        var ends = label.Gauges.Select(gauge => $"{gauge.Number}={gauge.Expected}");
        var example = label.Gauges[0];
        Terminal.Remark($"The lines end at {string.Join(' ', ends)}.");
        return Ask(
            "Type ok if all the marks do too. Else name those that end elsewhere, "
                + $"like {example.Number}={example.Expected + 1}. "
                + $"{example.Number}=? skips a band, and Enter skips the label."
        );
    }

    // The label has printed, so a picture that cannot be written must not end the calibration.
    private void ShowPicture(MeasuringLabel label)
    {
        var path = Path.ChangeExtension(modelFile, $"label-{labelsShown}.svg");
        try
        {
            FileErrors.WriteAtomically(path, Encoding.UTF8.GetBytes(ReadingGuide.ToSvg(label)));
            Terminal.Remark($"Open {path} in a browser. It shows this label, and where to read each band.");
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            Terminal.Remark($"Cannot write the picture {path}: {FileErrors.Reason(failure)}.");
        }
    }

    private string Ask(string question)
    {
        Terminal.Remark(question);
        return Task.Run(Console.ReadLine, interrupted).WaitAsync(interrupted).GetAwaiter().GetResult() ?? "";
    }
}
