using TlsPcLink.Core;
using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Events;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Engine;

namespace TlsPcLink.Emulator.Runtime.Connections;

/// <summary>
/// Gives the printer to one connection at a time, in the order in which they asked. It belongs to the loop.
/// </summary>
/// <remarks>
/// <code>
/// From              When                                              To
/// Idle              its first byte comes, or it asks at once          Waiting
/// Waiting           nobody has the turn, and it is first in line      Holding
/// Holding           the printer is given its bytes                    Sending
/// Sending           it has finished sending                           Holding
/// Holding, Sending  it is serial, and falls silent                    Idle
/// any but Closed    it is a cable, and is dropped                     Idle
/// any but Closed    it is served, withdraws, hangs up or is dropped   Closed
/// any but Closed    its cable is pulled                               Closed
/// </code>
/// </remarks>
internal sealed class Switchboard(PrintEngine engine, ReplyRouter router)
{
    private readonly List<Connection> queue = [];
    private readonly List<(Connection Connection, bool WasServed)> finished = [];
    private Connection? warnedAbout;
    private Connection? lastSpeaker;

    public string? PortInUse => Owner?.Rules.Name;

    public int ConnectionsWaiting => queue.Count;

    public bool IsHostListening => lastSpeaker is { HasFinishedSending: false, State: not ConnectionState.Closed };

    public TimeSpan? NextDeadline => Times.Earlier(SilenceDeadline, router.NextDeparture);

    /// <summary>When a silent serial host loses its turn, or another silent host is reported for keeping it.</summary>
    private TimeSpan? SilenceDeadline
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

    private Connection? Owner => router.Owner;

    private Printer Printer => engine.Printer;

    private TimeSpan Now => Printer.Clock;

    private TimeSpan SerialTimeout => Printer.Setup.Model.SerialTimeout;

    public void Handle(Message message)
    {
        switch (message)
        {
            case Message.Connect(var connection):
                router.Add(connection);
                if (connection.Rules.AsksAtOnce)
                {
                    AskForTurn(connection);
                }

                break;
            case Message.AskForTurn(var transport) when router.Find(transport) is { } connection:
                AskForTurn(connection);
                break;
            case Message.NoteLoss(var transport, var loss) when router.Find(transport) is { } connection:
                engine.NoteLoss(connection.Next, loss);
                break;
            case Message.Input({ State: ConnectionState.Closed } connection, var bytes):
                engine.Emit(InputDiscarded.Of(connection.ClosedBy, bytes));
                break;
            case Message.Input(var connection, var bytes):
                connection.Input.Enqueue(bytes);
                AskForTurn(connection);
                break;
            case Message.EndOfInput(var connection):
                connection.HasFinishedSending = true;
                if (connection.State == ConnectionState.Idle)
                {
                    Finish(connection, wasServed: true);
                }

                break;
            case Message.Withdraw({ Next.Offset: 0, State: not ConnectionState.Closed } connection):
                Discard(connection, DiscardCause.Refusal);
                Finish(connection, wasServed: false);
                break;
            case Message.PrepareReset:
                PrepareReset();
                break;
            case Message.Disconnect({ State: not ConnectionState.Closed } connection):
                Discard(connection, DiscardCause.Disconnect);
                Finish(connection, wasServed: false);
                break;
        }
    }

    /// <summary>
    /// Drops the hosts that have hung up, with all that they sent and the printer has not been given.
    /// </summary>
    public void DropHungUp() => Drop(connection => connection.Transport.HasHungUp);

    public void DropAll() => Drop(_ => true);

    /// <summary>The printer is being put away, so what still waits for it is lost.</summary>
    public void Stop() => Array.ForEach(router.Connections, connection => Discard(connection, DiscardCause.Stop));

    /// <summary>Before a slice: gives the printer what the host whose turn it is has sent.</summary>
    public void FeedPrinter()
    {
        RefuseToPullRealCable();
        if (Owner is not { } connection)
        {
            return;
        }

        Printer.HostIgnoresCts = connection.Transport.IgnoresCts;
        while (!IsHeldByFlowControl() && connection.Input.TryDequeue(out var bytes))
        {
            if (connection.State == ConnectionState.Holding)
            {
                connection.State = ConnectionState.Sending;
                engine.Emit(new TurnBegan(connection.Id, connection.Rules.Name));
            }

            engine.Receive(connection.Next, bytes);
            connection.Next = connection.Next.Plus(bytes.Length);

            lastSpeaker = connection;
            connection.LastActive = Now;
        }

        if (connection is { HasFinishedSending: true, Input.Count: 0 })
        {
            EndInput(connection);
        }
    }

    /// <summary>
    /// After a slice: ends the turn of a host that is done. True if there is more work because of that.
    /// </summary>
    public bool PassTurnOn()
    {
        router.ReleasePacedBytes();
        ReportLostReplies();
        if (router.TakePulled() is { } pulled)
        {
            Discard(pulled, DiscardCause.CablePulled);
            Finish(pulled, wasServed: true);
            return true;
        }

        if (Owner is not { } connection)
        {
            return false;
        }

        var readAhead = Printer.Mechanism.IsPaused ? connection.Rules.ReadAheadWhileHeld : connection.Rules.ReadAhead;
        connection.Window.SetLimit(connection.Next.Offset - Printer.BytesOnCable + readAhead);
        if (router.WasAnswered(connection) || Printer.OwesReplyTo(connection.Id))
        {
            connection.LastActive = Now;
        }

        if (connection.Input.Count > 0)
        {
            return !IsHeldByFlowControl();
        }

        if (connection.HasFinishedSending && IsServed(connection))
        {
            Finish(connection, wasServed: true);
            return Owner is not null;
        }

        return SilenceDeadline <= Now && HandleSilence(connection);
    }

