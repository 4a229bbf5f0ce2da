using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Images;

namespace TlsPcLink.Core.Protocol;

/// <summary>A command that the parser has read to its end. Its values are not yet checked for range.</summary>
internal class Command(Verb verb, Position start, byte[] text)
{
    public static Command Panel { get; } = new(Verb.Panel, Position.Panel, []);

    public Verb Verb { get; } = verb;

    public Position Start { get; } = start;

    /// <summary>The command's bytes. Of image data and of overlong data it holds only the beginning.</summary>
    public byte[] Text { get; } = text;

    public bool IsPrint => Verb is Verb.EndAndPrint or Verb.PrintStored or Verb.PrintTestLabel;

    /// <inheritdoc cref="Questions"/>
    public bool IsQuestion => Verb != Verb.Unfinished && Questions.AreAllOf(Text);

    /// <summary>The command's number, with its sign.</summary>
    public int Value { get; init; }

    /// <summary>A field's data or an image's name. Overlong data is cut to one byte over the limit.</summary>
    public ReadOnlyMemory<byte> Data { get; init; }

    /// <summary>
    /// What the parser found doubtful in it. That comes before all else, since it may explain the rest.
    /// </summary>
    public Diagnostic? Warning { get; init; }

    /// <summary>For keeping, since an image may be large.</summary>
    public Command WithoutImage() => this is ImageCommand ? new Command(Verb, Start, Text) : this;
}

/// <summary>The data of <c>&lt;STX&gt;I</c>, read to its end.</summary>
internal sealed class ImageCommand(
    Command header,
    Position start,
    byte[] text,
    ImageReader image,
    Position? lowercaseHex
) : Command(Verb.StoreImage, start, text)
{
    public Command Header { get; } = header;

    public ImageReader Image { get; } = image;

    public Position? LowercaseHex { get; } = lowercaseHex;
}

/// <summary>A command that was dropped, because of an offending byte or because it was left unfinished.</summary>
internal sealed class BadCommand(Verb verb, Position start, byte[] text, Position fault, Problem problem)
    : Command(verb, start, text)
{
    public Position Fault { get; } = fault;

    public Problem Problem { get; } = problem;

    /// <summary>The header of the image in whose data it broke off. Null for any other command.</summary>
    public Command? ImageHeader { get; init; }

    /// <summary>Its one byte stood between system commands.</summary>
    public bool IsStray { get; init; }
}

/// <summary>A rejected command together with the bytes that followed its offending byte.</summary>
/// <param name="Command">The rejected command.</param>
/// <param name="Text">The beginning of the command and its run.</param>
/// <param name="Errors">How many bytes were refused, the offending one included.</param>
internal sealed record ErrorRun(BadCommand Command, byte[] Text, long Errors);
