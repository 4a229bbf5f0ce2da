using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Tooling.Conditions;
using TlsPcLink.Tooling.Drills;
using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Tests.Drills;

/// <summary>A host that is a function, with a printer in virtual time. The function gives the exit code.</summary>
internal sealed class SimulatedHost(Func<SimulatedHost.Cable, int> main, string media = "PTL-32")
{
    public int Runs { get; private set; }

    public Action Before { get; init; } = () => { };

    public bool UsesVirtualPort { get; init; }

    public List<string> Remarks { get; } = [];

    public HostPlan Plan =>
        new(["host"], new PrinterSetup { Stock = StockCatalog.Find(media, PrinterModel.Default) }, _ =>
            throw new NotSupportedException()
        )
        {
            Remark = Remarks.Add,
        };

    public async Task<Trial[]> DrillAsync(string faults = "", bool restarts = false, params string[] ignoredFields)
    {
        using var drill = new Drill(Plan with { Restarts = restarts })
        {
            Faults = faults == "" ? FaultChoice.Default : [.. faults.Split(' ').Select(FaultChoice.Parse)],
            IgnoredFields = new FieldPatterns(ignoredFields),
            Runner = (plan, _) => Task.FromResult(Run(plan)),
        };
        return await drill.RunAsync(CancellationToken.None);
    }

    /// <summary>As with <c>--all</c>. It also gives the names of what was not tried.</summary>
    public async Task<(Trial[] Trials, string NotTried)> DrillAllAsync()
    {
        using var drill = new Drill(Plan)
        {
            Faults = FaultChoice.All,
            Conditions = Condition.All,
            Runner = (plan, _) => Task.FromResult(Run(plan)),
        };
        var trials = await drill.RunAsync(CancellationToken.None);
        return (trials, string.Join(' ', drill.NotTried.Select(skipped => skipped.Name).Distinct()));
    }

    public async Task<string> VerdictsAsync(string faults, bool restarts = false, params string[] ignoredFields) =>
        string.Join(' ', (await DrillAsync(faults, restarts, ignoredFields)).Select(trial => trial.VerdictName));

    public HostRun Run(HostPlan plan, Drawing drawing = Drawing.None)
    {
        Runs++;
        Before();
        var journal = new Journal(plan.Room);
        var cable = new Cable(plan.Printer, drawing, journal, Runs) { IsCooked = plan.HasCookedPort };
        var exitCode = Start(cable);
        if (plan.Restarts && exitCode > 0)
        {
            cable.Printer.Operate(new PanelAction.ClearFault(plan.Printer.Faults[0].Fault));
            exitCode = Start(cable);
        }

        cable.Printer.Finish();
        return new HostRun(plan, exitCode is null ? Ending.TimedOut : Ending.Exited, exitCode ?? 137, TimeSpan.Zero)
        {
            Main = new PrinterRecord(null, plan.Printer, journal),
            Made = [],
            HasUsedVirtualPort = UsesVirtualPort,
        };
    }

    private int? Start(Cable cable)
    {
        cable.ForgetReplies();
        var exitCode = main(cable);
        cable.Printer.HangUp();
        return exitCode == Cable.Hangs ? null : exitCode;
    }

    internal sealed class Cable
    {
        /// <summary>In place of an exit code.</summary>
        public const int Hangs = -1;

        private readonly bool isPaced;
        private PacedReplies paced = new();
        private string replies = "";

        public Cable(PrinterSetup setup, Drawing drawing, Journal journal, int run)
        {
            Run = run;
            isPaced = setup.PacesReplies;
            Printer = new VirtualPrinter(setup, VirtualPrinter.StoreIn(null), drawing, journal, new Listener(Listen));
        }

        /// <summary>As a terminal in its default mode, it adds a CR to each LF.</summary>
        public bool IsCooked { get; set; }

        /// <summary>Nothing passes until <see cref="Reconnect"/>.</summary>
        public bool IsCut { get; private set; }

        /// <summary>Counts the host's runs from 1.</summary>
        public int Run { get; }

        public VirtualPrinter Printer { get; }

        public void ForgetReplies() => replies = "";

        public void Reconnect()
        {
            Printer.HangUp();
            ForgetReplies();
            paced = new();
            IsCut = false;
        }

        public void Write(string commands)
        {
            if (!IsCut)
            {
                Printer.Send(
                    Bytes(IsCooked ? commands.Replace("<LF>", "<CR><LF>", StringComparison.Ordinal) : commands)
                );
                Printer.Wait(TimeSpan.Zero);
            }
        }

        /// <summary>
        /// As one read of a socket: waits for a first byte, and gives up to so many. Empty at a timeout.
        /// </summary>
        public string ReadOnce(int most, double seconds)
        {
            var end = Printer.Clock + TimeSpan.FromSeconds(seconds);
            while (!HasReplies() && !IsCut && Printer.Clock < end)
            {
                Printer.Wait(new[] { Printer.NextDeadline, paced.NextDeparture, end }.Min()!.Value - Printer.Clock);
            }

            var read = replies[..Math.Min(most, replies.Length)];
            replies = replies[read.Length..];
            return read;
        }

        /// <summary>Sends the commands, and gives all that comes back.</summary>
        public string Ask(string commands)
        {
            ForgetReplies();
            Printer.Send(Bytes(commands));
            Printer.Wait(TimeSpan.Zero);
            return replies;
        }

        /// <summary>Prints texts one under the other, with one answer. A batch counts the last text up.</summary>
        public string Print(string[] texts, int count = 1, string settings = "")
        {
            var records = texts.Select((text, row) => $"1900003{2 + (10 * row):0000}0002{text}\r");
            return Ask(
                $"\u0002A{settings}\u0002L{string.Concat(records)}{(count > 1 ? "+001\r" : "")}X\u0002E{count:0000}\u0002a\u0002G"
            );
        }

        public bool Prints(params string[] texts) => Print(texts) == "C";

        public bool PrintsAtLast(params string[] texts) => Enumerable.Range(0, 4).Any(_ => Prints(texts));

        private bool HasReplies()
        {
            while (paced.Take(Printer.Clock) is { } next)
            {
                replies += (char)next.Value;
            }

            return replies != "";
        }

        private void Listen(PrinterEvent happened)
        {
            IsCut |= happened is CablePulled;
            if (happened is Replied slow && isPaced)
            {
                paced.TryAdd(slow, Printer.Clock);
            }
            else if (happened is Replied reply)
            {
                replies += Latin1(reply.Bytes);
            }
        }
    }
}
