using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Linking;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Fuzz;

/// <summary>
/// The link's reading of replies. The input is a byte of choices, the length of a job, the job, and what the printer
/// sends. Whatever that is, the link must end, and must hand on the printer's bytes in order and only once.
/// </summary>
internal static class ReplyTarget
{
    public static void Run(byte[] input)
    {
        if (input is not [var choice, var length, .. var rest] || length > rest.Length)
        {
            return;
        }

        var job = rest[..length];
        var replies = rest[length..];
        var cable = new ScriptedCable(replies, size: 1 + (choice >> 4), isNetwork: (choice & 2) != 0);
        var isForwarding = (choice & 1) != 0;
        var pairing = isForwarding ? Pairing.FromAnyState(PrinterSetup.Default) : Pairing.ForJob(job);
        using var link = new Link("the fuzzer", cable, pairing);
        link.Connect(cable);
        var handedOn = isForwarding ? Forward(link, cable, job) : Send(link, job);

        // A server's greeting is not handed on.
        var isRight = cable.IsNetwork
            ? handedOn.Count <= replies.Length
            : replies.Take(handedOn.Count).SequenceEqual(handedOn);
        if (!isRight)
        {
            throw new InvalidOperationException("the link changed the printer's bytes");
        }
    }

    private static List<byte> Send(Link link, byte[] job)
    {
        var handedOn = new List<byte>();
        try
        {
            new JobSender(link, reply => handedOn.AddRange(reply.Bytes)).SendAsync(job).GetAwaiter().GetResult();
        }
        catch (SetupException) { }

        return handedOn;
    }

    private static List<byte> Forward(Link link, ScriptedCable cable, byte[] job)
    {
        var handedOn = new List<byte>();
        link.Listener = new Listener(happened => handedOn.AddRange((happened as BytesReceived)?.Bytes ?? []));
        link.Send(job);
        while (link.IsConnected)
        {
            link.Step();
            link.Pairing.ExpireOverdue(link.Now, link.Listener);
            cable.WaitAsync(link.NextStepIn, default).GetAwaiter().GetResult();
        }

        return handedOn;
    }

    private sealed class ScriptedCable(byte[] replies, int size, bool isNetwork) : ICable, ILinkClock
    {
        // A job may ask for hours of printing, which would look like a hang.
        private const int MostReads = 300;

        private int reads;
        private int given;

        public TimeSpan Now { get; private set; }

        public int Room => int.MaxValue;

        public long Unsent => 0;

        public bool IsNetwork => isNetwork;

        public void Write(ReadOnlyMemory<byte> bytes) { }

        public byte[]? Read()
        {
            reads++;
            var bytes = reads > 1 ? replies[given..Math.Min(given + size, replies.Length)] : [];
            given += bytes.Length;
            return reads > MostReads ? null : bytes;
        }

        public Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
        {
            Now += given < replies.Length ? TimeSpan.FromMilliseconds(10) : TimeSpan.FromMilliseconds(200);
            return Task.CompletedTask;
        }

        public void Dispose() { }
    }
}
