using System.Text.RegularExpressions;
using TlsPcLink.Core.Printing;
using TlsPcLink.Tooling.Drills;

namespace TlsPcLink.Tooling.Tests.Drills;

public class DrillTests
{
    private const string StripSettings = "<STX>P0030<STX>S0004<STX>C";

    private static readonly string[] Bays = ["Bay 1", "Bay 2", "Bay 3", "Bay 4", "Bay 5"];

    [Fact]
    public async Task A_changed_label_is_not_also_named_as_the_missing_one()
    {
        var host = new SimulatedHost(cable =>
            0 * cable.Ask("<STX>b+02" + Print("L1") + Print("N") + Print("PE")).Length
        );

        var trial = Assert.Single(await host.DrillAsync("power-dip@1"));

        Assert.Equal(
            """1 label missing (text "N"); 1 label changed (text "PE", with heat 0 for 2)""",
            trial.Labels.ToString()
        );
    }

    [Theory]
    [InlineData("ignores", "lost lost lost", "lost", "lost")]
    [InlineData("stops", "reported reported reported", "reported", "reported")]
    [InlineData("retries", "recovered recovered recovered", "recovered", "reported")]
    [InlineData("starts over", "recovered duplicated duplicated", "duplicated", "reported")]
    public async Task Each_fault_strikes_before_the_first_middle_and_last_label(
        string kind,
        string verdicts,
        string whenLasting,
        string whenOff
    )
    {
        var host = new SimulatedHost(cable =>
            ExitCode(
                kind switch
                {
                    "ignores" => Bays.Count(bay => cable.Prints(bay)) >= 0,
                    "stops" => Bays.All(bay => cable.Prints(bay)),
                    "retries" => Bays.All(bay => cable.PrintsAtLast(bay)),
                    _ => Enumerable.Range(0, 3).Any(_ => Bays.All(bay => cable.Prints(bay))),
                }
            )
        );

        var byFault = (await host.DrillAsync()).GroupBy(trial => trial.Case.Name).ToList();

        Assert.Equal(11, byFault.Count);
        Assert.All(byFault, runs => Assert.Equal(
                runs.Key switch
                {
                    "switched-off" => ("0 2 4", $"{whenOff} {whenOff} {whenOff}"),
                    "power-dip" or "roll-changed" or "roll-ends" => ("0 2 4", verdicts),
                    _ => ("0 2 4 2", $"{verdicts} {whenLasting}"),
                },
                (Positions(runs), string.Join(' ', runs.Select(trial => trial.VerdictName)))
            ));
    }

    [Theory]
    [InlineData("ignores", "^Turn feedback on")]
    [InlineData("trusts its retry", "^Check the answer to a retry too")]
    [InlineData("starts over", "^After an error, print only what is missing")]
    public async Task One_mistake_gets_one_cure_however_many_runs_it_fails(string kind, string cure)
    {
        var host = new SimulatedHost(cable =>
        {
            bool TriesTwice(string bay) =>
                cable.Print([bay]) is var answer && answer != "" && (answer == "C" || cable.Print([bay]) != "");

            return ExitCode(
                kind switch
                {
                    "ignores" => Bays.Count(bay => cable.Prints(bay)) >= 0,
                    "trusts its retry" => Bays.All(TriesTwice),
                    _ => Enumerable.Range(0, 3).Any(_ => Bays.All(bay => cable.Prints(bay))),
                }
            );
        });

        var trials = await host.DrillAsync();

        Assert.Matches(cure, Assert.Single(trials.Select(new Cures(trials).For).OfType<string>().Distinct()));
    }

    [Fact]
    public async Task A_fault_also_strikes_inside_a_batch_and_lasts_there()
    {
        int[] counts = [10, 10, 10, 10, 1];
        var host = new SimulatedHost(cable =>
            ExitCode(counts.Index().All(batch => Tries(() => cable.Print([$"W-{batch.Index}01"], batch.Item) == "C")))
        );

        var trials = await host.DrillAsync("head-open");

        Assert.Equal("0 20 21 29 40 21", Positions(trials));
        Assert.Equal(
            "recovered recovered duplicated duplicated recovered duplicated",
            await host.VerdictsAsync("head-open")
        );
    }

