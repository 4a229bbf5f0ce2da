using System.Text.Json;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Hosts;
using TlsPcLink.Tooling.Json;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>The codes and counts of the errors that were approved with a folder's labels.</summary>
internal static class ApprovedErrors
{
    public const string FileName = "approved-errors.json";

    /// <summary>
    /// The errors of a run that are approved and compared. Faults that were mended are left out, so that a host which
    /// recovers from them matches its run on a sound printer.
    /// </summary>
    public static Tally[] Of(PrinterRecord run) =>
        [.. run.Journal.Tallies.Where(tally => tally.IsError && !(run.Setup.Mending is not null && tally.IsFault))];

    /// <summary>Null if the folder has no such record.</summary>
    public static Dictionary<string, long>? Read(string folder)
    {
        var path = Path.Join(folder, FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            var text = TextFile.Decode(File.ReadAllBytes(path));
            return JsonSerializer.Deserialize(text, ToolingJson.Default.ApprovedErrorsJson)?.Errors
                ?? throw new JsonException();
        }
        catch (JsonException failure)
        {
            throw new SetupException(
                $"'{path}' is damaged, as by a merge; restore it, or approve again with --update.",
                failure
            );
        }
    }

    public static byte[] ToFile(Tally[] errors)
    {
        var json = new ApprovedErrorsJson(errors.ToDictionary(error => error.First.Code, error => error.Count));
        return JsonLines.ToLine(json, ToolingJson.Default.ApprovedErrorsJson).ToArray();
    }

    public static string[] Compare(Dictionary<string, long> approved, Tally[] errors)
    {
        var other = errors
            .Where(error => error.Count != approved.GetValueOrDefault(error.First.Code))
            .Select(error => $"{error} (approved: {approved.GetValueOrDefault(error.First.Code)})");
        var gone = approved
            .Where(error => error.Value != 0 && !errors.Any(now => now.First.Code == error.Key))
            .Select(error => $"0 x {error.Key} (approved: {error.Value})");
        string[] differences = [.. other, .. gone];
        return differences.Length == 0 ? [] : ["they are not the approved ones", .. differences];
    }
}
