using TlsPcLink.Core.Printing;
using TlsPcLink.Tooling.Replies;

namespace TlsPcLink.Tooling.Sending;

/// <summary>Sends a job unchanged, and matches what comes back with the job's commands.</summary>
internal static class JobSender
{
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(6);

    public static async Task<List<Reply>> SendAsync(byte[] job, RemotePrinter printer, CancellationToken cancellation)
    {
        // Earlier jobs may have left either switch on, and with real timing an immediate command overtakes a print.
        Forecast[] guesses =
        [
            .. from isReal in (bool[])[false, true]
            from before in (string[])["", "\u0002a", "\u0002a\u0002H", "\u0002H"]
            where job.Contains(Core.Protocol.Octet.Soh) || (!isReal && !before.EndsWith('H'))
            select Guess(job, before, isReal),
        ];
        var patience = Slack + (2 * guesses[0].PrintingTime) + TimeSpan.FromSeconds(job.Length / 960.0);
        var bytes = new List<byte>();
        IEnumerable<List<Reply>> Splits(IEnumerable<Forecast> forecasts) =>
            forecasts.Select(guess => Reply.Split(guess.Answers, [.. bytes]));
        List<Reply>? Fit() =>
            Splits(guesses.Where(guess => guess.Answers.Count <= bytes.Count))
                .FirstOrDefault(replies => replies.TrueForAll(reply => reply.IsWellFormed));
        bool IsEnough(List<byte> got) => Fit() is not null || guesses.All(guess => got.Count >= guess.Bytes.Count);

        await printer.SendAsync(job, patience, cancellation).ConfigureAwait(false);
        await printer.FlushAsync(patience, cancellation).ConfigureAwait(false);
        await printer.CollectAsync(bytes, IsEnough, patience, waitForMore: true, cancellation).ConfigureAwait(false);
        await printer.HangUpAsync(TimeSpan.Zero, patience, cancellation).ConfigureAwait(false);
        await printer.CollectAsync(bytes, _ => true, patience, waitForMore: false, cancellation).ConfigureAwait(false);
        return Fit() ?? Splits(guesses).MinBy(replies => replies.Count(reply => !reply.IsWellFormed))!;
    }

    private static Forecast Guess(byte[] job, string before, bool isReal)
    {
        var forecast = new Forecast(PrinterSetup.Default with { RealTiming = isReal });
        foreach (var bytes in (byte[][])[System.Text.Encoding.ASCII.GetBytes(before), job])
        {
            forecast.Forget();
            forecast.Send(bytes);
            forecast.HangUp();
            while (forecast.WaitForNext()) { }
        }

        return forecast;
    }
}
