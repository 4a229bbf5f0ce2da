using System.Net;
using Microsoft.Extensions.Time.Testing;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Loop;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Emulator.Transports;
using TlsPcLink.Emulator.Transports.Tcp;

namespace TlsPcLink.Tests.Support;

/// <summary>A running printer with a TCP port and a clock that moves only when told, open to a look inside.</summary>
internal sealed class Rig : IDisposable
{
    private readonly TcpPort tcp;

    public Rig(PrinterSetup? setup = null, params IEventSink[] sinks)
        : this(setup ?? PrinterSetup.Default, new NumberingStore(), standsStillForWork: false, sinks) { }

    public Rig(PrinterSetup setup, ILabelStore store, bool standsStillForWork, params IEventSink[] sinks)
    {
        Loop = new PrinterLoop(setup, store, new PrinterClock(Time, standsStillForWork), Journal, sinks);
        tcp = new TcpPort(ListenAddress.Localhost(0, "--tcp"), TcpProtocol.Plain, Loop);
    }

    public FakeTimeProvider Time { get; } = new();

    public Journal Journal { get; } = new Journal(Retention.Library);

    public PrinterLoop Loop { get; }

    public IPEndPoint Tcp => tcp.EndPoints[0];

    public string Printed => Journal.Labels.ToArray().Texts();

    public string Codes => string.Join(' ', Journal.Diagnostics.Select(found => found.Code));

    public Task UntilAsync(Func<Snapshot, bool> condition) => Loop.UntilAsync(condition, default).WaitAsync(Patience);

    public Task OperateAsync(PanelAction action) => Loop.RequestAsync(action).WaitAsync(Patience);

    public async Task DrainAsync(params IPort[] others)
    {
        foreach (var line in others.Prepend(tcp))
        {
            await line.DrainAsync(default).WaitAsync(Patience);
        }

        await Loop.RequestAsync(null);
        await UntilAsync(now => now.IsIdle);
    }

    public void Wait(double seconds) => Time.Advance(TimeSpan.FromSeconds(seconds));

    public void Dispose()
    {
        Loop.Dispose();
        tcp.Dispose();
    }
}

internal sealed class OnEachLabel : IEventSink
{
    public Action<PrintedLabel>? Act { get; set; }

    public void Emit(PrinterEvent happened)
    {
        if (happened is LabelPrinted(var label))
        {
            Act?.Invoke(label);
        }
    }
}

internal static class LabelTexts
{
    public static string Texts(this IEnumerable<PrintedLabel> labels) =>
        string.Join('|', labels.Select(label => string.Join(',', label.Fields.Select(field => field.Data))));
}
