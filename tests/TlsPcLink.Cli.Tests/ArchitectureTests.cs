using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace TlsPcLink.Cli.Tests;

/// <summary>The shape in docs/architecture.md, checked on the compiled code. Each folder is a namespace.</summary>
public class ArchitectureTests
{
    private static readonly string[] Library = ["TlsPcLink.Core", "TlsPcLink.Rendering", "TlsPcLink.Emulator"];
    private static readonly string[] Above = ["TlsPcLink.Tooling", "TlsPcLink.Web", "tlspclink"];

    // All that the layers above may use of the library: these folders whole, and these types of the other folders.
    private static readonly string[] OpenFolders =
    [
        "TlsPcLink.Core.Diagnostics",
        "TlsPcLink.Core.Events",
        "TlsPcLink.Core.Explaining",
        "TlsPcLink.Emulator.Journaling",
        "TlsPcLink.Emulator.Files",
        "TlsPcLink.Emulator.Replies",
        "TlsPcLink.Emulator.Linking",
    ];

    private static readonly string[] Facade = Words(
        """
EarlierLabels EmulatorSetup ImageConverter JobFile JobRunner LabelComparison ModelJson NotationWriter
PrinterEmulator Proof Redrawing StockCatalog VirtualPrinter
"""
    );

    // These talk to the system, and know no printer.
    private static readonly string[] Helpers = Words(
        """
Addresses Libc ModemLibrary NativeHeap NativeSkia PngReader PrinterAddress Resources Times
"""
    );

    private static readonly string[] PlainValues = Words(
        """
BadCommand BatchState Command Counter Diagnostic DiagnosticCodes Distance EarlierLabel ErrorRun Fault
FaultKind Feedback Field FieldAttribute FieldJson FieldType Fingerprint FontCell FormatState
ImageFormat JobTimes Leftovers SlowTiming
ImageOptions Job Label LabelFilter LabelHeadJson LabelJson ListenAddress Mending Notation PanelAction Place
PlacedField Placement PlannedFault PortAddresses PortSpeed Position PrintedField PrintedLabel
PrintedStrip PrinterImage PrinterModel PrinterSetup PrinterState PrinterStatus RecordHeader RefusedLine
Questions Roll RollEnd RollState Rotation SentJob Settings SetupException Severity Stock StorageJson StoredImage StripPlace
LabelRecipe StripJson StripRecord Unit Verb Windows1252
"""
    );

    private static readonly Use[] Uses = FindUses();

    [Fact]
    public void The_layers_above_use_only_the_facade_the_journal_and_plain_values()
    {
        var used = Uses.Where(use => Above.Contains(use.FromProject) && Library.Contains(use.ToProject))
            .Where(use => !OpenFolders.Contains(use.To))
            .Select(use => use.Type);

        // An entry that nobody uses must go too, so that the list stays true.
        string[] listed = [.. Facade, .. Helpers, .. PlainValues];
        Assert.Equal(("", ""), (string.Join(' ', used.Except(listed)), string.Join(' ', listed.Except(used))));
    }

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

    /// <summary>
    /// Of the types at the top, a folder may use only these values. So none can call back into the facade.
    /// </summary>
    [Theory]
    [InlineData("Journaling", "")]
    [InlineData("Storage", "Files Unix")]
    [InlineData("Jobs", "Files")]
    [InlineData("Runtime.Engine", "Files Journaling Storage")]
    [InlineData("Runtime.Connections", "Journaling Runtime.Engine")]
    [InlineData("Runtime.Loop", "Journaling Runtime.Connections Runtime.Engine Storage")]
    [InlineData("Runtime.Forwarding", "Journaling Linking Replies Runtime.Connections Runtime.Engine Runtime.Loop")]
    public void A_folder_of_the_library_uses_only_those_below_it(string folder, string others)
    {
        const string Project = "TlsPcLink.Emulator";
        string[] values =
        [
            nameof(PrintedLabel),
            nameof(PrintedField),
            nameof(FieldKind),
            nameof(Symbology),
            nameof(PrintedStrip),
            nameof(StripPlace),
        ];
        var used =
            from use in Uses
            where use.From == $"{Project}.{folder}" && use.ToProject == Project && use.To != use.From
            where !values.Contains(use.Type)
            select use.To.StartsWith($"{Project}.", StringComparison.Ordinal)
                ? use.To[(Project.Length + 1)..]
                : use.Type;
        Assert.Equal(others, string.Join(' ', used.Distinct().Order()));
    }

    private static Use[] FindUses()
    {
        var types = new ArchLoader().LoadAssemblies([.. Library.Concat(Above).Select(Assembly.Load)]).Build().Types;
        return
        [
            .. from type in types
            from target in type.Dependencies.Select(dependency => dependency.Target)
            where target.FullName.StartsWith("TlsPcLink.", StringComparison.Ordinal) && !target.IsGenericParameter
            let outermost = target.FullName[(target.Namespace.FullName.Length + 1)..].Split('+', '/', '`', '[', '&')[0]
            select new Use(
                ProjectOf(type.Assembly.Name),
                type.Namespace.FullName,
                ProjectOf(target.Assembly.Name),
                target.Namespace.FullName,
                outermost
            ),
        ];
    }

    private static string[] Words(string text) => text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static string ProjectOf(string assembly) => assembly.Split(',')[0];

    private sealed record Use(string FromProject, string From, string ToProject, string To, string Type);
}
