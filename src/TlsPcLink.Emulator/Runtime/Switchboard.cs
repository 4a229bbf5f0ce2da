using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Printing;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>
/// Gives the printer to one host at a time, in the order in which they asked. It belongs to the loop.
/// </summary>
internal sealed class Switchboard(PrintEngine engine, ReplyRouter router)
{
    private readonly List<Host> queue = [];
    private readonly List<(Host Host, bool WasServed)> finished = [];
    private Host? warnedAbout;
    private Host? lastSpeaker;

    public string? LineInUse => Owner?.Rules.Name;

    public int HostsWaiting => queue.Count;

    public bool IsHostListening => lastSpeaker is { HasFinishedSending: false } && router.Has(lastSpeaker);

    /// <summary>When a silent serial host loses its turn, or another silent host is reported for keeping it.</summary>
    public TimeSpan? NextDeadline
    {
        get
        {
            if (Owner is { Rules.IsSerial: true })
            {
                return Owner.LastActive + SerialTimeout;
            }

            if (Owner is null || Owner == warnedAbout || queue is not [var next, ..])
            {
                return null;
            }

            return (next.LastActive > Owner.LastActive ? next.LastActive : Owner.LastActive) + SerialTimeout;
        }
    }

    private Host? Owner => router.Owner;

    private Printer Printer => engine.Printer;

    private TimeSpan Now => Printer.Clock;

    private TimeSpan SerialTimeout => Printer.Setup.Model.SerialTimeout;

    public void Handle(Message message)
    {
        switch (message)
        {
            case Message.Connect(var host):
                router.Add(host);
                if (host.Rules.AsksAtOnce)
                {
                    AskForTurn(host);
                }

                break;
            case Message.AskForTurn(var connection) when router.Find(connection) is { } host:
                AskForTurn(host);
                break;
            case Message.NoteLoss(var connection, var loss) when router.Find(connection) is { } host:
                engine.NoteLoss(host.Next, loss);
                break;
            case Message.Input(var host, var bytes) when router.Has(host):
                host.Input.Enqueue(bytes);
                AskForTurn(host);
                break;
            case Message.EndOfInput(var host):
                host.HasFinishedSending = true;
                if (host != Owner && !queue.Contains(host))
                {
                    Finish(host, wasServed: true);
                }

                break;
            case Message.Withdraw(var host) when host.Next.Offset == 0:
                Finish(host, wasServed: false);
                break;
            case Message.PrepareReset:
                PrepareReset();
                break;
            case Message.Disconnect(var host):
                Finish(host, wasServed: false);
                break;
        }
    }

    /// <summary>
    /// Drops the hosts that have hung up, with all that they sent and the printer has not been given.
    /// </summary>
    public void DropGoneHosts() => Drop(host => host.Connection.HasHungUp);

    public void DropAllHosts() => Drop(_ => true);

    /// <summary>Before a slice: gives the printer what the host whose turn it is has sent.</summary>
    public void FeedPrinter()
    {
        if (Owner is not { } host)
        {
            return;
        }

        while (!IsHeldByFlowControl() && host.Input.TryDequeue(out var bytes))
        {
            if (!host.HasSpoken)
            {
                engine.NoteHost(host.Next.Host, host.Rules.Name);
            }

            engine.Receive(host.Next, bytes);
            host.Next = host.Next.Plus(bytes.Length);
            host.HasSpoken = true;
            lastSpeaker = host;
            host.LastActive = Now;
        }

        if (host is { HasFinishedSending: true, Input.Count: 0 })
        {
            EndInput(host);
        }
    }

    /// <summary>
    /// After a slice: ends the turn of a host that is done. True if there is more work because of that.
    /// </summary>
    public bool PassLineOn()
    {
        ReportLostReplies();
        if (Owner is not { } host)
        {
            return false;
        }

        var readAhead = Printer.Mechanism.IsPaused ? host.Rules.ReadAheadWhileHeld : host.Rules.ReadAhead;
        host.Window.SetLimit(host.Next.Offset - Printer.BytesOnCable + readAhead);
        if (router.WasAnswered(host) || Printer.OwesReplyTo(host.Next.Host))
        {
            host.LastActive = Now;
        }

        if (host.Input.Count > 0)
        {
            return !IsHeldByFlowControl();
        }

        if (host.HasFinishedSending && IsServed(host))
        {
            Finish(host, wasServed: true);
            return Owner is not null;
        }

        return NextDeadline <= Now && HandleSilence(host);
    }

