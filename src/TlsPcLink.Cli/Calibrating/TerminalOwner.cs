using TlsPcLink.Tooling.Calibrating;

namespace TlsPcLink.Cli.Calibrating;

/// <summary>Asks the owner on the terminal. Once its input has ended, every question is skipped.</summary>
internal sealed class TerminalOwner(CancellationToken interrupted) : IOwner
{
    private bool hasExplained;

    public static bool Agrees()
    {
        Terminal.Remark("Go on? Type y or n.");
        return Console.ReadLine() is { } line
            ? IsYes(line) == true
            : throw new SetupException("There is no terminal to ask on; give --yes to go on without questions.");
    }

    public string Read(MeasuringLabel label, string? complaint)
    {
        if (complaint is not null)
        {
            return Ask(complaint);
        }

        if (!hasExplained)
        {
            hasExplained = true;
            Terminal.Remark("");
            Terminal.Remark("Look at the label through a magnifier. It has bands, each with its number at the end.");
            Terminal.Remark("A band has a scale in dots, then a black mark, then a thin line.");
            Terminal.Remark("The scale has a tick at every second dot, and a longer one at every tenth.");
            Terminal.Remark("If the emulator's number is right, the mark ends exactly where the line does.");
        }

        foreach (var gauge in label.Gauges.Where(gauge => gauge.Bar is not null))
        {
            Terminal.Remark($"In band {gauge.Number}, the mark ends with bar {gauge.Bar} of the barcode.");
        }

        var ends = label.Gauges.Select(gauge => $"{gauge.Number}={gauge.Expected}");
        var example = label.Gauges[0];
        Terminal.Remark($"The lines end at {string.Join(' ', ends)}.");
        return Ask(
            "Type ok if all the marks do too. Else name those that end elsewhere, "
                + $"like {example.Number}={example.Expected + 1}, "
                + $"or {example.Number}=? if you cannot tell. Enter skips the label."
        );
    }

    public bool? Sees(string what) => IsYes(Ask($"{what} Is that so? Type y or n, or Enter to skip."));

    private static bool? IsYes(string line) =>
        line.Trim().ToUpperInvariant() switch
        {
            "Y" or "YES" => true,
            "N" or "NO" => false,
            _ => null,
        };

    private string Ask(string question)
    {
        Terminal.Remark(question);
        return Task.Run(Console.ReadLine, interrupted).WaitAsync(interrupted).GetAwaiter().GetResult() ?? "";
    }
}
