using System.Text;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Images;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>The system commands that store, list and delete images.</summary>
internal sealed class ImageCommands(
    PrinterModel model,
    ImageMemory memory,
    ImmediateFilter immediate,
    Responder responder
)
{
    private bool hasWarnedOfCorruption;
    private Command? deletionOfNothing;

    /// <summary>False if this class does not handle the command.</summary>
    public bool TryExecute(Command command)
    {
        switch (command.Verb)
        {
            case Verb.BeginImage:
                Begin(command);
                return true;
            case Verb.StoreImage:
                Store((ImageCommand)command);
                return true;
            case Verb.ListImages:
                List(command);
                break;
            case Verb.DeleteImage when memory.Find(command.Data.Span) is { } image:
                memory.Delete(image);
                break;
            case Verb.DeleteImage:
                deletionOfNothing = command;
                break;
            case Verb.DeleteAllImages:
                memory.Clear();
                break;
            case Verb.PackMemory:
                memory.Pack();
                break;
            default:
                return false;
        }

        responder.Answer(command);
        return true;
    }

    /// <summary>
    /// Warns of a deletion that found no image, unless the host goes on to store one of that name. That is how an
    /// image is replaced on a printer in any state.
    /// </summary>
    /// <param name="next">Null if no command follows.</param>
    public void SettleDeletion(Command? next)
    {
        if (deletionOfNothing is not { } deletion || next?.Verb == Verb.PackMemory)
        {
            return;
        }

        deletionOfNothing = null;
        if (next?.Verb == Verb.BeginImage && next.Data.Span.SequenceEqual(deletion.Data.Span))
        {
            return;
        }

        var problem = new Problem(
            DiagnosticCodes.ImageMissing,
            $"there is no image {Notation.Quote(deletion.Data.Span)} to delete",
            "list the names with <STX>WG; they are case-sensitive"
        );
        responder.Warn(deletion.Start, problem);
    }

    /// <summary>An immediate command was taken out of 8-bit image data. One warning covers the image.</summary>
    public void WarnOfCorruption(Command taken)
    {
        if (hasWarnedOfCorruption)
        {
            return;
        }

        hasWarnedOfCorruption = true;
        responder.Warn(
            taken.Start,
            new(
                DiagnosticCodes.ImageCorrupted,
                $"{Notation.Quote(taken.Text)} was taken out of the image data as an immediate command, "
                    + "which corrupts the image",
                "send <SOH>D before the image, and <STX>H after it"
            )
        );
    }

    private void Begin(Command header)
    {
        hasWarnedOfCorruption = false;
        var isHex = ImageTransfer.IsHex(header);
        if (isHex && ImageTransfer.FormatOf(header) != ImageFormat.U)
        {
            responder.Warn(
                header.Start,
                new(
                    DiagnosticCodes.UndocumentedHex,
                    "the guide offers hex for format U only, so a real printer may refuse this image",
                    "send it as type B"
                )
            );
        }
        else if (!isHex && immediate.IsEnabled)
        {
            responder.Warn(
                header.Start,
                new(
                    DiagnosticCodes.ImmediateDuringBinary,
                    "immediate commands are on, so every 0x01 in this 8-bit image is taken out with the byte after it",
                    "send <SOH>D before the image, and <STX>H after it"
                )
            );
        }
    }

    private void Store(ImageCommand command)
    {
        if (command.LowercaseHex is { } lowercase)
        {
            responder.Warn(
                lowercase,
                new(
                    DiagnosticCodes.LowercaseHex,
                    "the hex data has small letters, which a real printer may refuse",
                    "send A to F as capitals"
                )
            );
        }

        var name = command.Header.Data.Span;
        var isStored = memory.Find(name) is not null;
        if (Refusal(command.Image, Notation.Quote(name), isStored) is var (feedback, problem))
        {
            responder.Refuse(command, feedback, problem, command.Header.Start);
            return;
        }

        // An image can be replaced only while it is the only one stored.
        if (isStored)
        {
            memory.Clear();
        }

        memory.Add(command.Image.Decode(name));
        responder.Answer(command);
    }

    private (Feedback, Problem)? Refusal(ImageReader image, string name, bool isStored)
    {
        if (image.BitsPerDot > 1)
        {
            return (
                Feedback.CommandError,
                new(
                    DiagnosticCodes.ImageNotOneBit,
                    $"image {name} has {image.BitsPerDot} bits for each dot",
                    "save it as a 1-bit, black and white file"
                )
            );
        }

        if (isStored && memory.Images.Length > 1)
        {
            return (
                Feedback.ImageExists,
                new(
                    DiagnosticCodes.ImageExists,
                    $"image {name} is already stored, so the new one is not",
                    "delete it first with <STX>xG, then free its memory with <STX>z"
                )
            );
        }

        if (Math.Max(image.Width, image.Height) > model.MaxImageSideDots)
        {
            return (
                Feedback.MemoryFull,
                new(
                    DiagnosticCodes.ImageTooLarge,
                    $"image {name} is {image.Width} x {image.Height} dots",
                    $"keep each side within {model.MaxImageSideDots} dots"
                )
            );
        }

        var free = isStored ? memory.Capacity : memory.Free;
        if (image.MemoryUsed <= free)
        {
            return null;
        }

        return (
            Feedback.MemoryFull,
            new(
                DiagnosticCodes.ImageTooLarge,
                $"image {name} needs {image.MemoryUsed} bytes, but {free} are free",
                MemoryFullFix(image.MemoryUsed, free)
            )
        );
    }

    private string MemoryFullFix(long needed, int free)
    {
        if (needed > memory.Capacity)
        {
            return "make it smaller";
        }

        return needed <= free + memory.Deleted
            ? "free the memory of deleted images with <STX>z"
            : "make it smaller, or delete all images with <STX>Q";
    }

    private void List(Command command)
    {
        var directory = new List<byte>();
        foreach (var image in memory.Images)
        {
            directory.AddRange([.. image.Name, Octet.Cr]);
        }

        responder.Send(command, [.. directory, .. Encoding.ASCII.GetBytes($"MEM {memory.Free:X4}\r")]);
    }
}
