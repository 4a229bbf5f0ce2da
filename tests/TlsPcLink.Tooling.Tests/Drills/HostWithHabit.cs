namespace TlsPcLink.Tooling.Tests.Drills;

/// <summary>The one way in which a host departs from a careful one.</summary>
internal enum Habit
{
    None,
    StopsAtSilence,
    PollsTheStatus,
    PollsWithFeedbackOff,
    RefusesAShortRoll,
    WaitsForALongerRoll,
    WaitsForTheOperator,
    SendsAheadWithRtsCts,
    HasNoFlowControlButWaits,
    TakesAStoredLogoAsItsOwn,
    CountsAfterTheOperator,
    TakesTheFreshRollForSuccess,
    ResendsAfterSilence,
    ResendsAfterALostConnection,
    TakesSilenceForSuccess,
    WaitsForEver,
    WaitsOneSecond,
    WaitsForOneLabel,
    ResendsAfterOneSecond,
    PollsTenTimes,
    ReadsOnce,
    SendsAheadWithoutFlowControl,
    StoresItsLogosAgain,
    AssumesInches,
    AssumesImmediateCommandsOff,
    AssumesFeedToCut,
    LeavesMetricUnitsOn,
    DoesNotGetIntoStep,
    LeavesThePortCooked,
}

internal enum Work
{
    SingleLabels,
    Batches,
    BatchesOnTape,
}

/// <summary>
/// A host that meets every fault and condition rightly, but for its habit. Its construction says where it must fail,
/// whatever the drill says of it.
/// </summary>
internal sealed record HostWithHabit(Habit Habit, Work Work, bool IsSerial, int Seed)
{
    private const int Tries = 8;
    private const string NoAnswer = "";

    // The first holds a byte that is SOH, and the second one that is LF.
    private static readonly string[] Logos =
    [
        "<STX>IBUA<CR><0x80><0x02><0x01><0x0F><0xFF><0xFF><CR>",
        "<STX>IBUB<CR><0x80><0x02><LF><0x0F><0xFF><0xFF><CR>",
    ];

    private SimulatedHost.Cable cable = null!;
    private bool expectsFreshRoll;

    /// <summary>The faults and conditions at which it is wrong, in the drill's order.</summary>
    public string FailsAt =>
        Habit switch
        {
            Habit.CountsAfterTheOperator when HasBatches => "roll-ends",
            Habit.TakesTheFreshRollForSuccess => "roll-changed roll-ends",
            Habit.ResendsAfterSilence => "reply-lost",
            Habit.ResendsAfterALostConnection => "cable-pulled",
            Habit.TakesSilenceForSuccess => "switched-off",
            Habit.WaitsForEver => "switched-off reply-lost",
            Habit.WaitsForOneLabel when HasBatches => "slow",
            Habit.WaitsOneSecond or Habit.PollsTenTimes or Habit.ReadsOnce => "slow",
            Habit.ResendsAfterOneSecond => "reply-lost slow",
            Habit.SendsAheadWithoutFlowControl when IsSerial => "slow",
            Habit.StoresItsLogosAgain => "run-again",
            Habit.AssumesInches or Habit.AssumesImmediateCommandsOff => "left-settings",
            Habit.AssumesFeedToCut when Work == Work.BatchesOnTape => "left-settings",
            Habit.LeavesMetricUnitsOn => "run-again left-settings",
            Habit.DoesNotGetIntoStep => "left-format-open",
            Habit.LeavesThePortCooked when IsSerial => "fresh-port",
            _ => "",
        };

    /// <summary>What the cure of each failed run must say.</summary>
    public string CurePattern =>
        Habit switch
        {
            Habit.CountsAfterTheOperator => "count from before the batch",
            Habit.TakesTheFreshRollForSuccess => "only C as printed",
            Habit.ResendsAfterSilence or Habit.ResendsAfterALostConnection => "may have printed",
            Habit.TakesSilenceForSuccess => "If none comes",
            Habit.WaitsForEver => "with a timeout",
            Habit.WaitsOneSecond or Habit.WaitsForOneLabel => "Wait longer",
            Habit.ResendsAfterOneSecond => "Wait longer|may have printed",
            Habit.PollsTenTimes => "Poll for longer",
            Habit.ReadsOnce => "Read until a reply is whole",
            Habit.SendsAheadWithoutFlowControl => "RTS/CTS",
            Habit.StoresItsLogosAgain => "<STX>Q",
            Habit.AssumesInches or Habit.LeavesMetricUnitsOn => "^Send <STX>n",
            Habit.AssumesImmediateCommandsOff => "<SOH>D",
            Habit.AssumesFeedToCut => "^Send <STX>c",
            Habit.DoesNotGetIntoStep => "<STX>L<CR>X",
            _ => "raw mode",
        };

