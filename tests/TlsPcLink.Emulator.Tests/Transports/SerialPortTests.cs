using System.IO.Pipelines;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Pty;
using TlsPcLink.Emulator.Transports.Serial;

namespace TlsPcLink.Emulator.Tests.Transports;

public sealed class SerialPortTests : IDisposable
{
    private readonly Rig rig = new();
    private readonly TempFolder folder = new();

    private string Port => folder["port"];

    public void Dispose()
    {
        rig.Dispose();
        folder.Dispose();
    }

    [FactWith(Programs.Unix)]
    public async Task An_existing_serial_port_is_served_and_reopened_after_it_disappears()
    {
        // The printer holds the slave end, as it would a real port, and the host is at the master.
        var cable = Plug();
        using var serial = new CablePort(Port, rig.Loop);
        await TalkAsync(cable, "<STX>a" + Print("ONE"));
        Assert.Equal(new PortSettings(), cable.Settings);
        File.Delete(Port);
        cable.Dispose();
        await rig.UntilAsync(_ => rig.Codes == "line-lost");

        using var again = Plug();
        await TalkAsync(again, Print("TWO"));
        Assert.Equal("ONE|TWO", rig.Printed);
    }

    [FactWith(Programs.Unix)]
    public async Task It_is_also_reopened_after_an_unplug_with_a_full_buffer_and_unsent_replies()
    {
        var cable = Plug();
        using var serial = new CablePort(Port, rig.Loop);
        await UntilAsync(() => cable.HasHost);

        // The host reads none of the replies, and then fills the buffer of a paused printer.
        var versions = string.Concat(Enumerable.Repeat("<STX>v", 20_000));
        ReadOnlyMemory<byte> rest = Bytes($"{versions}<STX>H<SOH>B<STX>T{new string('\r', 200_000)}");
        await UntilAsync(
            () => rig.Loop.Snapshot.Printer.IsBufferFull,
            meanwhile: () => rest = rest[cable.Write(rest.Span)..]
        );
        File.Delete(Port);
        cable.Dispose();
        await rig.UntilAsync(_ => rig.Codes.Contains("line-lost", StringComparison.Ordinal));

        using var again = Plug();
        await rig.OperateAsync(new PanelAction.SetPause(false));
        await rig.UntilAsync(now => now.IsIdle);
        await TalkAsync(again, "<STX>a" + Print("TWO"));
    }

    [Fact]
    public void A_serial_port_that_is_not_there_is_named() =>
        Assert.Contains(
            Port,
            Assert.Throws<SetupException>(() => new CablePort(Port, rig.Loop)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Windows_names_are_taken_with_their_prefix_and_com0com_gets_its_renaming_command()
    {
        Assert.Equal("COM12", SerialPorts.WithoutDevicePrefix(@"\\.\COM12"));
        var message = SerialPorts.Explain(@"\\.\cncb0", new ArgumentException("bad name"), isWindows: true);
        Assert.EndsWith("setupc change CNCB0 PortName=COM11", message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Replies_wait_while_the_hosts_RTS_is_low_and_the_log_says_so()
    {
        var cable = new FakeCable { Rts = false };
        using var connection = Connect(cable, "<STX>v");
        await rig.UntilAsync(_ => rig.Codes == "replies-held");
        Assert.Equal("", cable.Received);
        cable.Rts = true;
        await UntilAsync(() => cable.Received == VersionLine);
    }

    [Fact]
    public async Task Held_replies_do_not_reach_the_next_host()
    {
        var cable = new FakeCable { Rts = false };
        var connection = new SerialTransport("COM1", cable, rig.Loop);
        var held = connection.SendAsync(Bytes("old"), default);
        cable.Dtr = false;
        await held.AsTask().WaitAsync(Patience);

        cable.Rts = true;
        cable.Dtr = true;
        await connection.SendAsync(Bytes("new"), default);
        Assert.Equal("new", cable.Received);
    }

    [Fact]
    public async Task Nor_do_replies_that_the_system_had_not_sent_yet()
    {
        var cable = new FakeCable { IsSending = true };
        var sending = new SerialTransport("COM1", cable, rig.Loop).SendAsync(Bytes("old"), default);
        cable.Rts = false;
        cable.Dtr = false;
        await sending.AsTask().WaitAsync(Patience);
        Assert.False(cable.IsSending);
    }

    [Fact]
    public async Task A_printer_that_is_off_lowers_its_lines_and_greets_the_host_when_it_is_back()
    {
        var cable = Connect(new FakeCable(), "<STX>a");
        await rig.OperateAsync(new PanelAction.RaiseFault(new(Fault.SwitchedOff, 0)));
        await UntilAsync(() => !cable.IsOn);

        await rig.OperateAsync(new PanelAction.ClearFault(Fault.SwitchedOff));
        await UntilAsync(() => cable.IsOn && cable.Received == VersionLine);
    }

    [Fact]
    public async Task A_real_cable_cannot_be_pulled_so_that_fault_is_refused_and_never_counts_as_struck()
    {
        await rig.OperateAsync(new PanelAction.RaiseFault(new(Fault.CablePulled, 0)));

        var cable = Connect(new FakeCable(), "<STX>a<STX>T");

        await UntilAsync(() => cable.Received == "C");
        Assert.Contains("cannot cut", Assert.Single(rig.Journal.Diagnostics).Message, StringComparison.Ordinal);
        Assert.False(Assert.Single(rig.Journal.Faults).HasStruck);
    }

    private static async Task TalkAsync(PseudoTerminal cable, string job)
    {
        await UntilAsync(() => cable.HasHost);
        cable.Write(Bytes(job));
        var replies = "";
        await UntilAsync(
            () => replies.Length >= 3,
            meanwhile: () => replies += cable.Read(out var bytes) == PtyEvent.Data ? Latin1(bytes) : ""
        );
        Assert.Equal("00C", replies);
    }

    private FakeCable Connect(FakeCable cable, string job)
    {
        _ = cable.FromHost.Writer.WriteAsync(Bytes(job)).AsTask();
        _ = rig.Loop.ServeAsync(new SerialTransport("COM1", cable, rig.Loop));
        return cable;
    }

    private PseudoTerminal Plug()
    {
        var cable = PseudoTerminal.Open();
        File.CreateSymbolicLink(Port, cable.Name);
        return cable;
    }

    private sealed class FakeCable : MemoryStream, ISerialCable
    {
        public Pipe FromHost { get; } = new();

        public bool Rts { get; set; } = true;

        public bool Dtr { get; set; } = true;

        public bool IsSending { get; set; }

        public string Received => Latin1(ToArray());

        public Stream Stream => this;

        public (bool Rts, bool Dtr) HostSignals => (Rts, Dtr);

        public void DiscardUnsent() => IsSending = false;

        public bool IsOn { get; private set; } = true;

        public void SetPower(bool isOn) => IsOn = isOn;

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            FromHost.Reader.AsStream().ReadAsync(buffer, cancellationToken);
    }
}