    [Fact]
    public async Task A_fault_strikes_inside_a_strip_though_the_middle_label_follows_a_cut()
    {
        var host = new SimulatedHost(
            cable =>
                ExitCode(
                    "AB".All(_ =>
                        Bays.All(bay => cable.Print([bay], 1, StripSettings) == "C") && cable.Ask("<STX>c") == "J"
                    )
                ),
            "0.5in"
        );

        Assert.Equal("0 5 6 9 10 6", Positions(await host.DrillAsync("head-open")));
        Assert.Equal("0 5 6 9 6", Positions(await host.DrillAsync("head-too-hot")));
    }

    [Theory]
    [InlineData("ignores", "^recovered .*not fed to the cut")]
    [InlineData("stops", "^reported ")]
    [InlineData("retries", "^recovered $")]
    [InlineData("prints again", "^duplicated ")]
    public async Task A_fault_strikes_the_last_cut(string kind, string finding)
    {
        var host = new SimulatedHost(
            cable =>
            {
                bool Cuts() => cable.Ask("<STX>c") == "J";

                bool Prints() => cable.Print(["1"], 3, StripSettings) == "C";

                return ExitCode(
                    (Prints() && Cuts())
                        || kind switch
                        {
                            "retries" => Cuts(),
                            "prints again" => Prints() && Cuts(),
                            _ => kind == "ignores",
                        }
                );
            },
            "0.5in"
        );

        var trial = Assert.Single(await host.DrillAsync("out-of-ribbon@3"));

        Assert.Equal("out-of-ribbon before the last feed", trial.Case.Title);
        Assert.Matches(finding, $"{trial.VerdictName} {trial.Labels.Note}");
        await Assert.ThrowsAsync<SetupException>(() => host.DrillAsync("head-too-hot@3"));
    }

    [Fact]
    public async Task A_fault_with_a_count_is_one_run_and_only_a_lasting_one_shows_a_trusted_retry()
    {
        var host = new SimulatedHost(cable => Bays.Count(bay => cable.Prints(bay) || cable.Prints(bay)) * 0);

        Assert.Equal("recovered", await host.VerdictsAsync("head-open@2"));
        Assert.Equal("recovered recovered recovered lost", await host.VerdictsAsync("head-open"));
    }

    [Fact]
    public async Task Every_label_tries_each_position()
    {
        var host = new SimulatedHost(cable => ExitCode(Bays.All(bay => cable.Prints(bay))));
        using var drill = new Drill(host.Plan)
        {
            Faults = [FaultChoice.Parse("power-dip")],
            IsAtEveryLabel = true,
            Runner = (plan, _) => Task.FromResult(host.Run(plan)),
        };

        Assert.Equal("0 1 2 3 4", Positions(await drill.RunAsync(CancellationToken.None)));
    }