    public string NotTried =>
        string.Join(
            ' ',
            new[]
            {
                Habit == Habit.PollsWithFeedbackOff ? "reply-lost" : null,
                IsSerial ? null : "fresh-port",
            }.OfType<string>()
        );

    private bool HasBatches => Work != Work.SingleLabels;

    private bool Polls => Habit is Habit.PollsTheStatus or Habit.PollsWithFeedbackOff or Habit.PollsTenTimes;

    public SimulatedHost Build()
    {
        // The longest batch comes after the first three labels, which take their time anyway. Each label takes 3 s.
        var random = new Random(Seed);
        int[] counts =
        [
            .. Enumerable.Range(0, random.Next(4, 6)).Select(at => HasBatches && at >= 3 ? random.Next(2, 5) : 1),
        ];
        return new SimulatedHost(opened => Run(opened, counts), Work == Work.BatchesOnTape ? "0.5in" : "0.5x1.5in")
        {
            UsesVirtualPort = IsSerial,
        };
    }

    private int Run(SimulatedHost.Cable opened, int[] counts)
    {
        cable = opened;
        expectsFreshRoll = false;
        cable.IsCooked &= Habit == Habit.LeavesThePortCooked;
        cable.Printer.HostIgnoresCts =
            IsSerial && Habit is Habit.SendsAheadWithoutFlowControl or Habit.HasNoFlowControlButWaits;
        if ((Habit != Habit.DoesNotGetIntoStep && !GetsIntoStep()) || !StoresLogos())
        {
            return 1;
        }

        var exitCode = counts
            .Select((count, at) => PrintAll($"{(char)('A' + at)}", 10, count))
            .FirstOrDefault(code => code != 0);
        if (Habit == Habit.LeavesMetricUnitsOn)
        {
            cable.Write("<STX>A<STX>m");
        }

        return exitCode;
    }

