using TlsPcLink.Emulator.Linking;
using TlsPcLink.Emulator.Replies;
using TlsPcLink.Tooling.Sending;

namespace TlsPcLink.Tooling.Tests;

public class JobSenderTests
{
    private const string Label = $"<STX>L{TextAt20}A<CR>E";

    [Theory]
    [InlineData("<STX>a" + Label, "007", "L=0|1=0|E=7")]
    [InlineData(Label, "", "")]
    [InlineData("X<CR><STX>a" + Label, "000C", "X=0|L=0|1=0|E=C")]
    [InlineData(Label, "00C", "L=0|1=0|E=C")]
    [InlineData("<STX>a<STX>G<STX>V<STX>v", "CEV1\r0", "G=C|V=E|v=V1\r0")]
    [InlineData("<STX>n<STX>a<STX>m", "0", "m=0")]
    [InlineData("<STX>n<STX>a<STX>m", "00", "n=0|m=0")]
    [InlineData("<STX>a<STX>WG<STX>T", "MEM 1\rMEM 9FE6\r0C", "W=MEM 1\rMEM 9FE6\r0|T=C")]
    [InlineData("<STX>a<STX>WG<STX>T", "MEM 1234\r0\rMEM 9FE6\r0C", "W=MEM 1234\r0\rMEM 9FE6\r0|T=C")]
    [InlineData("<STX>WG<STX>WG", "MEM A000\rMEM A000\r", "W=MEM A000\r|W=MEM A000\r")]
    [InlineData(
        "<STX>IAUMEM 1234<CR>FFFF<CR><STX>WG<STX>WG",
        "MEM 1234\rMEM 9FEE\rMEM 1234\rMEM 9FEE\r",
        "W=MEM 1234\rMEM 9FEE\r|W=MEM 1234\rMEM 9FEE\r"
    )]
    public void Replies_are_paired_with_their_commands_however_they_arrive(string job, string replies, string pairs) =>
        Assert.All([1, 3, 100], size => Assert.Equal((pairs, null), Match(job, replies, size)));

    [Fact]
    public void A_pair_is_given_as_soon_as_it_is_certain()
    {
        var cable = new ScriptedCable(Bytes("00C"), size: 1);
        var bytesRead = new List<int>();
        Send("<STX>a" + Label, cable, _ => bytesRead.Add(cable.Given));
        Assert.Equal([1, 2, 3], bytesRead);
    }

    [Theory]
    [InlineData("<STX>a" + Label)]
    [InlineData("<STX>P0100" + Label)]
    public void Replies_from_inside_an_open_format_are_not_paired(string job)
    {
        var replies = PrinterEmulator.RenderBytes(Bytes("<STX>a<STX>L" + job)).Replies[1..];
        var (paired, mismatch) = Match(job, replies, size: 1);
        Assert.Equal(("", true), (paired, mismatch!.FitsOpenFormat));
        Assert.Equal(replies, Latin1(mismatch.Rest));
    }

    [Theory]
    [InlineData("")]
    [InlineData("<STX>H<SOH>D")]
    public void A_job_that_is_played_in_pieces_pairs_as_a_short_one_does(string start)
    {
        const int Formats = 4_000;
        var job = start + "<STX>a" + string.Concat(Enumerable.Repeat(Label, Formats));
        var (paired, mismatch) = Match(job, string.Concat(Enumerable.Repeat("00C", Formats)), size: 1_000);
        Assert.Equal((string.Join('|', Enumerable.Repeat("L=0|1=0|E=C", Formats)), null), (paired, mismatch));
    }

    [Theory]
    [InlineData("0C00", "L=0", "1", "C00")]
    [InlineData("00", "L=0|1=0", "E", "")]
    [InlineData("00C0", "L=0|1=0|E=C", null, "0")]
    [InlineData("", "", "<", "")]
    public void Pairing_ends_at_the_first_reply_that_cannot_be_right(
        string replies,
        string pairs,
        string? awaited,
        string rest
    )
    {
        var (paired, mismatch) = Match("<STX>a" + Label, replies, size: 100);
        Assert.Equal(
            (pairs, awaited, rest, false),
            (paired, mismatch!.Awaited?.Spelling[..1], Latin1(mismatch.Rest), mismatch.FitsOpenFormat)
        );
    }

    private static (string Pairs, Mismatch? Mismatch) Match(string job, string replies, int size)
    {
        var pairs = new List<ActualReply>();
        var result = Send(job, new ScriptedCable(Bytes(replies), size), pairs.Add);
        return (Spell(pairs), result.Mismatch);
    }

    private static SendResult Send(string job, ScriptedCable cable, Action<ActualReply> onReply)
    {
        using var link = new Link("scripted", cable, Pairing.ForJob(Bytes(job)));
        link.Connect(cable);
        return new JobSender(link, onReply).SendAsync(Bytes(job)).GetAwaiter().GetResult();
    }

    // Each command by its first letter.
    private static string Spell(List<ActualReply> replies) =>
        string.Join(
            '|',
            replies.Select(reply =>
                $"{Latin1(reply.Expected!.Cause.Text).TrimStart('\u0002')[0]}={Latin1(reply.Bytes)}"
            )
        );

    [Theory]
    [InlineData("<STX>a<STX>H<SOH>B<STX>T", "5", "<STX>T")]
    [InlineData("<STX>H<SOH>B<STX>T", "", "<STX>T")]
    [InlineData("<STX>a<STX>H<SOH>B<STX>T<SOH>B", "5C", null)]
    public void A_print_that_the_job_leaves_paused_is_named(string job, string replies, string? held)
    {
        var result = Send(job, new ScriptedCable(Bytes(replies), size: 100), _ => { });
        Assert.Null(result.Mismatch);
        Assert.Equal(held is null ? null : Bytes(held), result.HeldPrint?.Text);
    }

    /// <summary>It takes the whole job, and then gives these replies, so many bytes at a time.</summary>
    private sealed class ScriptedCable(byte[] replies, int size) : ICable, ILinkClock
    {
        private TimeSpan lastWrite = TimeSpan.MaxValue;

        public TimeSpan Now { get; private set; }

        public int Given { get; private set; }

        public int Room => int.MaxValue;

        public long Unsent => 0;

        public void Write(ReadOnlyMemory<byte> bytes) => lastWrite = Now;

        public byte[] Read()
        {
            var isDue = Now - lastWrite > TimeSpan.FromMilliseconds(5);
            var bytes = isDue ? replies[Given..Math.Min(Given + size, replies.Length)] : [];
            Given += bytes.Length;
            return bytes;
        }

        public Task WaitAsync(TimeSpan timeout, CancellationToken cancellation)
        {
            Now += Given < replies.Length ? TimeSpan.FromMilliseconds(1) : timeout;
            return Task.CompletedTask;
        }

        public void Dispose() { }
    }
}
