using TlsPcLink.Core;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Web.Api;

/// <summary>A label for a PDF. It is drawn or read only when its turn comes.</summary>
internal sealed record ProofLabel(int Number, int Dpi, Action<Proof> AddTo)
{
    public static ProofLabel Of(PrintedLabel label) => new(label.Number, label.DotsPerInch, proof => proof.Add(label));
}

/// <summary>
/// Labels as a PDF in a response. It goes through a temporary file, since a batch's is tens of megabytes.
/// </summary>
internal static class Proofs
{
    public const string Type = "application/pdf";

    public static Task<IResult> RespondAsync(
        HttpContext context,
        IReadOnlyList<ProofLabel> labels,
        PrinterModel model
    ) => HeavyWork.RunAsync(() => Respond(context, labels, model), context.RequestAborted);

    private static IResult Respond(HttpContext context, IReadOnlyList<ProofLabel> labels, PrinterModel model) =>
        FileErrors.Guard<IResult>(
            "write the PDF to the temporary folder",
            "make room there, or use tlspclink render --pdf",
            () =>
            {
                var file = new FileStream(
                    Path.GetTempFileName(),
                    FileMode.Open,
                    FileAccess.ReadWrite,
                    FileShare.Delete,
                    bufferSize: 0,
                    FileOptions.DeleteOnClose
                );
                context.Response.RegisterForDispose(file);
                using (var proof = new Proof(file, model, labels[0].Dpi))
                {
                    foreach (var label in labels)
                    {
                        context.RequestAborted.ThrowIfCancellationRequested();
                        label.AddTo(proof);
                    }

                    proof.Finish();
                }

                file.Position = 0;
                context.Response.Headers.ContentDisposition =
                    $"inline; filename=\"labels-{labels[0].Number}-{labels[^1].Number}.pdf\"";
                return TypedResults.Stream(file, Type);
            }
        );
}
