using System.Net;
using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Transports;

namespace TlsPcLink.Tooling.Printers;

/// <summary>A printer that was made over HTTP. Its id is never used again.</summary>
internal sealed record MadePrinter(string Id, string? Name, PrinterEmulator Printer);

/// <summary>
/// The command's own printer, and those that are made beside it. Disposing of it ends only the latter.
/// </summary>
internal sealed class PrinterPool(PrinterEmulator main) : IDisposable
{
    // For a host that has its connection still open when its printer is ended.
    private static readonly TimeSpan LastInputTimeout = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, MadePrinter> byId = [];

    // Some systems' folders do not tell letter cases apart.
    private readonly HashSet<string> takenNames = new(StringComparer.OrdinalIgnoreCase);
    private long lastId;
    private bool isDisposed;

    public PrinterEmulator Main { get; } = main;

    /// <summary>Gives the journal and the sinks of a new printer, from its id, its name and its setup.</summary>
    public Func<string, string?, PrinterSetup, EmulatorSetup> Prepare { get; init; } =
        (_, _, setup) => new(setup) { Journal = new Journal(Retention.Server) };

    /// <summary>
    /// The labels will be judged. A printer then finishes its work before it ends, and its name stays taken.
    /// </summary>
    public bool IsUnderTest { get; init; }

    public MadePrinter[] Made
    {
        get
        {
            lock (gate)
            {
                return [.. byId.Values];
            }
        }
    }

    public PrinterEmulator[] All => [Main, .. Made.Select(made => made.Printer)];

    public MadePrinter? Find(string id)
    {
        lock (gate)
        {
            return byId.GetValueOrDefault(id);
        }
    }

    /// <summary>Null if the name is taken or the pool is full. <paramref name="obstacle"/> then says which.</summary>
    public MadePrinter? TryMake(PrinterSetup setup, string? name, out string? obstacle)
    {
        if (name is not null)
        {
            PrinterName.Check(name);
        }

        lock (gate)
        {
            obstacle = FindObstacle(name);
            if (obstacle is not null)
            {
                return null;
            }

            lastId++;
            var id = $"{lastId}";
            var made = new MadePrinter(id, name, Start(Prepare(id, name, setup)));
            byId.Add(id, made);
            if (name is not null)
            {
                takenNames.Add(name);
            }

            return made;
        }
    }

    public async Task EndAsync(MadePrinter made)
    {
        if (IsUnderTest)
        {
            await made.Printer.TryDrainAsync(LastInputTimeout, CancellationToken.None);
        }

        made.Printer.Dispose();
        lock (gate)
        {
            if (byId.Remove(made.Id) && made.Name is { } name && !IsUnderTest)
            {
                takenNames.Remove(name);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
        }

        Array.ForEach(Made, made => made.Printer.Dispose());
    }

    private string? FindObstacle(string? name)
    {
        if (isDisposed)
        {
            return "The emulator is stopping; start it again.";
        }

        if (name is not null && takenNames.Contains(name))
        {
            return IsUnderTest
                ? $"This run has had a printer named '{name}', and its golden folder can hold only one; "
                    + "choose another name."
                : $"There is a printer named '{name}' already; end it, or choose another name.";
        }

        return byId.Count < Limits.MadePrinters
            ? null
            : $"There are {Limits.MadePrinters} printers already; end each with DELETE when its test is done.";
    }

    private PrinterEmulator Start(EmulatorSetup setup)
    {
        var printer = new PrinterEmulator(setup);
        try
        {
            // It is open to other machines only if the user has opened the command's own printer to them.
            var own = Main.Ports.Tcp[0].Address;
            printer.OpenTcpPort(new ListenAddress(new IPEndPoint(own, 0), "--tcp"));
            printer.TryOpenVirtualPort();
            printer.NotePanel(Main.Ports.Http);
            return printer;
        }
        catch (SetupException)
        {
            printer.Dispose();
            throw;
        }
    }
}
