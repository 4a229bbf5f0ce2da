using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>
/// Tells which errors only follow from an earlier one, so that the real cause can be shown once. It changes no reply.
/// </summary>
internal sealed class ErrorChain(PrinterMemory memory)
{
    // Names are a host's text, so only so many are remembered.
    private const int KeptRefusedImages = 64;

    private readonly Dictionary<string, Diagnostic> refusedImages = [];

    // An image broke off, so the rest of its file is read as commands.
    private Diagnostic? debris;

    // A format has begun since the last byte that no text has, so the debris seems to be over.
    private bool isPastDebris;

    // Bytes stood between system commands, and no command has been understood since.
    private Diagnostic? stray;

    // The same, until a format begins: it may have been that format's lines.
    private Diagnostic? missingFormat;

    // A system command stood inside the format that is still open.
    private Diagnostic? unendedFormat;

    // The last record was refused.
    private Diagnostic? refusedRecord;

    /// <summary>The error that anything odd follows from just now.</summary>
    public Diagnostic? Debris => isPastDebris ? null : debris;

    public void NoteByte(byte value)
    {
        if (
            isPastDebris
            && value is (< (byte)' ' or > (byte)'~') and not (Octet.Stx or Octet.Soh or Octet.Cr or Octet.Lf)
        )
        {
            isPastDebris = false;
        }
    }

    /// <summary>A command is about to be carried out.</summary>
    public void NoteCommand(Command command)
    {
        if (command is not BadCommand)
        {
            stray = null;
        }

        switch (command.Verb)
        {
            case Verb.BeginFormat:
                isPastDebris = debris is not null;
                missingFormat = null;
                refusedRecord = null;
                break;
            case Verb.AddField:
                debris = null;
                refusedRecord = null;
                break;
            case Verb.BeginImage:
                debris = null;
                refusedImages.Remove(Notation.Write(command.Data.Span));
                break;
            case Verb.EndAndPrint or Verb.EndFormat:
                unendedFormat = null;
                break;
        }
    }

    /// <summary>
    /// The host has finished, or the printer has restarted. The next errors have causes of their own.
    /// </summary>
    public void Break()
    {
        debris = null;
        stray = null;
        missingFormat = null;
        unendedFormat = null;
        refusedRecord = null;
        refusedImages.Clear();
    }

    /// <summary>Makes a command's error, and notes what may follow from it.</summary>
    public Diagnostic Add(Command command, Position at, Problem problem, bool isInFormat)
    {
        var error = new Diagnostic(Severity.Error, at, problem)
        {
            Follows = FindCause(command, problem.Code, isInFormat),
        };
        var cause = error.Follows ?? error;
        var header = (command as BadCommand)?.ImageHeader ?? (command as ImageCommand)?.Header;
        if (header is not null && refusedImages.Count < KeptRefusedImages)
        {
            refusedImages[Notation.Write(header.Data.Span)] = cause;
        }

        if (command is BadCommand { Verb: Verb.Rejected, ImageHeader: not null })
        {
            debris = cause;
            isPastDebris = false;
        }
        else if (command is BadCommand { IsStray: true })
        {
            stray = cause;
            missingFormat = cause;
        }
        else if (command.Text is [Octet.Stx] && isInFormat)
        {
            unendedFormat = cause;
        }
        else if (isInFormat && Syntax.OfLabelCommand(command.Text[0])?.Verb == Verb.AddField)
        {
            refusedRecord = cause;
        }

        return error;
    }

    private Diagnostic? FindCause(Command command, string code, bool isInFormat) =>
        code switch
        {
            _ when command is BadCommand && Debris is not null => Debris,
            _ when command is BadCommand { IsStray: true } => stray,
            _ when command.Text is [Octet.Stx] && isInFormat => unendedFormat,
            DiagnosticCodes.NoFormat => Debris ?? missingFormat,
            DiagnosticCodes.NoFieldToStep => refusedRecord,
            DiagnosticCodes.InvalidReplacement => FirstRefusedRecord(),
            DiagnosticCodes.ImageMissing => RefusalOfMissingImage(),
            _ => null,
        };

    // Fields are counted as they are stored, so a refused record shifts the numbers of all after it.
    private Diagnostic? FirstRefusedRecord() =>
        memory.Format?.Refused.FirstOrDefault(line => line.Command.Verb == Verb.AddField)?.Error is { } error
            ? error.Follows ?? error
            : null;

    private Diagnostic? RefusalOfMissingImage() =>
        refusedImages.GetValueOrDefault(Notation.Write(memory.FindFieldWithoutImage()!.Data.Span));
}
