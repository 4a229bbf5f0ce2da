using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Labels;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>Puts labels and strips in the store, and tells of each once it is there.</summary>
internal sealed class LabelSaver(PrinterModel model, ILabelStore store, IEventSink events)
{
    private OpenStrip? strip;

    /// <summary>
    /// The last print command on the strip that has not been cut yet. Null if there is no such strip.
    /// </summary>
    public Command? LastPrintOnStrip => strip?.LastPrint;

    /// <summary>Gives null once the label is saved, or else why it is not.</summary>
    public Problem? Save(DrawnLabel drawn)
    {
        var isOnStrip = drawn.Label.Stock.IsContinuous;
        var gap = drawn.Label.Settings.Gap.ToDots(model);
        if (isOnStrip)
        {
            SaveIfTooLong(drawn.Label, gap);
        }

        int number;
        try
        {
            var continued = strip is null ? null : new StripJson(strip.FirstLabel, gap);
            number = store.SaveLabel(drawn.Label, model.DotsPerInch, drawn.Png ?? [], continued);
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            return new Problem(
                DiagnosticCodes.NotSaved,
                $"the label could not be saved: {FileErrors.Reason(failure)}",
                "make room in the output folder or make it writable, then print again"
            );
        }

        StripPlace? place = isOnStrip ? AddToStrip(number, drawn, gap) : null;
        events.Emit(new LabelPrinted(new PrintedLabel(number, drawn.Label, drawn.Png, model, place)));
        return null;
    }

    public void NoteFeed(int dots) => strip?.Feed(dots);

    public void SaveStrip(bool isCut)
    {
        var ended = strip!;
        strip = null;
        if (ended.Dots.Height == 0)
        {
            return;
        }

        var png = new PngWriter(model.DotsPerInch).Write(ended.Dots);
        int number;
        try
        {
            number = store.SaveStrip(png, ended.FirstLabel, ended.LabelCount, isCut);
        }
        catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
        {
            var problem = new Problem(
                DiagnosticCodes.NotSaved,
                $"the strip could not be saved, though its labels were: {FileErrors.Reason(failure)}",
                "make room in the output folder or make it writable"
            );
            events.Report(Severity.Error, ended.LastPrint!.Start, problem);
            return;
        }

        var saved = new PrintedStrip(number, ended.FirstLabel, ended.LabelCount, ended.Dots.Bounds, png)
        {
            IsCut = isCut,
        };
        events.Emit(new StripSaved(saved));
    }

    private void SaveIfTooLong(Label label, int gap)
    {
        if (strip is not null && strip.Length + gap + label.Height > Limits.StripLengthDots)
        {
            var problem = new Problem(
                DiagnosticCodes.StripTooLong,
                $"the strip is over {Limits.StripLengthDots} dots long, so it goes on in the next picture",
                "print smaller batches, or cut with <STX>c"
            );
            events.Report(Severity.Warning, label.Cause.Start, problem);
            SaveStrip(isCut: false);
        }
    }

    private StripPlace AddToStrip(int number, DrawnLabel drawn, int gap)
    {
        strip ??= new OpenStrip(number, drawn.Label.Width);
        return strip.Add(drawn, gap);
    }

    /// <summary>The labels of continuous media since the last feed to the cut, joined.</summary>
    private sealed class OpenStrip(int firstLabel, int width)
    {
        private long fedSinceLabel;

        public int FirstLabel { get; } = firstLabel;

        /// <summary>Empty if the labels are not drawn.</summary>
        public Bitmap Dots { get; } = new(width, 0);

        public int Length { get; private set; }

        public int LabelCount { get; private set; }

        public Command? LastPrint { get; private set; }

        public void Feed(int dots) => fedSinceLabel += dots;

        public StripPlace Add(DrawnLabel drawn, int gapBetweenLabels)
        {
            var gap = LabelCount == 0 ? 0 : gapBetweenLabels;
            if (drawn.Dots is not null)
            {
                Dots.Append(drawn.Dots, gap);
            }

            Length += gap + drawn.Label.Height;
            LabelCount++;
            LastPrint = drawn.Label.Cause;
            var place = new StripPlace(FirstLabel, LabelCount, gap, fedSinceLabel);
            fedSinceLabel = 0;
            return place;
        }
    }
}
