namespace TlsPcLink.Rendering.Logos;

/// <summary>A picture as brightnesses from 0 to 255, row by row.</summary>
internal sealed record Greys(int Width, int Height, byte[] Levels)
{
    public byte this[int x, int y] => Levels[(y * Width) + x];
}
