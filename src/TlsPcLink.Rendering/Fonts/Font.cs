using System.Collections.Concurrent;
using TlsPcLink.Core;

namespace TlsPcLink.Rendering.Fonts;

/// <summary>One size of the font. Each glyph is made once in a process, so all printers share it.</summary>
internal sealed class Font(FontCell cell)
{
    private const int Characters = 256;

    private static readonly ConcurrentDictionary<FontCell, Font> Sizes = new();

    private readonly Glyph?[] glyphs = new Glyph?[Characters];
    private readonly GlyphTable? table = GlyphTable.ExistsFor(cell) ? new GlyphTable(cell) : null;

    public FontCell Cell { get; } = cell;

    public static Font Of(FontCell cell) => Sizes.GetOrAdd(cell, static cell => new Font(cell));

    // Two threads may make the same glyph at once, which is harmless.
    public Glyph GlyphOf(byte character) =>
        glyphs[character] ??= new Glyph(table?.Read(character) ?? GlyphShaper.Shape(character, Cell));
}
