using TlsPcLink.Emulator.Runtime.Connections;

namespace TlsPcLink.Emulator.Runtime.Forwarding;

/// <summary>One connection of a host that is passed through.</summary>
internal sealed record Guest(int Number, ITransport Transport, CancellationToken Left);

/// <summary>Who may send to the real printer, and who gets its replies. Any thread may use it.</summary>
internal sealed class Turns
{
    private readonly Lock gate = new();
    private readonly List<Guest> guests = [];
    private readonly List<Guest> queue = [];
    private int lastNumber;

    public Guest? Owner { get; private set; }

    public int Waiting
    {
        get
        {
            lock (gate)
            {
                return queue.Count;
            }
        }
    }

    /// <summary>With nobody's turn, everyone is on the cable, as for the version line after a restart.</summary>
    public Guest[] Listeners
    {
        get
        {
            lock (gate)
            {
                return Owner is null ? [.. guests] : [Owner];
            }
        }
    }

    public Guest Add(ITransport transport, CancellationToken left)
    {
        lock (gate)
        {
            lastNumber++;
            transport.NoteNumber(lastNumber);
            guests.Add(new Guest(lastNumber, transport, left));
            return guests[^1];
        }
    }

    public void Ask(ITransport transport)
    {
        lock (gate)
        {
            if (
                guests.Find(guest => guest.Transport == transport) is { } guest
                && guest != Owner
                && !queue.Contains(guest)
            )
            {
                queue.Add(guest);
            }
        }
    }

    /// <summary>A serial host never hangs up, so it loses its turn once <paramref name="isSilent"/>.</summary>
    public bool TryTake(Guest guest, Func<bool> isSilent)
    {
        lock (gate)
        {
            Ask(guest.Transport);
            var isFree = Owner is null || (Owner != guest && Owner.Transport.Rules.IsSerial && isSilent());
            if (isFree && queue[0] == guest)
            {
                queue.RemoveAt(0);
                Owner = guest;
            }

            return Owner == guest;
        }
    }

    public void Remove(Guest guest)
    {
        lock (gate)
        {
            guests.Remove(guest);
            queue.Remove(guest);
            Owner = Owner == guest ? null : Owner;
        }
    }
}
