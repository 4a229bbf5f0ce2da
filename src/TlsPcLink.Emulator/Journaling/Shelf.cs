namespace TlsPcLink.Emulator.Journaling;

/// <summary>
/// A list that is bounded in number and in weight, and counts what it omits. The printer adds to it, and readers on
/// other threads copy what they want. A cursor counts the items ever added, so it stays valid when old ones go.
/// </summary>
internal sealed class Shelf<T>(int mostItems, long mostWeight = long.MaxValue)
{
    private readonly Lock gate = new();
    private (T Item, long Weight)[] slots = [];
    private int firstSlot;
    private int held;

    // The cursors of the oldest item held, and of the first one added since the list was cleared.
    private long heldFrom;
    private long clearedAt;

    /// <inheritdoc cref="Retention.KeepsFirst"/>
    public bool KeepsFirst { get; init; }

    /// <inheritdoc cref="Retention.IsEvidence"/>
    public bool IsEvidence { get; init; }

    /// <summary>How many were ever added.</summary>
    public long Added { get; private set; }

    public long Weight { get; private set; }

    public int Count => (int)CountBefore(long.MaxValue);

    /// <summary>How many the list lacks of those added since it was cleared.</summary>
    public long Omitted
    {
        get
        {
            lock (gate)
            {
                return Added - clearedAt - Count;
            }
        }
    }

    public T? First
    {
        get
        {
            lock (gate)
            {
                return TryGet(Start, out var item) ? item : default;
            }
        }
    }

    public T? Last => FindLast(_ => true);

    private long Start => Math.Max(heldFrom, clearedAt);

    private long End => heldFrom + held;

    public void Add(T item, long weight = 0)
    {
        lock (gate)
        {
            var hasOmittedLatest = End < Added;
            Added++;
            if (KeepsFirst && (hasOmittedLatest || !HasRoomFor(weight)))
            {
                return;
            }

            while (!HasRoomFor(weight))
            {
                RemoveOldest();
            }

            if (held == slots.Length)
            {
                Grow();
            }

            Slot(End) = (item, weight);
            Weight += weight;
            held++;
        }
    }

    /// <summary>Puts another item in the place of the one at the cursor, if that is still listed.</summary>
    public void Update(long cursor, Func<T, T> change)
    {
        lock (gate)
        {
            if (TryGet(cursor, out var item))
            {
                Slot(cursor).Item = change(item);
            }
        }
    }

    /// <summary>
    /// Takes the oldest item between the cursor and <paramref name="end"/>, and moves the cursor past it.
    /// </summary>
    public bool TryTakeNext(ref long cursor, long end, out T item)
    {
        lock (gate)
        {
            cursor = Math.Max(cursor, Start);
            if (!TryGet(cursor, out item) || cursor >= end)
            {
                return false;
            }

            cursor++;
            return true;
        }
    }

    /// <summary>How many of the listed items were added before the cursor.</summary>
    public long CountBefore(long cursor)
    {
        lock (gate)
        {
            return Math.Max(Math.Min(cursor, End) - Start, 0);
        }
    }

    /// <summary>It takes the lock for one item at a time, so the printer never waits for a search.</summary>
    public T? FindLast(Func<T, bool> isWanted)
    {
        long cursor;
        lock (gate)
        {
            cursor = End - 1;
        }

        for (; TryGet(cursor, out var item); cursor--)
        {
            if (isWanted(item))
            {
                return item;
            }
        }

        return default;
    }

    public T[] ToArray()
    {
        long cursor = 0;
        return Since(ref cursor);
    }

    /// <summary>All that it holds, with those that a clearing has hidden.</summary>
    public T[] Evidence()
    {
        lock (gate)
        {
            return Copy(heldFrom, End);
        }
    }

    /// <summary>
    /// The newest items between the cursor and <paramref name="end"/>, oldest first. The cursor moves past them.
    /// </summary>
    public T[] Since(ref long cursor, int most = int.MaxValue, long end = long.MaxValue)
    {
        lock (gate)
        {
            end = Math.Min(end, End);
            var items = Copy(Math.Max(Math.Max(cursor, Start), end - most), end);
            cursor = end;
            return items;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            clearedAt = Added;
            if (!IsEvidence)
            {
                slots = [];
                firstSlot = 0;
                held = 0;
                heldFrom = Added;
                Weight = 0;
            }
        }
    }

    private bool HasRoomFor(long weight) => held == 0 || (held < mostItems && Weight + weight <= mostWeight);

    private bool TryGet(long cursor, out T item)
    {
        lock (gate)
        {
            var isListed = cursor >= Start && cursor < End;
            item = isListed ? Slot(cursor).Item : default!;
            return isListed;
        }
    }

    private T[] Copy(long start, long end)
    {
        var items = new T[Math.Max(end - start, 0)];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = Slot(start + i).Item;
        }

        return items;
    }

    private ref (T Item, long Weight) Slot(long cursor) => ref slots[(firstSlot + cursor - heldFrom) % slots.Length];

    private void RemoveOldest()
    {
        Weight -= slots[firstSlot].Weight;
        slots[firstSlot] = default;
        firstSlot = (firstSlot + 1) % slots.Length;
        heldFrom++;
        held--;
    }

    private void Grow()
    {
        var larger = new (T, long)[Math.Min(Math.Max(2L * held, 16), mostItems)];
        for (var i = 0; i < held; i++)
        {
            larger[i] = Slot(heldFrom + i);
        }

        slots = larger;
        firstSlot = 0;
    }
}
