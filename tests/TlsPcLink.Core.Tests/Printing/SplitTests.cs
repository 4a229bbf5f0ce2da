using CsCheck;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Core.Tests.Printing;

public class SplitTests
{
    private static readonly Gen<byte[]> Job = Gen.Frequency(
            (1, Gen.Byte.Select(value => new[] { value })),
            (
                9,
                Gen.OneOf(
                        "<STX>",
                        "<SOH>",
                        "<CR>",
                        "<LF>",
                        "<STX>a",
                        "<STX>H",
                        "<STX>L",
                        "<STX>G",
                        "<STX>T",
                        "<STX>F",
                        "<STX>c",
                        "<STX>C",
                        "<STX>m",
                        "<STX>V",
                        "<STX>WG",
                        "<STX>E0002",
                        "<STX>U01",
                        "<STX>IBUS<CR>",
                        "<STX>IAUS<CR>",
                        "<STX>xGS<CR>",
                        Square,
                        "<SOH>A",
                        "<SOH>B",
                        "<SOH>C",
                        "<SOH>D",
                        "<SOH>#",
                        "E",
                        "X",
                        "A9",
                        "00",
                        TextAt20,
                        TextAt20 + "09<CR>",
                        "4c0002001000100Ab<CR>",
                        "1Y0000000000000S<CR>",
                        "+ 07<CR>",
                        "^02<CR>",
                        "R0010<CR>",
                        "FFFF"
                    )
                    .Select(Bytes)
            )
        )
        .Array[0, 50]
        .Select(pieces => pieces.SelectMany(bytes => bytes).ToArray());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void How_bytes_are_split_into_reads_changes_nothing(bool isReal) =>
        Gen.Select(Job, Gen.Int[1, 9])
            .ForAll(3_000, drawn =>
            {
                var (job, size) = drawn;
                var setup = (job.Length % 2 == 0 ? Bench.Continuous : new PrinterSetup { Labels = 3 }) with
                {
                    RealTiming = isReal,
                };
                var whole = new Bench(setup);
                var split = new Bench(setup);
                whole.Send(job);
                job.Chunk(size).ToList().ForEach(part => split.Send(part));
                Assert.Equal(whole.HangUp() + whole.Wait(1000), split.HangUp() + split.Wait(1000));
                Assert.Equal(whole.Outcome, split.Outcome);
            });

    [Fact]
    public void How_time_is_split_into_steps_changes_nothing() => Job.ForAll(500, job =>
        {
            var leap = new Bench(Bench.Real);
            var steps = new Bench(Bench.Real);
            leap.Send(job);
            leap.Wait(25);
            steps.Send(job);
            Enumerable.Repeat(0.125, 200).ToList().ForEach(step => steps.Wait(step));
            Assert.Equal(leap.Outcome, steps.Outcome);
        });
}
