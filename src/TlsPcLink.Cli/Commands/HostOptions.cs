using System.CommandLine;
using TlsPcLink.Cli.Testing;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Tooling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Web;

namespace TlsPcLink.Cli.Commands;

/// <summary>The options that <c>test</c> and <c>drill</c> share.</summary>
internal sealed class HostOptions
{
    private readonly Option<string[]> ignoredFields = new("--ignore-field")
    {
        HelpName = "REGEX",
        Description = "Leave out a field's data where all of it matches this in both runs, as for a date.",
    };

    private readonly Option<string> tcp = new("--tcp")
    {
        HelpName = "[HOST:]PORT",
        Description = "The printer's TCP port, for a host that has it fixed. Default: a free one.",
    };

    private readonly Option<string> pty = new("--pty")
    {
        HelpName = "PATH",
        Description = "The virtual COM port, for a host that has it fixed. Default: a temporary path.",
    };

    private readonly Option<string> untilQuiet = new("--until-quiet")
    {
        HelpName = "SECONDS",
        Description = "For a host that never ends: end it once no label has printed for so long.",
    };

    public Option[] All => [untilQuiet, ignoredFields, tcp, pty];

    public FieldPatterns ReadIgnoredFields(ParseResult parsed) => new(parsed.GetValue(ignoredFields) ?? []);

    public HostPlan ReadPlan(ParseResult parsed, string[] command, PrinterSetup printer) =>
        new(command, printer, printers => new DeferredWebServer(printers))
        {
            Tcp = parsed.GetValue(tcp) is { } address ? Addresses.ToListenOn(address, tcp.Name) : null,
            Pty = parsed.GetValue(pty),
            QuietTime = Subcommand.ReadSeconds(parsed, untilQuiet),
            Remark = Terminal.Remark,
            SinksOf = DiagnosticLog.Of,
        };
}
