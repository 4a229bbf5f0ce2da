using System.Globalization;
using TlsPcLink.Benchmarks;

// Run by tools/bench.sh, which builds the programs that are measured into the work folder.
// Most measures cross processes, so this times them itself: medians, with the two sides taking turns.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["speed", var work, .. var only]:
        Measure.Run(
            work,
            only,
            InProcess.Drawing,
            InProcess.Starting,
            InProcess.Scaling,
            Served.Batch,
            Served.RoundTrip,
            Served.Forwarding,
            Served.ForwardedLabels,
            Served.ForwardedConnections,
            Served.ColdStart,
            TestTools.Drill,
            TestTools.MakingPrinters,
            TestTools.ManyPrinters
        );
        break;
    case ["endurance", var work, .. var only]:
        Measure.Run(
            work,
            only,
            Endurance.Kills,
            Endurance.FullDisk,
            Endurance.Floods,
            Endurance.MillionLabels,
            Flooding.LargeJob,
            Flooding.EndlessRetries,
            LargeFolder.EarlierLabels
        );
        break;
    case ["echo"]:
        Served.Echo();
        break;
    default:
        Console.Error.WriteLine("Use tools/bench.sh.");
        return 2;
}

return Measure.HasMissed ? 1 : 0;
