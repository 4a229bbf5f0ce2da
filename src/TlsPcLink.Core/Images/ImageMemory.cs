namespace TlsPcLink.Core.Images;

/// <summary>The stored images, oldest first. A deleted image's memory stays used until it is packed.</summary>
internal sealed class ImageMemory(int capacity)
{
    private readonly List<StoredImage> images = [];

    public IReadOnlyList<StoredImage> Images => images;

    public int Capacity { get; } = capacity;

    public int Free { get; private set; } = capacity;

    /// <summary>What <see cref="Pack"/> would free.</summary>
    public int Deleted { get; private set; }

    public StoredImage? Find(ReadOnlySpan<byte> name)
    {
        foreach (var image in images)
        {
            if (name.SequenceEqual(image.Name))
            {
                return image;
            }
        }

        return null;
    }

    public void Add(StoredImage image)
    {
        images.Add(image);
        Free -= image.MemoryUsed;
    }

    public void Delete(StoredImage image)
    {
        images.Remove(image);
        Deleted += image.MemoryUsed;
    }

    public void Pack() => (Free, Deleted) = (Free + Deleted, 0);

    public void Clear()
    {
        images.Clear();
        (Free, Deleted) = (Capacity, 0);
    }
}
