using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>
/// Gives the printer to one host at a time, in the order that they asked, and routes each reply to the host that caused it.
/// </summary>
internal sealed class Switchboard(TimeSpan serialTimeout) : PrinterObserver
{
    private readonly List<Host> connected = [];
    private readonly List<(Host Host, TimeSpan Since)> queue = [];
    private int lastId;
    private Host? warnedOfWait;

    public PrintEngine Engine { get; set; } = null!;

    public Host? Owner { get; private set; }

    public bool IsFree => Owner is null && queue.Count == 0;

    /// <summary>When <see cref="PassLineOn"/> next has something to do.</summary>
    public TimeSpan? NextDeadline => Owner is { Link.IsSerial: true } ? Owner.LastActive + serialTimeout : WarnOfWaitAt;

    private TimeSpan Now => Engine.Printer.Clock;

    private TimeSpan? WarnOfWaitAt =>
        queue is [var first, ..] && warnedOfWait != Owner && Owner is { Link.IsSerial: false }
            ? (first.Since > Owner.LastActive ? first.Since : Owner.LastActive) + serialTimeout
            : null;

    public Host Connect(HostLink link, CancellationToken cancellation)
    {
        connected.Add(new Host(++lastId, link, cancellation));
        return connected[^1];
    }

    /// <summary>True if the host has the line now. If not, it is in the queue.</summary>
    public bool Request(Host host)
    {
        if (Owner != host && !queue.Exists(waiting => waiting.Host == host))
        {
            queue.Add((host, Now));
            GiveToNext();
        }

        return Owner == host;
    }

    /// <summary>False if the host must first wait for its turn.</summary>
    public bool TryReceive(Host host, ReadOnlySpan<byte> bytes)
    {
        if (!Request(host))
        {
            return false;
        }

        Engine.Receive(host.Next, bytes);
        (host.Next, host.HasSpoken, host.LastActive) = (host.Next.Plus(bytes.Length), true, Now);
        return true;
    }

    public void EndInput(Host host)
    {
        if (host.HasSpoken)
        {
            host.HasSpoken = false;
            Engine.EndInput(host.Next);
        }
    }

    public void Disconnect(Host host)
    {
        connected.Remove(host);
        queue.RemoveAll(waiting => waiting.Host == host);
        if (Owner == host)
        {
            Release();
        }
    }

    /// <summary>Takes the line from a serial host that has gone quiet. True if the printer now has something to do.</summary>
    public bool PassLineOn()
    {
        if (Owner is not null && Engine.Printer.OwesReplyTo(Owner.Next.Host))
        {
            Owner.LastActive = Now;
        }

        if (!(NextDeadline <= Now))
        {
            return false;
        }

        if (Owner!.Link.IsSerial)
        {
            Release();
            return true;
        }

        warnedOfWait = Owner;
        Engine.Report(
            Severity.Warning,
            Position.Panel,
            new(
                DiagnosticCodes.HostWaiting,
                $"a host on {queue[0].Host.Link.Name} is waiting, because an idle one on {Owner.Link.Name} has the line",
                "close each connection when its job is done"
            )
        );
        return false;
    }

    public void SendReplies()
    {
        foreach (var host in connected)
        {
            host.Outbox.Flush();
        }
    }

    public override void OnReply(Command cause, ReadOnlySpan<byte> bytes)
    {
        foreach (var host in connected)
        {
            // After a power cycle the version line goes to whoever is on the cable.
            if (cause.Verb == Verb.Panel ? host == Owner || host.Link.IsSerial : host.Next.Host == cause.Start.Host)
            {
                Deliver(host, cause, bytes);
            }
        }
    }

    private void Deliver(Host host, Command cause, ReadOnlySpan<byte> bytes)
    {
        var hadOverflowed = host.Outbox.HasOverflowed;
        host.Outbox.Add(bytes);
        host.LastActive = Now;
        if (host.Outbox.HasOverflowed && !hadOverflowed)
        {
            Engine.Report(
                Severity.Warning,
                cause.Start,
                new(
                    DiagnosticCodes.RepliesDropped,
                    "the host has left over 1 MiB of replies unread, so further ones are lost",
                    "read the replies, or turn feedback off with <STX>A"
                )
            );
        }
    }

    private void Release()
    {
        EndInput(Owner!);
        Owner = null;
        GiveToNext();
    }

    private void GiveToNext()
    {
        if (Owner is null && queue.Count > 0)
        {
            Owner = queue[0].Host;
            Owner.LastActive = Now;
            queue.RemoveAt(0);
        }
    }
}
