using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Tooling.Tests.Linking;

/// <summary>Forwarding over a slow cable: who gets which reply, and what the emulator claims of the labels.</summary>
public class RelayTests
{
    [Theory]
    [InlineData(0.5, "<STX>a")]
    [InlineData(0.05, "<STX>a")]
    [InlineData(0.5, "")]
    [InlineData(0.05, "")]
    public void A_host_never_gets_the_reply_of_the_host_before(double inchesPerSecond, string feedbackOn)
    {
        // With no <STX>a from the host, an earlier program has left feedback on.
        var cable = CableTo(inchesPerSecond, earlier: feedbackOn == "" ? "<STX>a" : "");
        using var forwarding = new FakeForwarding(cable);
        forwarding.Connect(feedbackOn + Print("A")).IsGone = true;
        forwarding.Run(seconds: 1);

        var next = forwarding.Connect("<STX>v");
        forwarding.RunUntil(() => next.IsServed);

        Assert.Equal(VersionLine + "0", next.Replies);
    }

    [Fact]
    public void A_job_waits_while_a_serial_server_is_slow_to_refuse_again()
    {
        var cable = new FakeCable { IsNetwork = true };
        foreach (var refusal in new[] { 0.01, 1.5 })
        {
            cable.At(refusal, () => cable.SendUnasked("Port already in use<CR><LF>"));
            cable.At(refusal + 0.05, cable.Unplug);
            cable.At(refusal + 0.5, cable.Plug);
        }

        using var forwarding = new FakeForwarding(cable);
        var host = forwarding.Connect($"<STX>a{Print("A")}");
        forwarding.RunUntil(() => host.IsServed);

        Assert.Equal(("00C", "A"), (host.Replies, Assert.Single(cable.Printed)));
    }

    [Fact]
    public void In_seeded_schedules_each_reply_goes_only_to_the_host_that_asked()
    {
        // Each job, with its replies when feedback is on and when it is off.
        (string Job, string WithFeedback, string Without)[] jobs =
        [
            (Print("A"), "00C", ""),
            (Print("1", 2), "00000C", ""),
            ("<STX>v", VersionLine + "0", VersionLine),
            ("<STX>WG", "MEM A000\r0", "MEM A000\r"),
            ("<STX>c", "J", ""),
            ("<STX>b+09", "2", ""),
            ("<STX>n<STX>n", "00", ""),
        ];

        // 341 has two late prints in a row. In 1423, two states of the printer explain the replies.
        foreach (var seed in Enumerable.Range(1, 200).Concat([341, 1423]))
        {
            var random = new Random(seed);
            var isFeedbackOn = random.Next(2) == 0;
            var speed = random.GetItems([2, 0.5, 0.1], 1)[0];
            var cable = CableTo(speed, isFeedbackOn ? "<STX>a" : "");
            using var forwarding = new FakeForwarding(cable);
            var hosts = new List<(FakeForwarding.Host Host, string Expected)>();
            var story = $"Seed {seed}, {speed} in/s, feedback {isFeedbackOn}:";
            foreach (var (job, withFeedback, without) in random.GetItems(jobs, 5))
            {
                var change = random.GetItems(["", "", "<STX>a", "<STX>A"], 1)[0];
                isFeedbackOn = change == "" ? isFeedbackOn : change == "<STX>a";
                var host = forwarding.Connect(change + job);
                host.IsGone = random.Next(3) == 0;
                hosts.Add((host, isFeedbackOn ? withFeedback : without));
                story += $" {cable.Now.TotalSeconds:0.0} {change}{job}{(host.IsGone ? " gone" : "")};";
                forwarding.Run(random.GetItems([0.01, 0.3, 2, 10], 1)[0]);
            }

            forwarding.Run(seconds: 200);

            var expected = string.Join('|', hosts.Select(one => one.Host.IsGone ? "" : one.Expected));
            var actual = string.Join('|', hosts.Select(one => one.Host.Replies));
            Assert.True(expected == actual, $"{story}\nExpected: {expected}\nActual: {actual}");
            Assert.All(hosts, one => Assert.True(one.Host.IsServed, story));
        }
    }

