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

    // An image broke off or the bytes are in another language, so the rest is read as commands too.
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

    // The host has made a mistake that has a name, and has not printed since.
    private (Signature Mistake, Diagnostic Cause)? named;

    // The job seems to come from a Datamax driver. That holds until the format after one with no line refused.
    private Diagnostic? driverJob;
    private bool isPastDriverFormat;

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
                driverJob = isPastDriverFormat ? null : driverJob;
                isPastDriverFormat = false;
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
                named = null;
                isPastDriverFormat = driverJob is not null && memory.Format?.Refused is [];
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
        named = null;
        driverJob = null;
        isPastDriverFormat = false;
        refusedImages.Clear();
    }

    /// <summary>Makes a command's error, and notes what may follow from it.</summary>
    public Diagnostic Add(Command command, Position at, Problem problem, bool isInFormat, Signature? mistake)
    {
        var follows = FindCause(command, problem.Code, isInFormat);
        follows ??= mistake is not null && mistake == named?.Mistake ? named.Value.Cause : null;
        var isOfDriver = mistake is null ? IsDriverSetting(command, problem) : mistake.Reach == Reach.Driver;

        // Bytes that an earlier mistake explains may match another mistake's pattern by chance. That one is not named.
        var isChance = follows is not null && follows == Debris && mistake != named?.Mistake && mistake?.Code is null;
        var told = isChance ? problem : mistake?.Explain(problem) ?? problem;
        if (isOfDriver && mistake is null && follows is null)
        {
            told = problem with { Fix = $"{problem.Fix}; {Signatures.DriverFix}" };
        }

        var error = new Diagnostic(Severity.Error, at, told) { Follows = follows, Command = command.WithoutImage() };
        var cause = follows ?? error;
        named = mistake is null || isChance ? named : (mistake, cause);
        driverJob ??= isOfDriver && follows is null ? error : null;
        var header = (command as BadCommand)?.ImageHeader ?? (command as ImageCommand)?.Header;
        if (header is not null && refusedImages.Count < KeptRefusedImages)
        {
            refusedImages[Notation.Write(header.Data.Span)] = cause;
        }

        var isForeignImage = isOfDriver && command.Text is [Octet.Stx, (byte)'I', ..];
        var isBrokenImage = command is BadCommand { Verb: Verb.Rejected, ImageHeader: not null };
        if (isBrokenImage || isForeignImage || mistake?.Reach == Reach.Stream)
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

    private static bool IsDriverSetting(Command command, Problem problem) =>
        problem.Code == DiagnosticCodes.DatamaxCommand
        && command is BadCommand and ({ Text: [Octet.Stx, ..] } or BadCommand { IsStray: true, Text: not [(byte)'~'] });

    private Diagnostic? FindCause(Command command, string code, bool isInFormat) =>
        code switch
        {
            _ when command is BadCommand && Debris is not null => Debris,
            DiagnosticCodes.DatamaxCommand or DiagnosticCodes.ImageMissing when driverJob is not null => driverJob,
            _ when (command is BadCommand || isInFormat) && driverJob is not null && !isPastDriverFormat => driverJob,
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
