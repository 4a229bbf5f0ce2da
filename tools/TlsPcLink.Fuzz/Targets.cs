using System.Text;
using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Jobs;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports.Rfc2217;
using TlsPcLink.Tooling.Jobs;
using TlsPcLink.Tooling.Transcripts;

namespace TlsPcLink.Fuzz;

/// <summary>What is fuzzed. Any exception is a finding, and so is allocating out of proportion to the input.</summary>
internal static class Targets
{
    // A batch may have 9,999 labels, which would look like a hang.
    private const int MaxLabels = 12;
    private const long AllocationAllowance = 48 << 20;
    private const long AllocationPerByte = 8 << 10;

    // A dump's line of * can stand for two million commands, which take about 2 GiB to read and write back.
    private const long RepeatAllowance = 5L << 29;

    private static byte[]? reference;

    public static void Run(string target, byte[] input)
    {
        var allowedMore = target is "job" or "spelling" && HasRepeatLine(input) ? RepeatAllowance : 0;
        var before = GC.GetAllocatedBytesForCurrentThread();
        Action<byte[]> run = target switch
        {
            "printer" => Printer,
            "bmp" => file => Image('B', file),
            "pcx" => file => Image('p', file),
            "u" => file => Image('U', [.. file, Octet.Cr]),
            "job" => Job,
            "spelling" => Spelled,
            "rfc2217" => Rfc2217,
            "transcript" => Transcript,
            "replies" => ReplyTarget.Run,
            _ => throw new ArgumentException($"There is no target '{target}'.", nameof(target)),
        };
        run(input);
        if (target != "transcript")
        {
            RequireBoundedAllocation(before + allowedMore, input.Length);
        }
    }

    /// <summary>
    /// The first byte picks the printer's setup. After any input, a power cycle must leave it printing like a new one.
    /// </summary>
    private static void Printer(byte[] input)
    {
        var choice = input.FirstOrDefault();
        var setup = new PrinterSetup
        {
            RealTiming = (choice & 1) != 0,
            Stock = StockCatalog.Known[(choice & 2) != 0 ? 2 : 0],
            Labels = (choice & 12) == 12 ? 2 : null,
            Faults = choice >= 0xE0 ? [new((Fault)(choice % 10), 1)] : [],
        };
        var journal = new Journal(Retention.Library);
        var engine = new PrintEngine(setup, new NumberingStore(), Drawing.Png, journal);
        Send(engine, journal, input.AsSpan(Math.Min(input.Length, 1)));
        foreach (var entry in journal.Wire.ToArray())
        {
            Require(!entry.ToString().Any(char.IsControl), "a control character reached the log");
        }

        foreach (var printed in journal.Labels.ToArray())
        {
            LabelJob.Write(printed);
        }

        engine.Operate(new PanelAction.LoadMedia(Stock.Default, null));
        foreach (var fault in Enum.GetValues<Fault>())
        {
            engine.Operate(new PanelAction.ClearFault(fault));
        }

        engine.Operate(new PanelAction.PowerCycle());
        journal.ForgetLabels();
        var job = "\u0002L190000600100010AB\r1a0002000500010C\rE"u8;
        Send(engine, journal, job);
        reference ??= PrinterEmulator.RenderBytes(job).Labels[0].Png;
        Require(
            journal.Labels.ToArray() is [var label] && label.Png.SequenceEqual(reference),
            "a power cycle left something behind"
        );
    }

    private static void Image(char format, byte[] file)
    {
        var journal = new Journal(Retention.Library);
        var engine = new PrintEngine(PrinterSetup.Default, new NumberingStore(), Drawing.Png, journal);
        Send(engine, journal, [Octet.Stx, .. "IB"u8, (byte)format, (byte)'I', Octet.Cr, .. file]);
        Send(engine, journal, "\u0002L1Y0000000010003I\rE"u8);
    }

    /// <summary>
    /// The result must not depend on how the bytes are split, and the answers must stay in proportion.
    /// </summary>
    private static void Rfc2217(byte[] input)
    {
        var whole = new Rfc2217Server();
        var split = new Rfc2217Server();
        var data = whole.Receive(input);
        var output = whole.TakeOutput();
        Require(data.SequenceEqual(input.SelectMany(value => split.Receive([value]))), "a split changed the data");
        Require(output.SequenceEqual(split.TakeOutput()), "a split changed the answers");
        Require(output.Length <= 32 + (5 * input.Length), "it answered too much");
        _ = whole.Settings.ToProblem("the port");
    }

    private static void Job(byte[] file)
    {
        try
        {
            var job = JobFile.Read("job", file, raw: false, folder: null);
            job.At(0);
            job.At(job.Bytes.Length / 2);
            job.At(job.Bytes.Length);
            var again = JobFile.FromText(NotationWriter.Write(job.Bytes)).Bytes;
            Require(
                again.AsSpan().StartsWith(job.Bytes) && again.Length <= job.Bytes.Length + 1,
                "the notation did not read back"
            );
        }
        catch (SetupException) { }
    }

    /// <summary>
    /// The input is read as a file, and is also written as a dump, which must give the same bytes back.
    /// </summary>
    private static void Spelled(byte[] file)
    {
        Job(file);
        byte[] job = [Octet.Stx, (byte)'a', .. file.Take(64)];
        static string Text(byte[] row) =>
            string.Concat(row.Select(value => value is >= 0x20 and < 0x7F ? (char)value : '.'));
        var rows = job.Chunk(16)
            .Select((row, number) => $"{number * 16:x8}  {BitConverter.ToString(row).Replace('-', ' ')}  {Text(row)}");
        var dump = Encoding.ASCII.GetBytes(string.Join('\n', rows));
        Require(
            JobFile.Read("dump", dump, raw: false, folder: null).Bytes.SequenceEqual(job),
            "a dump did not read back"
        );
    }

    /// <summary>
    /// Only reading has an allocation limit, because replaying prints as many labels as the transcript asks for.
    /// </summary>
    private static void Transcript(byte[] file)
    {
        try
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var transcript = TranscriptReader.Read("transcript", file);
            RequireBoundedAllocation(before, file.Length);
            var replayer = new Replayer(
                transcript,
                remote: null,
                onRemark: _ => { },
                onDifference: difference => _ = difference.Recorded.Words + difference.Actual.Words
            );
            replayer.RunAsync(null, [], default).GetAwaiter().GetResult();
        }
        catch (SetupException) { }
    }

    private static void Send(PrintEngine engine, Journal journal, ReadOnlySpan<byte> bytes)
    {
        engine.Receive(new Position(1, 0), bytes.ToArray());
        engine.EndInput(new Position(1, bytes.Length));
        while (journal.Labels.Count < MaxLabels && (engine.Run() || engine.Printer.NextDeadline is not null))
        {
            engine.AdvanceTo(engine.Printer.NextDeadline ?? default);
        }
    }

    private static bool HasRepeatLine(byte[] file)
    {
        var text = TextFile.Decode(file);
        return DumpRow.Split(text, 0, text.Length).Any(row => row.IsRepeat);
    }

    private static void RequireBoundedAllocation(long allocatedBefore, int inputLength)
    {
        var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        Require(allocated < AllocationAllowance + (AllocationPerByte * inputLength), "it allocated too much");
    }

    private static void Require(bool condition, string failure)
    {
        if (!condition)
        {
            throw new InvalidOperationException(failure);
        }
    }
}
