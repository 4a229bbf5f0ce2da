using TlsPcLink.Core;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering.Png;
using TlsPcLink.Tooling.Jobs;
using TlsPcLink.Web.Json;
using TlsPcLink.Web.Requests;

namespace TlsPcLink.Web.Api;

/// <summary>
/// A printer's labels, with or without the earlier ones. It works on copies, so the printer never waits for a search.
/// </summary>
internal sealed class LabelList(PrinterEmulator printer, bool hasEarlier = false)
{
    private Journal Journal => printer.Journal;

    private EarlierLabels Earlier => hasEarlier ? printer.Earlier : EarlierLabels.None;

    public static Refusal NotListed(string what, int number, string cure) =>
        new(
            StatusCodes.Status404NotFound,
            $"There is no {what} {number} in the list, which holds the latest {Limits.ListedLabels} at the most, "
                + $"and none from before it was cleared or reset; {cure}."
        );

    public int LatestNumber() =>
        Journal.Labels.Last?.Number
        ?? Earlier.Find(Earlier.LastNumber)?.Number
        ?? throw new Refusal(
            StatusCodes.Status404NotFound,
            "The list has no label yet; wait for one with /labels?wait=10."
        );

    public LabelResponse Find(int number) =>
        TryFindPrinted(number) is { } label ? ToResponse(label) : ToResponse(FindEarlier(number));

    public byte[] FindPicture(int number) => TryFindPrinted(number)?.Png ?? ReadPicture(FindEarlier(number));

    public string FindJob(int number, bool hasRefusedLines)
    {
        if (TryFindPrinted(number) is { } printed)
        {
            return hasRefusedLines
                ? LabelJob.WriteWithRefusedLines(printed, printer.Setup.Model)
                : LabelJob.Write(printed);
        }

        var label = FindEarlier(number);
        var png = TryReadPicture(Earlier.PathOf(number));
        return EarlierLabelJob.Write(label, Earlier.FindRecipe(label), png, printer.Setup.Model, hasRefusedLines);
    }

    public byte[] FindStripPicture(int number) =>
        Journal.Strips.FindLast(strip => strip.Number == number)?.Png
        ?? TryReadPicture(Earlier.PathOfStrip(number))
        ?? throw NotListed("strip", number, isEarlier: File.Exists(printer.Earlier.PathOfStrip(number)));

    /// <summary>An end that is not listed is refused, so that no proof lacks labels unnoticed.</summary>
    public List<ProofLabel> FindForProof(int? from, int? to, CancellationToken aborted)
    {
        var last = to is null ? LatestNumber() : Find(to.Value).Number;
        var filter = new LabelFilter(from is null ? 0 : Find(from.Value).Number - 1, last + 1, null);
        var earlier = Earlier.List(filter, Limits.ListedLabels, isNewestFirst: false, aborted);
        var printed = Array.FindAll(Journal.Labels.ToArray(), label => filter.Admits(label.Number));
        List<ProofLabel> labels = [.. earlier.Page.Select(ToProofLabel), .. printed.Select(ProofLabel.Of)];
        var lacksSome = earlier.Total > 0 && last > Earlier.LastNumber && Journal.Labels.Count < Journal.Labels.Added;
        if (lacksSome || earlier.Total > earlier.Page.Count || labels.Exists(label => label.Dpi != labels[0].Dpi))
        {
            throw new Refusal(
                StatusCodes.Status400BadRequest,
                $"A PDF takes up to {Limits.ListedLabels} earlier labels, of one resolution, and none that has left "
                    + "the list; choose a smaller range with from and to."
            );
        }

        return labels.Count > 0 ? labels : throw NotListed("label", last);
    }

    /// <summary>A page of those that match. It waits only while there are fewer than the count.</summary>
    public async Task<LabelListResponse> ListAsync(
        LabelFilter filter,
        int size,
        bool isNewestFirst,
        (int Count, TimeSpan Time) wait,
        CancellationToken aborted
    )
    {
        var earlier = Earlier.List(filter, size, isNewestFirst, aborted);
        var printed = await WaitForLabelsAsync(filter, wait.Count - earlier.Total, wait.Time, aborted);
        var page = isNewestFirst
            ? Enumerable.Reverse(printed).Select(ToResponse).Concat(earlier.Page.Select(ToResponse))
            : earlier.Page.Select(ToResponse).Concat(printed.Select(ToResponse));
        var total = earlier.Total + printed.Count;
        return new LabelListResponse([.. page.Take(size)], total, total > size);
    }

    private static byte[]? TryReadPicture(string? path) =>
        File.Exists(path) ? TextFile.ReadBytes(path, "picture") : null;

    private static Refusal PictureGone(EarlierLabel label) =>
        new(
            StatusCodes.Status404NotFound,
            $"The picture of label {label.Number} is no longer in the output folder; print it again."
        );

    private static bool Matches(PrintedLabel label, LabelFilter filter) =>
        filter.Admits(label.Number)
        && (
            filter.Text is null
            || label.Label.Fields.Any(field =>
                Windows1252.Decode(field.Data.Span).Contains(filter.Text, StringComparison.OrdinalIgnoreCase)
            )
        );

    private async Task<List<PrintedLabel>> WaitForLabelsAsync(
        LabelFilter filter,
        int count,
        TimeSpan wait,
        CancellationToken aborted
    )
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(aborted, printer.Stopping);
        timeout.CancelAfter(wait);
        long cursor = 0;
        var found = new List<PrintedLabel>();
        while (true)
        {
            var snapshot = printer.Snapshot;
            found.AddRange(
                Journal.Labels.Since(ref cursor, end: snapshot.LabelsPrinted).Where(label => Matches(label, filter))
            );
            if (found.Count >= count || timeout.IsCancellationRequested)
            {
                // Labels that were forgotten during the wait do not count.
                var oldestListed = Journal.Labels.First?.Number ?? int.MaxValue;
                found.RemoveAll(label => label.Number < oldestListed);
            }

            if (found.Count >= count || timeout.IsCancellationRequested)
            {
                return found;
            }

            await snapshot.Replaced.WaitAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private PrintedLabel? TryFindPrinted(int number) => Journal.Labels.FindLast(label => label.Number == number);

    private Refusal NotListed(string what, int number, bool isEarlier = false)
    {
        if (isEarlier && !hasEarlier)
        {
            return NotListed(what, number, "it is in the output folder, so add earlier=true");
        }

        return printer.OutputFolder is null
            ? NotListed(what, number, "choose one that is listed")
            : NotListed(what, number, "the file of an older one may be in the output folder");
    }

    private EarlierLabel FindEarlier(int number) =>
        Earlier.Find(number) ?? throw NotListed("label", number, isEarlier: printer.Earlier.Find(number) is not null);

    private byte[] ReadPicture(EarlierLabel label) =>
        TryReadPicture(Earlier.PathOf(label.Number)) ?? throw PictureGone(label);

    private ProofLabel ToProofLabel(EarlierLabel label) =>
        new(label.Number, label.Dpi, proof =>
            proof.Add(PngReader.Read(ReadPicture(label)) ?? throw PictureGone(label), label.Strip)
        );

    private LabelResponse ToResponse(PrintedLabel label) => new(label, Journal.StripIndex);

    private LabelResponse ToResponse(EarlierLabel label) => new(label, Earlier);
}
