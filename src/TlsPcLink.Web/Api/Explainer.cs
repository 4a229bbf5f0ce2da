using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Explaining;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Json;
using TlsPcLink.Web.Json;

namespace TlsPcLink.Web.Api;

/// <summary>Finds a job's commands and diagnostics in the text that it was read from, for an editor to show.</summary>
internal sealed class Explainer(Job job, string text, PrinterModel model)
{
    // The longest way to spell one byte, which is \U00000002.
    private const int LongestToken = 10;

    public ExplanationResponse Explain(Journal render)
    {
        // A capture's places count bytes, which are the text's units only in ASCII.
        if (job is { Text: null, Spelling: null } && !Ascii.IsValid(text))
        {
            return new(job.Bytes, [], []);
        }

        // An immediate command may stand inside another, and is carried out before it.
        var commands = render
            .Wire.ToArray()
            .OfType<CommandEntry>()
            .Take(Limits.ExplainedCommands + 1)
            .OrderBy(entry => entry.At.Offset)
            .ToList();
        var starts = commands.Select(entry => entry.At.Offset).ToList();
        return new ExplanationResponse(
            job.Bytes,
            [
                .. commands
                    .Take(Limits.ExplainedCommands)
                    .Select(entry => Explain(entry, EndOfCommandAt(entry.At.Offset))),
            ],
            [.. render.Diagnostics.Select(diagnostic => SpanOf(diagnostic.Offset, EndOfCommandAt(diagnostic.Offset)))]
        );

        long EndOfCommandAt(long offset)
        {
            var next = starts.BinarySearch(offset + 1);
            next = next < 0 ? ~next : next;
            var isCut = starts.Count > Limits.ExplainedCommands || render.Wire.Omitted > 0;
            var last = isCut ? offset + 1 : job.Bytes.Length;
            return next < starts.Count ? starts[next] : last;
        }
    }

    private ExplainedCommandResponse Explain(CommandEntry entry, long end)
    {
        var command = entry.Command;
        var kind = command.Verb switch
        {
            Verb.BeginFormat => "begin",
            Verb.AddField => "record",
            Verb.EndAndPrint or Verb.EndFormat => "end",
            Verb.StoreImage => "image",
            _ => "other",
        };
        var parts =
            from part in command.Verb == Verb.AddField ? CommandWords.PartsOf(command, entry.Unit) : []
            let place = SpanOf(entry.At.Offset + part.Bytes.Start.Value, entry.At.Offset + part.Bytes.End.Value)
            select new PartResponse(part.Name, place.Start, place.End, part.Words);
        var span = SpanOf(entry.At.Offset, end);
        var dotsPerUnit = model.DotsPerInch / (entry.Unit == Unit.HundredthInch ? 100.0 : 254.0);
        var bytes = job.Bytes.AsSpan((int)entry.At.Offset..(int)end);
        var success = ReplyShapes.OfSuccess(command) is { } feedback ? $"{(char)feedback}" : "";
        return new(
            kind,
            PlaceJson.Of(entry.At.Offset, job).Offset,
            span.Start,
            span.End,
            entry.Words,
            dotsPerUnit,
            [.. parts],
            Encoding.Latin1.GetString(bytes),
            success
        );
    }

    private SpanResponse SpanOf(long offset, long end)
    {
        var start = offset < job.Bytes.Length ? job.IndexOf(offset) : text.Length;
        return new SpanResponse(start, end > offset ? Math.Max(EndOfByte(end - 1), start) : start);
    }

    // A byte takes one character, one token, or none if a line's end stands for it.
    private int EndOfByte(long offset)
    {
        var index = Math.Min(job.IndexOf(offset), text.Length);
        var rest = text.AsSpan(index);
        if (rest is [] or ['\r' or '\n', ..])
        {
            return index;
        }

        if (job.Spelling is null)
        {
            return index + (Notation.TryReadToken(rest, out _, out var length) ? length : 1);
        }

        var next = offset + 1 < job.Bytes.Length ? job.IndexOf(offset + 1) : text.Length;
        var token = rest[..Math.Clamp(next - index, 1, Math.Min(LongestToken, rest.Length))];
        return index + (token.IndexOfAny(" \r\n") is var blank and > 0 ? blank : token.Length);
    }
}
