using TlsPcLink.Core;
using TlsPcLink.Core.Labels;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Rendering;

namespace TlsPcLink.Emulator;

/// <summary>Draws and saves the labels of a printer that its caller runs, as a replay does.</summary>
internal sealed class LabelOutput
{
    private readonly LabelFolder folder;
    private readonly LabelDrawer drawer;
    private readonly LabelSaver saver;

    /// <summary>
    /// The observer is told of each label and strip once it is saved, and of each failure to save one.
    /// </summary>
    public LabelOutput(string path, PrinterModel model, PrinterObserver observer)
    {
        NativeSkia.RequireForFontsOf(model);
        folder = new LabelFolder(path);
        drawer = new LabelDrawer(model, report: _ => { });
        saver = new LabelSaver(model, folder, new Publisher([observer], containsFailures: false));
    }

    public void Add(Label label)
    {
        if (saver.Save(drawer.Draw(label)) is { } problem)
        {
            throw new SetupException($"Stopped, because {problem.Cause}; {problem.Fix}.");
        }
    }

    /// <summary>Saves the open strip, if there is one. It must also be called at the end.</summary>
    public void Cut()
    {
        if (saver.LastPrintOnStrip is not null)
        {
            saver.CutStrip();
        }

        folder.CloseFiles();
    }
}
