using System.Reflection;
using ArchUnitNET.Loader;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Runtime.Loop;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Transports.Serial;
using TlsPcLink.Emulator.Transports.Tcp;

namespace TlsPcLink.Cli.Tests;

/// <summary>The shape in docs/architecture.md, checked on the compiled code. Each folder is a namespace.</summary>
public class ArchitectureTests
{
    private static readonly string[] Projects =
    [
        "TlsPcLink.Core",
        "TlsPcLink.Rendering",
        "TlsPcLink.Emulator",
        "TlsPcLink.Tooling",
        "TlsPcLink.Web",
        "tlspclink",
    ];

    private static readonly (string From, string To, string Type)[] Uses =
    [
        .. from type in new ArchLoader().LoadAssemblies([.. Projects.Select(Assembly.Load)]).Build().Types
        from dependency in type.Dependencies
        where dependency.Target.FullName.StartsWith("TlsPcLink.", StringComparison.Ordinal)
        select (type.Namespace.FullName, dependency.Target.Namespace.FullName, dependency.Target.Name),
    ];

    [Fact]
    public void Folders_import_each_other_one_way_only()
    {
        // The top of a project holds its entry points and its plain values, so all its folders meet there.
        var imports = Uses.Where(use => use.From != use.To && use.From.Count('.') > 1)
            .Select(use => (use.From, use.To))
            .ToHashSet();
        Assert.Contains(("TlsPcLink.Core.Printing", "TlsPcLink.Core.Labels"), imports);

        // What is left after taking away every folder that imports nothing more is a cycle, or leads to one.
        while (imports.RemoveWhere(import => !imports.Any(next => next.From == import.To)) > 0) { }
        Assert.Empty(imports);
    }

    [Theory]
    [InlineData("TlsPcLink.Emulator.Runtime", "TlsPcLink.Emulator.Transports")]
    [InlineData("TlsPcLink.Emulator.Storage", "TlsPcLink.Emulator.Runtime")]
    [InlineData("TlsPcLink.Emulator.Jobs", "TlsPcLink.Emulator.Storage")]
    public void A_folder_does_not_know_another(string folder, string other)
    {
        var uses = Uses.Where(use => use.From == folder).ToList();
        Assert.NotEmpty(uses);
        Assert.DoesNotContain(uses, use => use.To.StartsWith(other, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("TlsPcLink.Cli")]
    [InlineData("TlsPcLink.Web")]
    [InlineData("TlsPcLink.Tooling")]
    public void A_printer_is_driven_only_through_its_facade(string project)
    {
        string[] parts =
        [
            nameof(PrinterLoop),
            nameof(PrintEngine),
            nameof(Switchboard),
            nameof(LabelFolder),
            nameof(TcpPort),
            nameof(VirtualPort),
            nameof(CablePort),
        ];
        var used = Uses.Where(use => use.From.StartsWith(project, StringComparison.Ordinal))
            .Select(use => use.Type)
            .ToHashSet();
        Assert.Contains(nameof(PrinterEmulator), used);
        Assert.Empty(used.Intersect(parts));
    }
}