    [Theory]
    [InlineData(1, true, "recovered recovered recovered")]
    [InlineData(3, true, "recovered recovered recovered")]
    [InlineData(1, false, "lost lost lost")]
    public async Task A_field_that_differs_between_sound_runs_is_ignored_and_the_others_still_count(
        int runsPerTick,
        bool retries,
        string verdicts
    )
    {
        var host = new SimulatedHost(cable =>
            Bays.Count(bay => Tries(() => cable.Prints(bay, $"{cable.Run / runsPerTick}") || !retries)) * 0
        );

        Assert.Equal(verdicts, await host.VerdictsAsync("power-dip"));
        Assert.Contains(host.Remarks, remark =>
            remark.Contains("are ignored: field 2 of label 1", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Shuffled_labels_are_paired_by_what_they_share_so_only_the_stamp_is_ignored()
    {
        var random = new Random(1);
        var host = new SimulatedHost(cable =>
        {
            var bays = Bays.ToArray();
            random.Shuffle(bays);

            // After a fault it prints its first label in place of the one that failed.
            return bays.Count(bay => cable.Prints($"{cable.Run}", bay) || cable.Prints($"{cable.Run}", bays[0])) * 0;
        });

        Assert.Equal("duplicated", await host.VerdictsAsync("head-open@2"));
        Assert.DoesNotContain(host.Remarks, remark => remark.Contains("field 2", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("head-open@1", "<STX>G", "duplicated")]
    [InlineData("head-open@1", "<STX>E0002<STX>G", "recovered")]
    [InlineData("power-dip@1", "<STX>L1900006001000102<CR>+001<CR>X<STX>E0002<STX>a<STX>G", "lost")]
    public async Task Labels_beyond_the_job_are_too_many_and_those_with_another_heat_are_lost(
        string fault,
        string retry,
        string verdict
    )
    {
        const string Job = "<STX>b+02<STX>L1900006001000101<CR>+001<CR>X<STX>E0003<STX>a<STX>G";
        var host = new SimulatedHost(cable => ExitCode(cable.Ask(Job) == "C" || cable.Ask(retry).EndsWith('C')));

        Assert.Equal(verdict, await host.VerdictsAsync(fault));
    }

    [Theory]
    [InlineData("head-open@1", 1, @"^duplicated 1 label printed again \(text ""SN\d0""")]
    [InlineData("power-dip@1", 0, "^lost 2 labels changed .*in other places")]
    [InlineData("head-open@1", 0, "^recovered every label was printed once $")]
    public async Task Labels_that_only_an_ignored_field_tells_apart_are_counted_and_keep_their_places(
        string fault,
        int slip,
        string finding
    )
    {
        var host = new SimulatedHost(cable =>
        {
            cable.Ask("<STX>o+40");
            return ExitCode(
                Enumerable
                    .Range(0, 3)
                    .All(at =>
                        cable.Prints($"SN{cable.Run % 10}{at}") || cable.Prints($"SN{cable.Run % 10}{at - slip}")
                    )
            );
        });

        var trial = Assert.Single(await host.DrillAsync(fault));

        Assert.Matches(finding, $"{trial.VerdictName} {trial.Labels} {trial.Labels.Note}");
    }

    [Theory]
    [InlineData(new[] { 3 }, "^recovered Two labels are identical")]
    [InlineData(new[] { 3, 10, 11, 12, 13 }, "^recovered Two labels are identical")]
    [InlineData(new[] { 3, 7, 10, 11, 12, 13, 14 }, "^recovered $")]
    public async Task Two_stamps_that_are_equal_by_chance_are_no_double(int[] runsWithEqualStamps, string finding)
    {
        var host = new SimulatedHost(cable =>
        {
            var later = runsWithEqualStamps.Contains(cable.Run) ? 0 : 1;
            return ExitCode(cable.PrintsAtLast($"{cable.Run}:0") && cable.PrintsAtLast($"{cable.Run}:{later}"));
        });

        var trial = Assert.Single(await host.DrillAsync("head-open@1"));

        Assert.Matches(finding, $"{trial.VerdictName} {trial.Labels.Note}");
    }

    // The image's top row is black and its other seven are white, so it shows which way up it is.
    [Theory]
    [InlineData(
        "<STX>IABS<CR>{0}<STX>L1Y0000000100010S<CR>X<STX>G",
        "<STX>IAbS<CR>{0}<STX>L1Y0000000100010S<CR>X<STX>G"
    )]
    [InlineData("<STX>o+09<STX>T", "<STX>o+00<STX>T")]
    [InlineData("<STX>O+09<STX>T", "<STX>O+00<STX>T")]
    [InlineData("<STX>LA5<CR>190000600100010A<CR>X<STX>G", "<STX>LA1<CR>190000600100010A<CR>X<STX>G")]
    public async Task Labels_differ_in_whatever_changes_their_dots(string job, string retry)
    {
        const string Bmp =
            "424D5E000000000000003E000000280000000800000008000000010001000000000020000000"
            + "00000000000000000200000000000000"
            + "00000000FFFFFF00"
            + "FF000000FF000000FF000000FF000000FF000000FF000000FF00000000000000";
        var host = new SimulatedHost(cable =>
        {
            bool Prints(string commands) => cable.Ask("<STX>a" + string.Format(null, commands, Bmp)).EndsWith('C');
            return ExitCode(Prints(job) || Prints(retry));
        });

        Assert.Equal("lost", await host.VerdictsAsync("head-open@0"));
    }

    [Theory]
    [InlineData(1, "It waited 1.0 s for a reply that takes 3.0 s.")]
    [InlineData(5, "It waited 5.0 s for a reply that takes 11.9 s.")]
    [InlineData(12, null)]
    public async Task A_slow_printer_names_the_wait_that_the_host_gave_up(int seconds, string? cause)
    {
        int[] counts = [1, 1, 1, 4];
        var host = new SimulatedHost(cable =>
            ExitCode(
                counts.All(count =>
                {
                    cable.Write($"<STX>A<STX>L{TextAt20}A<CR>X<STX>E{count:0000}<STX>a<STX>G");
                    return cable.ReadOnce(1, seconds) == "C";
                })
            )
        );

        var slow = (await host.DrillAllAsync()).Trials.Single(trial => trial.Case.Name == "slow");

        Assert.Equal((cause is null ? "recovered" : "gave-up", cause), (slow.VerdictName, slow.Diagnosis?.Cause));
    }

    [Fact]
    public async Task A_field_whose_data_is_ignored_must_not_come_back_empty() =>
        Assert.Equal(
            "lost",
            await new SimulatedHost(cable => ExitCode(cable.Prints($"{cable.Run}") || cable.Prints(""))).VerdictsAsync(
                "head-open@0"
            )
        );

    [Theory]
    [InlineData("Try 2", @"Try \d", "recovered")]
    [InlineData("Try 2", @"Try", "lost")]
    [InlineData("Tri 2", @"Try \d", "lost")]
    public async Task A_pattern_ignores_a_field_only_where_all_its_data_matches_in_both_runs(
        string retry,
        string pattern,
        string verdict
    )
    {
        var host = new SimulatedHost(cable =>
            ExitCode(Bays.All(bay => cable.Prints(bay, "Try 1") || cable.Prints(bay, retry)))
        );

        Assert.Equal(verdict, await host.VerdictsAsync("head-open@1", restarts: false, pattern));
    }

    [Fact]
    public async Task A_wrong_label_fails_though_the_host_reports_an_error() =>
        Assert.Equal(
            "lost",
            await new SimulatedHost(cable =>
                ExitCode(Bays.All(bay => cable.Prints(bay) || !cable.Prints("Bay ?")))
            ).VerdictsAsync("head-open@1")
        );

    [Theory]
    [InlineData(true, "lost")]
    [InlineData(false, "recovered")]
    public async Task A_restart_is_judged_together_with_the_run_before_it(bool notesTooEarly, string verdict)
    {
        var done = new HashSet<string>();
        var host = new SimulatedHost(cable =>
            ExitCode(
                Bays.Except(done)
                    .All(bay => notesTooEarly ? done.Add(bay) && cable.Prints(bay) : cable.Prints(bay) && done.Add(bay))
            )
        )
        {
            Before = done.Clear,
        };

        Assert.Equal("reported", await host.VerdictsAsync("switched-off@2"));
        Assert.Equal(verdict, await host.VerdictsAsync("switched-off@2", restarts: true));
    }

    // The host's strip is 1234. The fault refuses the 3, and | is a cut.
    [Theory]
    [InlineData("34|", 0, "^recovered $")]
    [InlineData("|34|", 0, "^recovered .*parted")]
    [InlineData("|1234|", 0, "^recovered .*scrapped")]
    [InlineData("4|1234|", 0, "^recovered .*scrapped")]
    [InlineData("4|", 1, "^reported $")]
    [InlineData("43|", 0, "^lost ")]
    [InlineData("43|", 1, "^lost ")]
    [InlineData("3|4|", 0, "^lost ")]
    [InlineData("3<STX>S00094|", 0, "^lost ")]
    [InlineData("<STX>F34|", 0, "^lost ")]
    [InlineData("34", 0, "^recovered .*not fed to the cut")]
    [InlineData("1234|", 0, "^duplicated ")]
    [InlineData("34|1234|", 0, "^duplicated ")]
    [InlineData("|123|", 0, "^duplicated ")]
    public async Task A_strip_may_be_parted_or_scrapped_at_the_fault_but_keeps_its_order_and_pitch(
        string afterFault,
        int exitCode,
        string finding
    )
    {
        var host = new SimulatedHost(
            cable =>
            {
                cable.Ask(StripSettings);
                var isSound = "1234".All(terminal => cable.Prints($"{terminal}"));
                foreach (
                    var step in Regex
                        .Matches(isSound ? "|" : afterFault, @"<STX>(S\d{4}|F)|.")
                        .Select(match => match.Value)
                )
                {
                    if (step is [>= '1' and <= '4'])
                    {
                        cable.Print([step]);
                    }
                    else
                    {
                        cable.Ask(step == "|" ? "<STX>c<STX>C" : step);
                    }
                }

                return isSound ? 0 : exitCode;
            },
            "0.5in"
        );

        var trial = Assert.Single(await host.DrillAsync("head-open@2"));

        Assert.Matches(finding, $"{trial.VerdictName} {trial.Labels.Note}");
    }

    [Fact]
    public async Task A_host_that_shuffles_within_its_strip_is_not_blamed_for_the_order()
    {
        var random = new Random(1);
        var host = new SimulatedHost(
            cable =>
                ExitCode(
                    Bays.OrderBy(_ => random.Next())
                        .All(bay => Tries(() => cable.Print([bay], 1, StripSettings) == "C"))
                ),
            "0.5in"
        );

        Assert.Equal("recovered recovered recovered recovered", await host.VerdictsAsync("head-open"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_fault_that_never_struck_proves_nothing(int exitCode)
    {
        var host = new SimulatedHost(cable => cable.Run <= 2 ? ExitCode(Bays.All(bay => cable.Prints(bay))) : exitCode);

        var trials = await host.DrillAsync();

        Assert.All(trials, trial => Assert.Equal((Verdict.Unproven, true), (trial.Verdict, trial.HasFailed)));
    }

    [Fact]
    public async Task A_host_that_clears_the_fault_before_it_strikes_proves_nothing()
    {
        var host = new SimulatedHost(cable =>
        {
            cable.Printer.Operate(new PanelAction.Reset());
            return ExitCode(cable.Prints("A"));
        });

        Assert.Contains(
            "never struck",
            Assert.Single(await host.DrillAsync("head-open@0")).Finding,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Input_that_was_discarded_takes_away_a_passing_verdict()
    {
        var host = new SimulatedHost(cable =>
        {
            if (cable.Prints("A"))
            {
                return 0;
            }

            cable.Printer.Send(Bytes("<STX>G"));
            cable.Printer.Operate(new PanelAction.Reset());
            return 1;
        });

        Assert.Equal("unproven", await host.VerdictsAsync("head-open@0"));
    }

    [Theory]
    [InlineData(0, 0, "its first run nothing was printed")]
    [InlineData(
        1,
        0,
        "a later run nothing was printed; if it has used up its work, give it fresh work with --before.$"
    )]
    [InlineData(1, 2, "printed 1 and 2 labels")]
    public async Task A_host_that_does_not_work_alike_on_a_sound_printer_gets_no_verdict(
        int first,
        int later,
        string cause
    )
    {
        var host = new SimulatedHost(cable =>
            ExitCode(Bays.Take(cable.Run == 1 ? first : later).All(bay => cable.Prints(bay)))
        );

        Assert.Matches(cause, (await Assert.ThrowsAsync<DrillException>(() => host.DrillAsync())).Message);
    }

    [Fact]
    public void A_host_in_a_loop_fills_no_more_than_the_journals_room()
    {
        var host = new SimulatedHost(cable =>
            cable.Ask("<STX>LX<STX>E9999" + string.Concat(Enumerable.Repeat("<STX>G", 11))).Length
        );

        var run = host.Run(host.Plan);

        Assert.Equal((100_000, 109_989), (run.Main.Labels.Count, run.Main.Journal.Labels.Added));
        Assert.Contains("too many to compare", run.Failure, StringComparison.Ordinal);
    }

    private static int ExitCode(bool hasSucceeded) => hasSucceeded ? 0 : 1;

    private static bool Tries(Func<bool> attempt) => Enumerable.Range(0, 5).Any(_ => attempt());

    private static string Positions(IEnumerable<Trial> trials) =>
        string.Join(' ', trials.Select(trial => trial.Injection!.Fault.AfterLabels));
}
