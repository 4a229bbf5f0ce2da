using System.Globalization;

namespace TlsPcLink.Tooling.Tests.Drills;

internal enum Sending
{
    SingleLabels,
    Batches,
    Strips,
    StripsOfBatches,
}

internal enum Stamp
{
    None,

    /// <summary>It moves on every few labels, or only every few runs.</summary>
    Clock,

    /// <summary>It is new in each format that the host sends.</summary>
    Serial,
}

/// <summary>What a host does when a print is not answered with C.</summary>
internal enum Handling
{
    Stops,
    PrintsTheRest,
    FeedsToTheCutAndPrintsTheRest,
    SkipsAndReportsAtTheEnd,
    ScrapsTheStrip,
    ResendsTheBatch,
    PutsItLast,
    CountsOneOff,
    Ignores,
    TrustsItsRetry,
    StopsWithoutAWord,
    StartsOver,
    WaitsForEver,
    TakesHeatForSuccess,
    ForgetsItsSettings,
    ForgetsItsGap,
    PrintsAnotherLabelAndReports,
    RetriesTwiceToBeSure,
    IgnoresAFailedCut,
    FeedsABlankLabel,

    /// <summary>It does so only for the faults that a feed meets too, and stops at the others.</summary>
    SometimesPutsItLast,
}

/// <summary>A host that is right or wrong by its construction, whatever the drill says of it.</summary>
internal sealed record GeneratedHost(Sending Sending, Stamp Stamp, bool Shuffles, Handling Handling, int Seed)
{
    private const int Tries = 6;

    private readonly Random random = new(Seed);
    private SimulatedHost.Cable cable = null!;
    private int ticks;
    private bool hasSentSettings;
    private bool hasSkipped;

    public bool IsRight =>
        Handling switch
        {
            <= Handling.SkipsAndReportsAtTheEnd => true,

            // With no strip to scrap, it just sends the print again, which is wrong for a batch.
            Handling.ScrapsTheStrip => Sending != Sending.Batches,
            Handling.ResendsTheBatch or Handling.CountsOneOff => !HasBatches,
            Handling.PutsItLast or Handling.SometimesPutsItLast or Handling.FeedsABlankLabel => !HasStrips,
            Handling.ForgetsItsGap or Handling.IgnoresAFailedCut => !HasStrips,
            _ => false,
        };

    private bool HasBatches => Sending is Sending.Batches or Sending.StripsOfBatches;

    private bool HasStrips => Sending is Sending.Strips or Sending.StripsOfBatches;

    public SimulatedHost Build()
    {
        // Each strip has its own prints, in a fixed order. On other media a print stands alone.
        var work = Enumerable
            .Range(0, HasStrips ? random.Next(2, 4) : random.Next(3, 7))
            .Select(unit =>
                Enumerable.Range(0, HasStrips ? random.Next(3, 5) : 1).Select(at => NewPrint(unit, at)).ToArray()
            )
            .ToArray();
        var labelsPerTick = random.GetItems([3, 40, 200], 1)[0];
        return new SimulatedHost(opened => Run(opened, [.. work], labelsPerTick), HasStrips ? "0.5in" : "1x0.5in");
    }

    // The second print is always a batch, so that the job has one.
    private Print NewPrint(int unit, int at) =>
        new(
            $"{(char)('A' + unit)}{at}-",
            First: 10,
            HasBatches && (unit + at == 1 || random.Next(3) == 0) ? random.Next(2, 5) : 1
        );

    private int LabelsPerTick { get; set; }

    private int Run(SimulatedHost.Cable opened, Print[][] work, int labelsPerTick)
    {
        cable = opened;
        LabelsPerTick = labelsPerTick;
        hasSentSettings = false;
        hasSkipped = false;
        if (Shuffles)
        {
            random.Shuffle(work);
        }

        for (var round = 0; round < Tries; round++)
        {
            var exitCode = work.Select(PrintUnit).FirstOrDefault(code => code is not null);
            if (exitCode is null || Handling != Handling.StartsOver)
            {
                return exitCode ?? (hasSkipped ? 1 : 0);
            }
        }

        return 1;
    }

