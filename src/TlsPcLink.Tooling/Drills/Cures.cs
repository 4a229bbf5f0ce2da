using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Drills;

/// <summary>
/// Chooses the cure for each failed run of one drill. A mistake that a host makes at a plain error also shows at the
/// harder faults, so those runs get the same cure. A harder fault has its own cure only once the plain errors pass.
/// </summary>
internal sealed class Cures(IReadOnlyList<Trial> trials)
{
    private const string TakeOnlyC =
        "Turn feedback on with <STX>a, wait for each print's answer with a timeout, and take only C as printed. "
        + "Otherwise print again, or exit with an error.";

    private const string CheckTheRetry = "Check the answer to a retry too, and exit with an error if it is not C.";

    private const string PrintOnlyTheRest =
        "After an error, print only what is missing. "
        + "For a batch, the roll's count from <STX>V, before and after, says how many printed.";

    private const string PrintTheSameLabel = "Print again exactly the label that failed.";

    private const string ForService =
        " A host that never ends reports an error by a line that --reported-when matches, "
        + "and must not pause for longer than --until-quiet.";

    private const string ForLongWait =
        " Where no answer comes, it needs a timeout of its own, and the drill's --timeout must be longer.";

    /// <summary>Null for a run that has passed.</summary>
    public string? For(Trial trial) =>
        trial switch
        {
            { HasFailed: false } => null,
            { Ending: Ending.Quiet } when LacksLabels(trial) => ForFailure(trial)
                + ForService
                + (trial.HasReachedTimeLimit ? ForLongWait : ""),
            _ => ForFailure(trial),
        };

    private string ForFailure(Trial trial) =>
        trial switch
        {
            { Ending: Ending.LeftConnected } => "Make the host wait for each process that it starts.",
            { Diagnosis: { } diagnosis } => diagnosis.Cure,
            { Verdict: Verdict.Hung } => ForHang(trial),
            { HasStruck: false } => "Give the host the same work in each run, if need be with --before. "
                + "It must not clear faults or reset the printer over HTTP.",
            { Verdict: Verdict.Unproven } => "Let the printer finish each job before the host goes on.",
            { Verdict: Verdict.Duplicated } => ForDuplicate(trial, trial.Injection!),
            _ => ForLoss(trial, trial.Injection!),
        };

    private static string ForHang(Trial trial) =>
        trial.Injection!.Fault.Fault switch
        {
            _ when trial.PollsStatus =>
                "Do not wait for a status flag to clear: the flags change only at a print or a feed, so print again.",
            Fault.CablePulled =>
                "Take a failed or empty read as a lost connection. Connect again, or exit with an error.",
            Fault.SwitchedOff or Fault.ReplyLost =>
                "Wait for each answer with a timeout, and exit with an error if none comes. "
                    + "If the host has a long one, give the drill a longer --timeout.",
            Fault.PowerDip => "Take the version line as a restart: exit with an error, "
                + "or send <STX>a, the settings, the images and the label again.",
            _ => "Take any feedback character as the answer to a print, not only C, and give up after a few tries.",
        };

    private string ForDuplicate(Trial trial, Injection injection) =>
        injection.Fault.Fault switch
        {
            _ when injection.Kind.IsOfCable =>
                "A print that got no answer may have printed. Read the roll's count with <STX>V before each print, "
                    + "and compare it before printing again. Or stop, and ask for a look at the labels.",
            _ when trial.WasRestarted =>
                "Note each label as done once it has printed, and after a restart go on from that note. "
                    + "In a batch that fails, the roll's count from <STX>V says how many did.",
            _ when !injection.IsInBatch || FailsAtPlainError(plain => plain.Verdict == Verdict.Duplicated) =>
                PrintOnlyTheRest,
            Fault.RollEnds => "Print only what is missing. When the roll runs out, "
                + "its count from before the batch says how many printed. "
                + "A later count may be that of the fresh roll.",
            Fault.RollChanged or Fault.TouchCellError =>
                "After F or E, the roll's count does not say how many printed. Stop, and ask for a look at the labels.",
            _ => PrintOnlyTheRest,
        };

    private string ForLoss(Trial trial, Injection injection) =>
        injection.Fault.Fault switch
        {
            _ when trial.Labels.HasWrongOutput => ForWrongOutput(trial, injection),
            _ when trial.WasRestarted =>
                "Note a label as done only once the printer has answered C, and after a restart go on from that note.",
            _ when FailsAtPlainError(LacksLabels) => TakeOnlyC,
            _ when injection.OutlastsRetry => CheckTheRetry,
            Fault.RollEnds when trials.Any(other => other.Injection?.OutlastsRetry == true && LacksLabels(other)) =>
                CheckTheRetry,
            Fault.RollEnds => "Take only C as printed, also for a retry: the roll's end gets 6, and the fresh roll F. "
                + "In a batch, the count from before it says how many printed.",
            _ when injection.Kind.GetsNoAnswer =>
                "Wait for the answer to each print. If none comes or the connection fails, exit with an error.",
            _ => TakeOnlyC,
        };

    private string ForWrongOutput(Trial trial, Injection injection)
    {
        if (injection.Fault.Fault == Fault.PowerDip && !FailsAtPlainError(plain => plain.Labels.HasWrongOutput))
        {
            return "The version line means that the printer has restarted. "
                + "Send the settings and the images again, and the label that failed.";
        }

        return trial.Labels.WrongStrip is null
            ? PrintTheSameLabel
            : "Print the label that failed again before the next one, feed no blank label, "
                + "and check the answer to each <STX>c.";
    }

    private static bool LacksLabels(Trial trial) => trial is { Verdict: Verdict.Lost, Labels.HasWrongOutput: false };

    // A plain error has its own feedback character, is mended at once, and leaves the roll's count readable.
    private bool FailsAtPlainError(Func<Trial, bool> failsSo) =>
        trials.Any(trial =>
            trial.Injection is { OutlastsRetry: false, Kind: { Reply: not null, Fault: not Fault.TouchCellError } }
            && failsSo(trial)
        );
}