    private bool GetsIntoStep()
    {
        cable.Write("<STX>L<CR>X<STX>A<STX>v");
        while (ReadLine() is { } line)
        {
            if (line.Contains("Version", StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    private bool StoresLogos()
    {
        var clears = Habit is Habit.StoresItsLogosAgain or Habit.TakesAStoredLogoAsItsOwn ? "" : "<STX>Q";
        cable.Write($"<STX>A{clears}{(Habit == Habit.AssumesImmediateCommandsOff ? "" : "<STX>H<SOH>D")}");
        return Logos.All(logo =>
        {
            cable.Write($"<STX>a{logo}");
            var answer = cable.ReadOnce(1, 10);
            return answer == "0" || (answer == "4" && Habit == Habit.TakesAStoredLogoAsItsOwn);
        });
    }

    private int PrintAll(string prefix, int first, int count)
    {
        for (var round = 0; round < Tries; round++)
        {
            if (CountEnough(count) is not { } before)
            {
                return 1;
            }

            var answer = Print($"{prefix}{first}", count);
            if (answer == "C" || (answer == NoAnswer && !cable.IsCut && Habit == Habit.TakesSilenceForSuccess))
            {
                return 0;
            }

            if (answer == NoAnswer && !cable.IsCut && Habit == Habit.WaitsForEver)
            {
                return SimulatedHost.Cable.Hangs;
            }

            if (CountPrinted(answer, before, count) is not { } printed || (answer == "V" && !StoresLogos()))
            {
                return 1;
            }

            first += printed;
            count -= printed;
            if (count == 0)
            {
                return 0;
            }
        }

        return 1;
    }

    /// <summary>Null if the host cannot tell.</summary>
    private int? CountPrinted(string answer, int before, int count)
    {
        var wasCut = cable.IsCut;
        if (wasCut)
        {
            cable.Reconnect();
        }

        switch (Habit, answer)
        {
            case (
                Habit.StopsAtSilence
                    or Habit.WaitsOneSecond
                    or Habit.WaitsForOneLabel
                    or Habit.PollsTenTimes,
                NoAnswer
            ):
                return null;
            case (Habit.ResendsAfterSilence or Habit.ResendsAfterOneSecond, NoAnswer) when !wasCut:
            case (Habit.ResendsAfterALostConnection, NoAnswer) when wasCut:
                return 0;
            case (Habit.TakesTheFreshRollForSuccess, "F"):
                return count;
            case (Habit.PollsWithFeedbackOff, _):
                return GetsIntoStep() && before - CountRoll() is >= 0 and { } used && used <= count ? used : null;
            case (_, not NoAnswer) when count == 1:
                return 0;
            case (Habit.CountsAfterTheOperator or Habit.WaitsForTheOperator, "6"):
                cable.Printer.Wait(TimeSpan.FromSeconds(3));
                expectsFreshRoll = true;
                return Habit == Habit.WaitsForTheOperator && before < count ? before : before - CountRoll();
            case (Habit.CountsAfterTheOperator, "F") when expectsFreshRoll:
                return 0;
            case (_, "E" or "F"):
                return null;
            default:
                return GetsIntoStep() ? before - CountRoll() : null;
        }
    }

    private int? CountEnough(int count)
    {
        var left = CountRoll();
        for (var round = 0; left < count && Habit == Habit.WaitsForALongerRoll && round < Tries; round++)
        {
            cable.Printer.Wait(TimeSpan.FromSeconds(1));
            left = CountRoll();
        }

        return left < count && Habit is Habit.RefusesAShortRoll or Habit.WaitsForALongerRoll ? null : left;
    }

    private int? CountRoll()
    {
        cable.Write("<STX>a<STX>V");
        var cell = cable.ReadOnce(65, 10);
        while (
            cell is not ("" or "E") && cell.Length < 65 && Habit != Habit.ReadsOnce && cable.ReadOnce(1, 10) is [_] more
        )
        {
            cell += more;
        }

        return cell.Length == 65 ? Convert.ToInt32(cell[2..6], 16) : null;
    }

    private string Print(string text, int count)
    {
        var unit = Habit is Habit.AssumesInches or Habit.LeavesMetricUnitsOn ? "" : "<STX>n";
        var cuts = Habit == Habit.AssumesFeedToCut ? "" : "<STX>C";
        var feedback = Habit == Habit.PollsWithFeedbackOff ? "" : "<STX>a";
        cable.Write(
            $"<STX>A{unit}{cuts}<STX>P0150<STX>L1Y0000000050005A<CR>1Y0000000100005B<CR>190000300200005{text}<CR>+001<CR>X"
                + $"<STX>E{count:0000}{(Polls ? "<STX>H" : "")}{feedback}<STX>G"
        );
        if (Habit is Habit.SendsAheadWithRtsCts or Habit.SendsAheadWithoutFlowControl)
        {
            cable.Write($"<STX>A<STX>L{string.Concat(Enumerable.Repeat($"{TextAt20}NEXT<CR>", 20))}X");
        }

        return Polls ? Poll() : ReadAnswer();
    }

    private string ReadAnswer()
    {
        var seconds = Habit switch
        {
            Habit.WaitsOneSecond or Habit.ResendsAfterOneSecond => 1,
            Habit.WaitsForOneLabel => 5,
            _ => 600,
        };
        var answer = cable.ReadOnce(1, seconds);
        return answer == "V" && ReadLine() is null ? NoAnswer : answer;
    }

    private string Poll()
    {
        var answer = "";
        for (var polls = 0; polls < (Habit == Habit.PollsTenTimes ? 10 : 1000); polls++)
        {
            cable.Write("<SOH>A");
            var line = ReadLine();
            if (line is null || line.StartsWith('V'))
            {
                return line is null ? NoAnswer : "V";
            }

            answer += line[..^8];
            if (line[^5] == 'N')
            {
                return answer;
            }

            cable.Printer.Wait(TimeSpan.FromSeconds(0.1));
        }

        return NoAnswer;
    }

    /// <summary>Null at a timeout.</summary>
    private string? ReadLine()
    {
        var line = "";
        while (cable.ReadOnce(1, 60) is [var next])
        {
            if (next == '\r')
            {
                return line;
            }

            line += next;
        }

        return null;
    }
}
