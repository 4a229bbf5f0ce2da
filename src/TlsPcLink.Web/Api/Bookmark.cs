using System.Globalization;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Web.Api;

/// <summary>How far a client has read a journal. As text, it is the id of an event.</summary>
internal sealed class Bookmark(long journalId)
{
    public long Labels { get; set; }

    public long Diagnostics { get; set; }

    public long Wire { get; set; }

    /// <summary>A new client gets only new labels and diagnostics, but the wire's latest entries too.</summary>
    public static Bookmark AtPresent(Journal journal) =>
        new(journal.Id) { Labels = journal.Labels.Added, Diagnostics = journal.DiagnosticsEver };

    /// <summary>A client with any other id was there before a restart, so it has missed all of this journal.</summary>
    public static Bookmark Parse(string id, Journal journal) =>
        Array.ConvertAll(id.Split('-'), ToNumber) is [{ } owner, { } labels, { } diagnostics, { } wire]
        && owner == journal.Id
            ? new(journal.Id)
            {
                Labels = labels,
                Diagnostics = diagnostics,
                Wire = wire,
            }
            : new(journal.Id);

    public override string ToString() => $"{journalId}-{Labels}-{Diagnostics}-{Wire}";

    private static long? ToNumber(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
