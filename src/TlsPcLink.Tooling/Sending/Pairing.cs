using TlsPcLink.Core;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>
/// Walks through a job and a printer's bytes side by side. The job is played only as far as the next answer, so a long
/// one takes no more memory than a short one.
/// </summary>
internal sealed class Pairing
{
    // More than the printer takes in one step.
    private const int ChunkBytes = 64 << 10;

    private readonly Forecast forecast = new(PrinterModel.Default);
    private readonly Queue<Answer> due = new();
    private readonly VirtualPrinter printer;
    private readonly int lastListAt;
    private ReadOnlyMemory<byte> unsent;
    private bool isPlayedOut;

    /// <summary>An earlier host has sent <paramref name="earlier"/>, and left the printer in that state.</summary>
    public Pairing(byte[] job, byte[] earlier, bool realTiming)
    {
        printer = new VirtualPrinter(
            PrinterSetup.Default with
            {
                RealTiming = realTiming,
            },
            outputFolder: null,
            forecast
        );
        printer.Send(earlier);
        printer.HangUp();
        while (printer.Step()) { }

        forecast.Forget();
        unsent = job;
        lastListAt = job.AsSpan().LastIndexOf("\u0002WG"u8);
    }

    /// <summary>How many replies are paired.</summary>
    public int Count { get; private set; }

    public int BytesPaired { get; private set; }

    /// <summary>Bytes have come that cannot answer <see cref="Awaited"/>.</summary>
    public bool IsRuledOut { get; private set; }

    /// <summary>How long a real printer would move its media up to the awaited answer, or a little beyond.</summary>
    public TimeSpan PrintingTime => forecast.PrintingTime;

    /// <summary>The answer that is due next. Null if all have come.</summary>
    public Answer? Awaited
    {
        get
        {
            while (due.Count == 0 && !isPlayedOut)
            {
                PlayOn();
            }

            return due.TryPeek(out var next) ? next : null;
        }
    }

    /// <summary>The print that the job leaves paused. It is known once no answer is awaited.</summary>
    public Command? HeldPrint => Awaited is null ? printer.Working : null;

    /// <summary>Pairs the next reply. Null if it has not all come, or does not fit.</summary>
    /// <param name="received">All that the printer has sent.</param>
    /// <param name="isQuiet">Nothing has come for a moment, so a list of images that could end here does.</param>
    public Reply? TryTakeNext(ReadOnlySpan<byte> received, bool isQuiet)
    {
        if (IsRuledOut || BytesPaired == received.Length)
        {
            return null;
        }

        if (Awaited is not { } answer)
        {
            IsRuledOut = true;
            return null;
        }

        var reply = Reply.Read(answer, received[BytesPaired..], isListLater: lastListAt > answer.Cause.Start.Offset);
        if (reply.CouldGoOn && !isQuiet)
        {
            return null;
        }

        IsRuledOut = reply.IsComplete ? !reply.IsPossible : !reply.HasPossibleFeedback;
        if (IsRuledOut || !reply.IsComplete)
        {
            return null;
        }

        due.Dequeue();
        Count++;
        BytesPaired += reply.Bytes.Length;
        return reply;
    }

    private void PlayOn()
    {
        // The cable never runs empty, so the timing is that of one write.
        while (!unsent.IsEmpty && printer.BytesOnCable < ChunkBytes)
        {
            var length = Math.Min(ChunkBytes, unsent.Length);
            printer.Send(unsent[..length]);
            unsent = unsent[length..];
            if (unsent.IsEmpty)
            {
                printer.HangUp();
            }
        }

        isPlayedOut = !printer.Step();
        var complete = isPlayedOut ? forecast.Answers.Count : Math.Max(forecast.Answers.Count - 1, 0);
        forecast.Answers[..complete].ForEach(due.Enqueue);
        forecast.Answers.RemoveRange(0, complete);
    }
}