    /// <summary>
    /// After the snapshot is published: sends the slice's replies, and lets go of the hosts that are done.
    /// </summary>
    public void SendReplies()
    {
        router.Flush();
        foreach (var (connection, wasServed) in finished)
        {
            if (connection.ClosedBy == DiscardCause.CablePulled)
            {
                connection.Cut.SetResult();
            }

            connection.Done.SetResult(wasServed);
        }

        finished.Clear();
    }

    // A reset drops the connections that have hung up, but a hang-up can be seen only after the last byte is read. So
    // every connection may now read on. Dropping the waiting ones early lets in those in the system's backlog.
    private void PrepareReset()
    {
        foreach (var connection in router.Connections)
        {
            connection.Window.Widen(connection.Next.Offset + Limits.TcpReadAheadBytes);
        }

        Drop(connection => connection.Transport.HasHungUp && !connection.HasTurn);
    }

    private void Drop(Func<Connection, bool> isDropped)
    {
        // The owner goes last, so that the turn does not pass to a connection that is about to be dropped.
        foreach (
            var connection in router.Connections.Where(isDropped).OrderBy(connection => connection.HasTurn).ToList()
        )
        {
            Discard(connection, DiscardCause.Reset);
            if (!connection.Rules.IsPermanent || connection.Transport.HasHungUp)
            {
                Finish(connection, wasServed: false);
                connection.Dropped.SetResult();
            }
            else if (connection.HasTurn)
            {
                EndTurn(connection);
            }
            else
            {
                queue.Remove(connection);
                connection.State = ConnectionState.Idle;
            }
        }
    }

    private void Discard(Connection connection, DiscardCause cause)
    {
        connection.ClosedBy = cause;
        while (connection.Input.TryDequeue(out var bytes))
        {
            engine.Emit(InputDiscarded.Of(cause, bytes));
        }
    }

    // The fault is cleared before it can strike, so that no run counts it as tried.
    private void RefuseToPullRealCable()
    {
        var host = Owner ?? (Printer.IsSettled ? null : lastSpeaker);
        if (host is { Rules.CanBeCut: false } && Printer.Hardware.IsRaised(Fault.CablePulled))
        {
            engine.Operate(new PanelAction.ClearFault(Fault.CablePulled));
            var problem = new Problem(
                DiagnosticCodes.CablePulled,
                $"the emulator cannot cut the cable of serial port {host.Rules.Name}, so this fault is cleared untried",
                "pull that cable by hand, or connect by TCP, RFC 2217 or the virtual COM port"
            );
            engine.Report(Severity.Warning, Position.Panel, problem);
        }
    }

    private bool IsHeldByFlowControl() => Printer.HoldsHostBack && Printer.BytesOnCable > 0;

    // A host that can receive nothing need not keep its turn through its batch: the next one may want to cancel it.
    private bool IsServed(Connection connection) =>
        connection.Transport.IsGone
            ? Printer.IsSettled || Printer.BytesOnCable == 0
            : Printer.IsSettled && !router.HasPacedBytesFor(connection);

    private bool HandleSilence(Connection connection)
    {
        if (connection.Rules.IsSerial)
        {
            EndTurn(connection);
            if (connection.HasFinishedSending)
            {
                Finish(connection, wasServed: true);
            }

            return true;
        }

        warnedAbout = connection;
        var problem = new Problem(
            DiagnosticCodes.HostWaiting,
            $"a host on {queue[0].Rules.Name} is waiting, because an idle one on {connection.Rules.Name} has the line",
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

    private void AskForTurn(Connection connection)
    {
        if (connection.State == ConnectionState.Idle)
        {
            connection.LastActive = Now;
            connection.State = ConnectionState.Waiting;
            queue.Add(connection);
            StartNextTurn();
        }
    }

    private void Finish(Connection connection, bool wasServed)
    {
        if (connection.State == ConnectionState.Closed)
        {
            return;
        }

        router.Remove(connection);
        queue.Remove(connection);
        finished.Add((connection, wasServed));
        if (connection.HasTurn)
        {
            EndTurn(connection);
        }

        connection.State = ConnectionState.Closed;
    }

    private void EndTurn(Connection connection)
    {
        EndInput(connection);
        connection.State = ConnectionState.Idle;
        router.Owner = null;
        StartNextTurn();
    }

    private void EndInput(Connection connection)
    {
        if (connection.State == ConnectionState.Sending)
        {
            connection.State = ConnectionState.Holding;
            engine.EndInput(
                connection.Next,
                wasBrokenOff: connection.Transport.IsGone && !connection.Rules.IsPermanent
            );
        }
    }

    private void StartNextTurn()
    {
        if (Owner is null && queue is [var next, ..])
        {
            queue.RemoveAt(0);
            next.LastActive = Now;
            next.State = ConnectionState.Holding;
            router.Owner = next;
        }
    }
}