    /// <summary>
    /// After the snapshot is published: sends the slice's replies, and lets go of the hosts that are done.
    /// </summary>
    public void AnswerHosts()
    {
        router.Flush();
        foreach (var (host, wasServed) in finished)
        {
            host.Done.SetResult(wasServed);
        }

        finished.Clear();
    }

    // A hang-up shows only behind a host's last byte, so hosts that are held back are read on. Those that are dropped
    // make room for the ones that wait in the system's backlog.
    private void PrepareReset()
    {
        foreach (var host in router.Hosts)
        {
            host.Window.Widen(host.Next.Offset + Limits.TcpReadAheadBytes);
        }

        Drop(host => host.Connection.HasHungUp && host != Owner);
    }

    private void Drop(Func<Host, bool> isDropped)
    {
        // The owner goes last, so that the line does not pass to a host that is about to be dropped.
        foreach (var host in router.Hosts.Where(isDropped).OrderBy(host => host == Owner).ToList())
        {
            host.Input.Clear();
            if (!host.Rules.IsPermanent || host.Connection.HasHungUp)
            {
                Finish(host, wasServed: false);
                host.Dropped.SetResult();
            }
            else if (host == Owner)
            {
                EndTurn(host);
            }
            else
            {
                queue.Remove(host);
            }
        }
    }

    private bool IsHeldByFlowControl() => Printer.IsBufferFull && Printer.BytesOnCable > 0;

    // A host that can receive nothing need not keep the line through its batch: the next one may want to cancel it.
    private bool IsServed(Host host) => Printer.IsSettled || (host.Connection.IsGone && Printer.BytesOnCable == 0);

    private bool HandleSilence(Host host)
    {
        if (host.Rules.IsSerial)
        {
            EndTurn(host);
            if (host.HasFinishedSending)
            {
                Finish(host, wasServed: true);
            }

            return true;
        }

        warnedAbout = host;
        var problem = new Problem(
            DiagnosticCodes.HostWaiting,
            $"a host on {queue[0].Rules.Name} is waiting, because an idle one on {host.Rules.Name} has the line",
            "close each connection when its job is done"
        );
        engine.Report(Severity.Warning, Position.Panel, problem);
        return true;
    }

    private void ReportLostReplies()
    {
        while (router.TryTakeOverflow(out var command))
        {
            var problem = new Problem(
                DiagnosticCodes.RepliesDropped,
                $"the host has left over {Limits.UnreadReplyBytes >> 20} MiB of replies unread, "
                    + "so further ones are lost",
                "read the replies, or turn feedback off with <STX>A"
            );
            engine.Report(Severity.Warning, command, problem);
        }
    }

    private void AskForTurn(Host host)
    {
        if (host != Owner && !queue.Contains(host))
        {
            host.LastActive = Now;
            queue.Add(host);
            StartNextTurn();
        }
    }

    private void Finish(Host host, bool wasServed)
    {
        if (!router.Has(host))
        {
            return;
        }

        router.Remove(host);
        queue.Remove(host);
        finished.Add((host, wasServed));
        if (host == Owner)
        {
            EndTurn(host);
        }
    }

    private void EndTurn(Host host)
    {
        EndInput(host);
        router.Owner = null;
        StartNextTurn();
    }

    private void EndInput(Host host)
    {
        if (host.HasSpoken)
        {
            host.HasSpoken = false;
            engine.EndInput(host.Next, wasReset: host.Connection.IsGone && !host.Rules.IsPermanent);
        }
    }

    private void StartNextTurn()
    {
        if (Owner is null && queue is [var next, ..])
        {
            queue.RemoveAt(0);
            next.LastActive = Now;
            router.Owner = next;
        }
    }
}
