using System.Text;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Tooling.Serving;

/// <summary>Names in the output folder the pictures that a real printer may not have printed.</summary>
internal sealed class UncertainList(string folder, Action<string> onFailure) : IEventSink
{
    private const string FileName = "uncertain.txt";

    /// <summary>Tells a journal of the labels that earlier runs have listed.</summary>
    public static void Load(string folder, IEventSink journal)
    {
        var path = Path.Join(folder, FileName);
        var lines = File.Exists(path)
            ? FileErrors.Guard($"read '{path}'", "make it readable, or remove it", () => File.ReadAllLines(path))
            : [];
        var numbers = lines.Select(NumberIn).OfType<int>().Distinct().Order();

        // The numbers of one range are equally far from their indexes.
        foreach (var range in numbers.Index().GroupBy(one => one.Item - one.Index, one => one.Item))
        {
            journal.Emit(new LabelsDoubted(range.First(), range.Last()));
        }
    }

    public void Emit(PrinterEvent happened)
    {
        var path = Path.Join(folder, FileName);
        try
        {
            if (happened is LabelsDoubted doubted)
            {
                var numbers = Enumerable.Range(doubted.First, doubted.Last - doubted.First + 1);
                File.AppendAllLines(path, numbers.Select(number => FileNames.Of(FileNames.Label, number)));
            }
            else if (happened is LabelsConfirmed(var first, var last) && File.Exists(path))
            {
                var kept = File.ReadAllLines(path).Where(line => !(NumberIn(line) >= first && NumberIn(line) <= last));
                FileErrors.WriteAtomically(
                    path,
                    Encoding.UTF8.GetBytes(string.Concat(kept.Select(line => line + Environment.NewLine)))
                );
            }
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            onFailure($"Cannot write {path}: {FileErrors.Reason(failure)}");
        }
    }

    private static int? NumberIn(string line) => FileNames.NumberIn(line.Trim(), FileNames.Label);
}
