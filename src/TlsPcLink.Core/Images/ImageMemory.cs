using System.Collections.Immutable;

namespace TlsPcLink.Core.Images;

/// <summary>The stored images, oldest first. A deleted image's memory stays used until it is packed.</summary>
internal sealed class ImageMemory(int capacity)
{
    public ImmutableArray<StoredImage> Images { get; private set; } = [];

    public int Capacity { get; } = capacity;

    public int Free { get; private set; } = capacity;

    /// <summary>What <see cref="Pack"/> would free.</summary>
    public int Deleted { get; private set; }

    public StoredImage? Find(ReadOnlySpan<byte> name)
    {
        foreach (var image in Images)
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
        Images = Images.Add(image);
        Free -= image.MemoryUsed;
    }

    public void Delete(StoredImage image)
    {
        Images = Images.Remove(image);
        Deleted += image.MemoryUsed;
    }

    public void Pack()
    {
        Free += Deleted;
        Deleted = 0;
    }

    public void Clear()
    {
        Images = [];
        Free = Capacity;
        Deleted = 0;
    }

    public void TakeOver(ImageMemory other)
    {
        Images = other.Images;
        Free = other.Free;
        Deleted = other.Deleted;
    }
}