    [Fact]
    public void A_logo_that_comes_in_pieces_over_a_slow_cable_is_followed()
    {
        var cable = new FakeCable();
        using var forwarding = new FakeForwarding(cable);
        var rows = string.Concat(Enumerable.Repeat("8020" + new string('F', 64), 206));

        var host = forwarding.Connect([
            "<STX>a<STX>IAULOGO<CR>",
            .. rows.Chunk(4096).Select(piece => new string(piece)),
            "FFFF<CR><STX>L1Y0000000000000LOGO<CR>E",
        ]);
        forwarding.RunToEnd();

        Assert.Equal(("000C", "", 1L), (host.Replies, forwarding.Codes, forwarding.Journal.Labels.Added));
    }

    [Fact]
    public void A_label_whose_reply_comes_late_is_uncertain_only_until_then()
    {
        var cable = CableTo(inchesPerSecond: 0.05);
        using var forwarding = new FakeForwarding(cable);
        var host = forwarding.Connect("<STX>a" + Print("A"));

        forwarding.Run(seconds: 20);
        Assert.Equal("1-1", forwarding.Uncertain);

        forwarding.RunUntil(() => host.IsServed);
        Assert.Equal(("00C", ""), (host.Replies, forwarding.Uncertain));
    }

    [Theory]
    [InlineData("", "2-2")]
    [InlineData("<STX>m", "")]
    [InlineData("<STX>n", "")]
    public void After_an_unplug_a_label_that_rests_on_earlier_settings_is_uncertain(string sentAgain, string uncertain)
    {
        var cable = new FakeCable();
        using var forwarding = new FakeForwarding(cable);
        forwarding.Connect("<STX>a<STX>m" + Print("A"));
        forwarding.RunToEnd();
        cable.Unplug();
        cable.Printer.Operate(new PanelAction.PowerCycle());
        forwarding.Run(seconds: 1);
        cable.Plug();

        var host = forwarding.Connect($"<STX>a{sentAgain}{Print("B")}");
        forwarding.RunToEnd();

        Assert.EndsWith("00C", host.Replies, StringComparison.Ordinal);
        Assert.Equal(uncertain, forwarding.Uncertain);
    }

    [Fact]
    public void A_silent_printer_and_a_host_that_has_gone_do_not_lock_the_next_host_out()
    {
        var cable = new FakeCable(new PrinterSetup { Faults = [PlannedFault.Parse("reply-lost")] });
        using var forwarding = new FakeForwarding(cable);
        forwarding.Connect("<STX>a" + Print("A")).IsGone = true;
        forwarding.Run(seconds: 0.2);

        var next = forwarding.Connect("<STX>v");
        forwarding.RunUntil(() => next.IsServed);

        // The label takes 3 s.
        Assert.Equal(VersionLine + "0", next.Replies);
        Assert.InRange(cable.Now.TotalSeconds, 2.9, 3.5);
    }

    [Fact]
    public void The_labels_left_are_known_only_while_the_printers_own_count_holds()
    {
        using var forwarding = new FakeForwarding(new FakeCable(new PrinterSetup { Labels = 77 }));
        Assert.Null(forwarding.Journal.ToldRollCount);

        forwarding.Connect("<STX>a<STX>V");
        forwarding.RunToEnd();
        Assert.Equal(77, forwarding.Journal.ToldRollCount);

        forwarding.Connect(Print("A"));
        forwarding.RunToEnd();
        Assert.Null(forwarding.Journal.ToldRollCount);
    }

    private static FakeCable CableTo(double inchesPerSecond, string earlier = "")
    {
        var cable = new FakeCable(new PrinterSetup { Model = new PrinterModel { InchesPerSecond = inchesPerSecond } });
        cable.Printer.Send(Bytes(earlier));
        cable.Settle();
        return cable;
    }
}
