using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Printing;
using TlsPcLink.Core.Protocol;
using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>Hands each event to every observer.</summary>
/// <param name="observers">In the order in which they are told.</param>
/// <param name="containsFailures">
/// True for a running printer: an observer that throws is reported once, and stops neither the printer nor the other
/// observers. False for a job that runs on its caller's thread, where the exception belongs to the caller.
/// </param>
internal sealed class Publisher(PrinterObserver[] observers, bool containsFailures) : PrinterObserver
{
    private readonly HashSet<PrinterObserver> failed = [];

    public void Report(Severity severity, Position at, Problem problem) =>
        OnDiagnostic(new Diagnostic(severity, at, problem));

    public override void OnTime(TimeSpan clock) => Publish(clock, static (observer, clock) => observer.OnTime(clock));

    public override void OnHost(int connection, string port) =>
        Publish((connection, port), static (observer, news) => observer.OnHost(news.connection, news.port));

    public override void OnInput(ReadOnlySpan<byte> bytes) =>
        Publish(bytes, static (observer, bytes) => observer.OnInput(bytes));

    public override void OnReset(PrinterState last) =>
        Publish(last, static (observer, state) => observer.OnReset(state));

    public override void OnHangUp(Position end, bool wasReset) =>
        Publish((end, wasReset), static (observer, news) => observer.OnHangUp(news.end, news.wasReset));

    public override void OnPanel(PanelAction action) =>
        Publish(action, static (observer, action) => observer.OnPanel(action));

    public override void OnCommand(Command command, Unit unit) =>
        Publish((command, unit), static (observer, news) => observer.OnCommand(news.command, news.unit));

    public override void OnErrorRun(ErrorRun run) => Publish(run, static (observer, run) => observer.OnErrorRun(run));

    public override void OnReply(Command cause, ReadOnlySpan<byte> bytes) =>
        Publish(new ReplyEvent(cause, bytes), static (observer, reply) => observer.OnReply(reply.Cause, reply.Bytes));

    public override void OnDiagnostic(Diagnostic diagnostic) =>
        Publish(diagnostic, static (observer, diagnostic) => observer.OnDiagnostic(diagnostic));

    public override void OnLabel(PrintedLabel label) =>
        Publish(label, static (observer, label) => observer.OnLabel(label));

    public override void OnStrip(PrintedStrip strip) =>
        Publish(strip, static (observer, strip) => observer.OnStrip(strip));

    public override void OnSliceEnd(bool hasMoreWork) =>
        Publish(hasMoreWork, static (observer, hasMoreWork) => observer.OnSliceEnd(hasMoreWork));

    public override void OnStop(PrinterState last) => Publish(last, static (observer, last) => observer.OnStop(last));

    private void Publish<T>(T news, Action<PrinterObserver, T> deliver)
        where T : allows ref struct
    {
        foreach (var observer in observers)
        {
            try
            {
                deliver(observer, news);
            }
            catch (Exception failure) when (containsFailures)
            {
                if (failed.Add(observer))
                {
                    var effect = "its record may be incomplete, but the printer carries on";
                    Report(Severity.Error, Position.Panel, InternalError.Of(observer.GetType().Name, failure, effect));
                }
            }
        }
    }

    private readonly ref struct ReplyEvent(Command cause, ReadOnlySpan<byte> bytes)
    {
        public Command Cause { get; } = cause;

        public ReadOnlySpan<byte> Bytes { get; } = bytes;
    }
}
