using System.Collections.Concurrent;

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
                misjudged.Add($"{host}: {failure?.Strike.Title} {failure?.Finding}");
            }
        });

        Assert.True(misjudged.IsEmpty, string.Join('\n', misjudged.Order()));
        Assert.Equal(520, hosts.Count);
        Assert.InRange(hosts.Count(host => host.IsRight), 150, 350);
    }
}