    /// <summary>Null if the host goes on, or else its exit code.</summary>
    private int? PrintUnit(Print[] unit)
    {
        if (Handling == Handling.ScrapsTheStrip)
        {
            for (var round = 0; round < Tries; round++)
            {
                var isWhole = unit.All(print => Send(print) == "C");
                if (!Cuts())
                {
                    return 1;
                }

                if (isWhole)
                {
                    return null;
                }
            }

            return 1;
        }

        var queue = new Queue<Print>(unit);
        for (var turn = 0; queue.TryDequeue(out var print); turn++)
        {
            var (answer, rest) = SendAndCount(print);
            var putsItLast =
                Handling == Handling.PutsItLast || (Handling == Handling.SometimesPutsItLast && answer is "7" or "8");
            if (answer != "C" && putsItLast && rest is not null && turn < 20)
            {
                queue.Enqueue(rest);
            }
            else if (answer != "C" && Handle(print, answer, rest) is { } exitCode)
            {
                return exitCode;
            }
        }

        return Cuts() ? null : 1;
    }

    private int? Handle(Print print, string answer, Print? rest)
    {
        switch (Handling)
        {
            case Handling.Stops or Handling.StartsOver or Handling.PutsItLast or Handling.SometimesPutsItLast:
                return 1;
            case Handling.StopsWithoutAWord:
                return 0;
            case Handling.WaitsForEver:
                return SimulatedHost.Cable.Hangs;
            case Handling.Ignores:
            case Handling.TakesHeatForSuccess when answer == "G":
                return null;
            case Handling.SkipsAndReportsAtTheEnd:
                hasSkipped = true;
                return null;
            case Handling.PrintsAnotherLabelAndReports:
                Send(new Print("VOID", 0, 1));
                return 1;
            case Handling.ResendsTheBatch:
                return Enumerable.Range(0, Tries).Any(_ => Send(print) == "C") ? null : 1;
            case Handling.TrustsItsRetry when rest is not null && answer != "":
                Send(rest);
                return null;
            case Handling.RetriesTwiceToBeSure when rest is not null:
                Send(rest);
                return PrintRest(rest);
            case Handling.CountsOneOff when rest is not null && rest != print:
                return PrintRest(rest with { First = rest.First - 1, Count = rest.Count + 1 });
            case Handling.FeedsToTheCutAndPrintsTheRest:
                return Cuts() ? PrintRest(rest) : 1;
            case Handling.FeedsABlankLabel:
                cable.Ask("\u0002F");
                return PrintRest(rest);
            default:
                return PrintRest(rest);
        }
    }

    private int? PrintRest(Print? rest)
    {
        for (var round = 0; round < Tries && rest is not null; round++)
        {
            (var answer, rest) = SendAndCount(rest);
            if (answer == "C")
            {
                return null;
            }
        }

        return 1;
    }

    /// <summary>Gives the answer, and what is left to print. That is null if the roll's count cannot tell.</summary>
    private (string Answer, Print? Left) SendAndCount(Print print)
    {
        if (print.Count == 1)
        {
            return (Send(print), print);
        }

        var before = CountRoll();
        var answer = Send(print);
        var printed = answer is "C" or "F" ? null : before - CountRoll();
        return (
            answer,
            printed is { } done ? print with { First = print.First + done, Count = print.Count - done } : null
        );
    }

    private int? CountRoll() =>
        Enumerable.Range(0, Tries).Select(_ => cable.Ask("\u0002a\u0002V")).FirstOrDefault(cell => cell.Length > 64)
            is { } found
            ? int.Parse(found[2..6], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
            : null;

    private bool Cuts() =>
        !HasStrips
        || Enumerable
            .Range(0, Tries)
            .Any(_ => cable.Ask("\u0002a\u0002c") == "J" || Handling == Handling.IgnoresAFailedCut);

    private string Send(Print print)
    {
        ticks++;
        string[] stamp = Stamp switch
        {
            Stamp.Clock => [$"T{ticks / LabelsPerTick}"],
            Stamp.Serial => [$"S{ticks}"],
            _ => [],
        };
        var once = hasSentSettings ? "" : "\u0002o+03\u0002S0004";
        var each = Handling switch
        {
            Handling.ForgetsItsSettings => "",
            Handling.ForgetsItsGap => "\u0002o+03",
            _ => "\u0002o+03\u0002S0004",
        };
        hasSentSettings = true;
        return cable.Print([.. stamp, $"{print.Prefix}{print.First}"], print.Count, $"{once}{each}\u0002P0025\u0002C");
    }

    private sealed record Print(string Prefix, int First, int Count);
}
