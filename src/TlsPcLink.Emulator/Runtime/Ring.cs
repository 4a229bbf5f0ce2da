namespace TlsPcLink.Emulator.Runtime;

/// <summary>The latest items, bounded in number and in weight. Readers on other threads copy what they want, and hold up no one.</summary>
internal sealed class Ring<T>(int mostItems, long mostWeight = long.MaxValue)
{
    private readonly Lock gate = new();
    private (T Item, long Weight)[] slots = [];
    private int first;
    private long weight;

    public int Count { get; private set; }

    /// <summary>How many were ever added.</summary>
    public long Added { get; private set; }

    public T this[int index]
    {
        get
        {
            lock (gate)
            {
                return Slot(index).Item;
            }
        }
    }

    public void Add(T item, long itemWeight = 0)
    {
        lock (gate)
        {
            while (Count > 0 && (Count == mostItems || weight + itemWeight > mostWeight))
            {
                weight -= slots[first].Weight;
                (slots[first], first, Count) = (default, (first + 1) % slots.Length, Count - 1);
            }

            if (Count == slots.Length)
            {
                var larger = new (T, long)[Math.Min(Math.Max(2L * Count, 16), mostItems)];
                for (var i = 0; i < Count; i++)
                {
                    larger[i] = Slot(i);
                }

                (slots, first) = (larger, 0);
            }

            Slot(Count) = (item, itemWeight);
            (Count, Added, weight) = (Count + 1, Added + 1, weight + itemWeight);
        }
    }

    public T? FindLast(Func<T, bool> isWanted)
    {
        lock (gate)
        {
            var index = Count - 1;
            while (index >= 0 && !isWanted(Slot(index).Item))
            {
                index--;
            }

            return index < 0 ? default : Slot(index).Item;
        }
    }

    public T[] ToArray()
    {
        long cursor = 0;
        return Since(ref cursor);
    }

    /// <summary>The newest items among those added since the cursor, oldest first. The cursor moves to the end.</summary>
    public T[] Since(ref long cursor, int most = int.MaxValue)
    {
        lock (gate)
        {
            var items = new T[Math.Min(Math.Min(Added - cursor, Count), most)];
            for (var i = 0; i < items.Length; i++)
            {
                items[i] = Slot(Count - items.Length + i).Item;
            }

            cursor = Added;
            return items;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            (slots, first, Count, weight) = ([], 0, 0, 0);
        }
    }

    private ref (T Item, long Weight) Slot(int index) => ref slots[(first + index) % slots.Length];
}
