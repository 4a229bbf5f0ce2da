using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using TlsPcLink.Tooling.Drills;

namespace TlsPcLink.Tooling.Tests.Drills;

public class GeneratedHostTests
{
    [Fact]
    public async Task The_default_drill_fails_every_wrong_host_and_passes_every_right_one()
    {
        var random = new Random(int.Parse(Environment.GetEnvironmentVariable("HOSTS_SEED") ?? "1", null));
        var kinds = (
            from sending in Enum.GetValues<Sending>()
            from stamp in Enum.GetValues<Stamp>()
            from shuffles in new[] { false, true }
            from handling in Enum.GetValues<Handling>()
            select (sending, stamp, shuffles, handling)
        ).ToList();
        var hosts = kinds
            .Concat(random.GetItems(kinds.ToArray(), 16))
            .Select(kind => new GeneratedHost(kind.sending, kind.stamp, kind.shuffles, kind.handling, random.Next()))
            .ToList();
        var misjudged = new ConcurrentBag<string>();

        await Parallel.ForEachAsync(hosts, async (host, _) =>
        {
            var failure = Array.Find(await host.Build().DrillAsync(), trial => trial.HasFailed);
            if (host.IsRight != (failure is null))
            {
                misjudged.Add($"{host}: {failure?.Case.Title} {failure?.Finding}");
            }
        });

        Assert.True(misjudged.IsEmpty, string.Join('\n', misjudged.Order()));
        Assert.Equal(520, hosts.Count);
        Assert.InRange(hosts.Count(host => host.IsRight), 150, 350);
    }

    [Fact]
    public async Task The_whole_drill_fails_each_host_just_where_its_habit_is_wrong_and_names_the_cure()
    {
        var random = new Random(int.Parse(Environment.GetEnvironmentVariable("HOSTS_SEED") ?? "1", null));
        var hosts = (
            from habit in Enum.GetValues<Habit>()
            from work in Enum.GetValues<Work>()
            from isSerial in new[] { false, true }
            select new HostWithHabit(habit, work, isSerial, random.Next())
        ).ToList();
        var misjudged = new ConcurrentBag<string>();

        await Parallel.ForEachAsync(hosts, async (host, _) =>
        {
            var (trials, notTried) = await host.Build().DrillAllAsync();
            var failures = Array.FindAll(trials, trial => trial.HasFailed);
            var failsAt = string.Join(' ', failures.Select(trial => trial.Case.Name).Distinct());
            var cures = failures.Select(new Cures(trials).For).Distinct().ToList();
            if (
                (failsAt, notTried) != (host.FailsAt, host.NotTried)
                || !cures.TrueForAll(cure => Regex.IsMatch(cure!, host.CurePattern))
            )
            {
                misjudged.Add(
                    $"{host.Habit} {host.Work} {host.IsSerial}: [{failsAt}] [{notTried}] {failures.FirstOrDefault()?.Finding} {string.Join(" / ", cures)}"
                );
            }
        });

        Assert.True(misjudged.IsEmpty, string.Join('\n', misjudged.Order()));
        Assert.Equal(174, hosts.Count);
    }
}
