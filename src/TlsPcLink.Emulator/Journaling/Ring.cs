namespace TlsPcLink.Emulator.Journaling;

/// <summary>
/// The latest items, bounded in number and in weight. The printer adds to it, and readers on other threads copy what
/// they want. A reader's cursor counts the items ever added, so it stays valid when old ones go.
/// </summary>
internal sealed class Ring<T>(int mostItems, long mostWeight = long.MaxValue)
{
    private readonly Lock gate = new();
    private (T Item, long Weight)[] slots = [];
    private int first;
    private long weight;

    public int Count { get; private set; }

    /// <summary>How many were ever added.</summary>
    public long Added { get; private set; }

    public T? First
    {
        get
        {
            lock (gate)
            {
                return Count == 0 ? default : Slot(0).Item;
            }
        }
    }

    public T? Last
    {
        get
        {
            lock (gate)
            {
                return Count == 0 ? default : Slot(Count - 1).Item;
            }
        }
    }

    public void Add(T item, long itemWeight = 0)
    {
        lock (gate)
        {
            while (Count > 0 && (Count == mostItems || weight + itemWeight > mostWeight))
            {
                RemoveOldest();
            }

            if (Count == slots.Length)
            {
                Grow();
            }

            Slot(Count) = (item, itemWeight);
            weight += itemWeight;
            Count++;
            Added++;
        }
    }

    /// <summary>
    /// The item that was added when <see cref="Added"/> was <paramref name="cursor"/>, if it is still here.
    /// </summary>
    public bool TryGet(long cursor, out T item)
    {
        lock (gate)
        {
            var index = IndexOf(cursor);
            var isHere = index >= 0 && index < Count;
            item = isHere ? Slot((int)index).Item : default!;
            return isHere;
        }
    }

    /// <summary>Puts another item in the place of one that <see cref="TryGet"/> found.</summary>
    public void Replace(long cursor, T item)
    {
        lock (gate)
        {
            Slot((int)IndexOf(cursor)).Item = item;
        }
    }

    /// <summary>
    /// Takes the oldest item between the cursor and <paramref name="end"/>, and moves the cursor past it.
    /// </summary>
    public bool TryTakeNext(ref long cursor, long end, out T item)
    {
        lock (gate)
        {
            cursor = Math.Max(cursor, Added - Count);
            if (!TryGet(cursor, out item) || cursor >= end)
            {
                return false;
            }

            cursor++;
            return true;
        }
    }

    /// <summary>How many of the items here were added before the cursor.</summary>
    public long CountBefore(long cursor)
    {
        lock (gate)
        {
            return Math.Max(IndexOf(cursor), 0);
        }
    }

    /// <summary>It takes the lock for one item at a time, so the printer never waits for a search.</summary>
    public T? FindLast(Func<T, bool> isWanted)
    {
        for (var cursor = Added - 1; TryGet(cursor, out var item); cursor--)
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

    /// <summary>
    /// The newest items between the cursor and <paramref name="end"/>, oldest first. The cursor moves past them.
    /// </summary>
    public T[] Since(ref long cursor, int most = int.MaxValue, long end = long.MaxValue)
    {
        lock (gate)
        {
            end = Math.Min(end, Added);
            var start = Math.Max(Math.Max(cursor, Added - Count), end - most);
            var items = new T[Math.Max(end - start, 0)];
            for (var i = 0; i < items.Length; i++)
            {
                items[i] = Slot((int)IndexOf(start + i)).Item;
            }

            cursor = end;
            return items;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            slots = [];
            first = 0;
            weight = 0;
            Count = 0;
        }
    }

    private long IndexOf(long cursor) => cursor - (Added - Count);

    private ref (T Item, long Weight) Slot(int index) => ref slots[(first + index) % slots.Length];

    private void RemoveOldest()
    {
        weight -= slots[first].Weight;
        slots[first] = default;
        first = (first + 1) % slots.Length;
        Count--;
    }

    private void Grow()
    {
        var larger = new (T, long)[Math.Min(Math.Max(2L * Count, 16), mostItems)];
        for (var i = 0; i < Count; i++)
        {
            larger[i] = Slot(i);
        }

        slots = larger;
        first = 0;
    }
}
