using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Serving;

/// <summary>Names in the output folder the pictures that a real printer may not have printed.</summary>
internal sealed class UncertainList(string folder, Action<string> onFailure) : IEventSink
{
    public void Emit(PrinterEvent happened)
    {
        if (happened is not LabelsDoubted(var first, var last))
        {
            return;
        }

        var path = Path.Join(folder, "uncertain.txt");
        try
        {
            File.AppendAllLines(
                path,
                Enumerable.Range(first, last - first + 1).Select(number => FileNames.Of(FileNames.Label, number))
            );
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            onFailure($"Cannot write {path}: {FileErrors.Reason(failure)}");
        }
    }
}
