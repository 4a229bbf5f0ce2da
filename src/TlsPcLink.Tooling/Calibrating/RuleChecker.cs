using System.Text;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Tooling.Calibrating;

internal enum Standing
{
    Measured,
    Confirmed,
    Different,
    StillAssumed,
}

/// <summary>
/// What is known of a number or a rule. The detail is its value, its difference, or why it is unknown.
/// </summary>
internal sealed record Finding(string Name, Standing Standing, string Detail = "");

/// <summary>What a rule comes to on an emulator.</summary>
internal sealed record Rehearsal(bool Holds, int Labels, TimeSpan Time);

/// <summary>Checks rules on a printer, each from a known state, so that one difference is one finding.</summary>
internal sealed class RuleChecker(Dialogue printer, PrinterSetup expected)
{
    private const double Tolerance = 0.25;

    // For the cable, an adapter and a busy machine.
    private static readonly TimeSpan Jitter = TimeSpan.FromMilliseconds(100);

    private readonly List<Finding> findings = [];
    private bool isReady;

    public int RepliesCompared { get; private set; }

    /// <summary>Plays the rule on an emulator with the expected numbers. With some of those it cannot hold.</summary>
    public async Task<Rehearsal> RehearseAsync(Rule rule)
    {
        using var cable = new VirtualCable(expected with { Labels = ushort.MaxValue });
        using var link = new Link("an emulator", cable, Pairing.FromPowerUp(expected));
        link.Connect(cable);
        var emulator = new Dialogue(link, CancellationToken.None);
        await emulator.ResetAsync();
        var difference = await new RuleChecker(emulator, expected).PlayAsync(rule, Dialogue.PrintPatience * 10);
        return new Rehearsal(difference is null, ushort.MaxValue - cable.Printer.State.Roll.LabelsLeft, link.Now);
    }

    /// <summary>
    /// With an <paramref name="obstacle"/> the rule is not tried, and neither are those that rest on it.
    /// </summary>
    /// <exception cref="PrinterStoppedException">
    /// The printer went silent or has a fault, which proves nothing.
    /// </exception>
    public async Task<Finding> CheckAsync(Rule rule, Rehearsal rehearsal, string? obstacle = null)
    {
        obstacle ??= FindObstacle(rule, rehearsal);
        findings.Add(
            obstacle is null ? await TryAsync(rule, rehearsal) : new Finding(rule.Name, Standing.StillAssumed, obstacle)
        );
        return findings[^1];
    }

    private string? FindObstacle(Rule rule, Rehearsal rehearsal)
    {
        if (!rehearsal.Holds)
        {
            return "its probe does not suit this printer's numbers";
        }

        var basis = rule.RestsOn is { } start
            ? findings.First(earlier => earlier.Name.StartsWith(start, StringComparison.Ordinal))
            : null;
        return basis is { Standing: not Standing.Confirmed } ? "it rests on a rule that is not confirmed" : null;
    }

    private async Task<Finding> TryAsync(Rule rule, Rehearsal rehearsal)
    {
        await printer.ResetAsync();
        if (rehearsal.Labels > 0 && !isReady)
        {
            await printer.RequireReadyAsync();
            isReady = true;
        }

        if (await PlayAsync(rule, Dialogue.Patience + (2 * rehearsal.Time)) is not { } difference)
        {
            return new Finding(rule.Name, Standing.Confirmed);
        }

        // Reset first, so that a dead printer stops the run and does not count as a difference.
        await printer.ResetAsync();
        return new Finding(rule.Name, Standing.Different, difference);
    }

    /// <summary>Gives the first difference, or null.</summary>
    private async Task<string?> PlayAsync(Rule rule, TimeSpan patience)
    {
        var sent = "";
        var sentAt = printer.Now;
        var unread = "";
        foreach (var step in rule.Steps)
        {
            if (step.Mark == Mark.Host)
            {
                // A reply that is there already is timed now, and not at the end of the pause.
                unread += await printer.ReadAsync(
                    text => text.Length > 0,
                    unread.Length > 0 ? TimeSpan.Zero : step.Delay
                );
                if (unread.Length > 0)
                {
                    var pause = step.Delay > TimeSpan.Zero ? $" for {Words.Seconds(step.Delay)} at real timing" : "";
                    return Describe(sent, "", unread, printer.Now - sentAt) + pause;
                }

                sent = Notation.Shorten(step.Bytes, 48);
                await printer.SendAsync(step.Bytes);
                sentAt = printer.Now;
                continue;
            }

            var due = Encoding.Latin1.GetString(step.Bytes);
            var isAnyLine = step.Mark == Mark.AnyLine;
            var isTimed = step.Delay > TimeSpan.Zero;
            var time = isTimed ? (step.Delay * (1 + Tolerance)) + Jitter : patience;
            var earlier = unread;
            unread += await printer.ReadAsync(text => IsWhole(earlier + text), time);
            RepliesCompared++;
            due = isAnyLine && unread.Contains('\r') ? unread[..(unread.IndexOf('\r') + 1)] : due;
            var isEarly = isTimed && printer.Now - sentAt < (step.Delay * (1 - Tolerance)) - Jitter;
            if (!unread.StartsWith(due, StringComparison.Ordinal) || isEarly)
            {
                return Describe(sent, due, unread, isTimed ? printer.Now - sentAt : null);
            }

            unread = unread[due.Length..];

            bool IsWhole(string text) => isAnyLine ? text.Contains('\r') : text.Length >= due.Length;
        }

        unread += await printer.ReadAsync(_ => false, Link.Quiet);
        return unread.Length == 0 ? null : Describe(sent, "", unread, null);
    }

    private string Describe(string sent, string due, string got, TimeSpan? after)
    {
        var hasRestarted = got.Contains(expected.Firmware, StringComparison.Ordinal) && !due.StartsWith('V');
        var wasToMove = due is [.., 'C'] || sent == "<STX>F";
        if (hasRestarted || (wasToMove && got is [.., var last] && FaultKind.IsReply((byte)last)))
        {
            throw Dialogue.Unexpected(sent, hasRestarted ? "V" : got);
        }

        var when = after is { } time ? $" after {Words.Seconds(time)}" : "";
        var wanted = due.Length == 0 ? "nothing more" : Dialogue.Show(due);
        return due == got
            ? $"{sent} got {wanted} too early,{when}"
            : $"{sent} got {Dialogue.Show(got)}{when}, where the emulator answers {wanted}";
    }
}
