using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Rendering;

namespace TlsPcLink.Tooling.Proofs;

/// <summary>The file of <c>--pdf</c>. It appears complete, or not at all.</summary>
internal sealed class ProofFile : IEventSink, IDisposable
{
    private readonly string path;
    private readonly string partial;
    private readonly FileStream file;
    private readonly Proof proof;

    public ProofFile(string path, PrinterModel model)
    {
        NativeSkia.RequireForPdf();
        if (path is "" or "-" || Directory.Exists(path))
        {
            throw new SetupException($"--pdf '{path}' is not a file; give a name like labels.pdf.");
        }

        // Someone who forgets the option's value gives it the first of the jobs.
        if (File.Exists(path) && !path.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase))
        {
            throw new SetupException($"--pdf would overwrite '{path}'; give a name like labels.pdf.");
        }

        this.path = path;
        partial = $"{path}.{Guid.NewGuid():N}.partial";
        file = FileErrors.Guard($"write '{path}'", "choose a path in a folder that you may write to", () =>
            new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0)
        );
        proof = new Proof(file, model, model.DotsPerInch);
    }

    public int Pages => proof.Pages;

    public void Add(PrintedLabel label) => proof.Add(label);

    public void Emit(PrinterEvent happened)
    {
        if (happened is LabelPrinted(var label))
        {
            Add(label);
        }
    }

    /// <summary>False if there is no page. A file that was at the path then stays.</summary>
    public bool TryFinish()
    {
        proof.Finish();
        file.Dispose();
        if (Pages > 0)
        {
            BusyFiles.Retry(() => File.Move(partial, path, overwrite: true));
        }

        return Pages > 0;
    }

    public void Dispose()
    {
        proof.Dispose();
        file.Dispose();
        FileErrors.TryDelete(partial);
    }
}
