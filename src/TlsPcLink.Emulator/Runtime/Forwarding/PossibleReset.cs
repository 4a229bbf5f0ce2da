using TlsPcLink.Core;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>
/// What a printer has forgotten if it was switched off and on while it was away. Its version line is lost then, so
/// nothing tells. Each setting is in doubt until a host sends it again.
/// </summary>
internal sealed class PossibleReset(PrinterState before)
{
    private readonly HashSet<Verb> unsent = [.. CommandsBehind(before)];
    private readonly HashSet<StoredImage> images = [.. before.Images];

    public void Note(Command command)
    {
        unsent.Remove(command.Verb == Verb.UseInches ? Verb.UseMetric : command.Verb);
        if (command.Verb == Verb.PrintTestLabel)
        {
            unsent.Remove(Verb.BeginFormat);
        }
    }

    /// <summary>Whether a printer that was reset would not print this label so.</summary>
    public bool WouldChange(Label label) =>
        unsent.Any(verb => label.Stock.IsContinuous || verb is not (Verb.SetLength or Verb.SetGap))
        || label.Fields.Any(field => field.Image is { } image && images.Contains(image));

    private static IEnumerable<Verb> CommandsBehind(PrinterState state)
    {
        var settings = state.Settings;
        (bool IsSet, Verb Verb)[] all =
        [
            (settings.Unit == Unit.TenthMillimetre, Verb.UseMetric),
            (settings.Heat != 0, Verb.SetHeat),
            (settings.ShiftDown != 0, Verb.ShiftDown),
            (settings.ShiftRight != 0, Verb.ShiftRight),
            (settings.Length.Value != 0, Verb.SetLength),
            (settings.Gap.Value != 0, Verb.SetGap),
            (state.Format is not null, Verb.BeginFormat),
        ];
        return all.Where(one => one.IsSet).Select(one => one.Verb);
    }
}
