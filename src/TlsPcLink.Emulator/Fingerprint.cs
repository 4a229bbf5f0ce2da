using System.IO.Hashing;
using System.Runtime.InteropServices;
using TlsPcLink.Rendering;
using TlsPcLink.Rendering.Png;

namespace TlsPcLink.Emulator;

/// <summary>Two labels are the same, wherever they are compared, if their size, dots and heat are.</summary>
/// <param name="Dots">A hash of the size and the dots, however a picture was compressed.</param>
/// <param name="Heat">Null for a strip, and for a picture whose heat is not on record.</param>
internal readonly record struct Fingerprint(UInt128 Dots, int? Heat)
{
    public static Fingerprint Of(PrintedLabel label) => new(HashOf(label.Draw()), label.Label.Settings.Heat);

    /// <summary>Null if the file is not a picture.</summary>
    public static Fingerprint? OfPng(ReadOnlySpan<byte> png)
    {
        NativeSkia.RequireForPictures();
        return PngReader.Read(png) is { } dots ? new Fingerprint(HashOf(dots), null) : null;
    }

    public bool HasOtherHeatThan(Fingerprint other) => Heat is not null && other.Heat is not null && Heat != other.Heat;

    public bool IsSameAs(Fingerprint other) => Dots == other.Dots && !HasOtherHeatThan(other);

    private static UInt128 HashOf(Bitmap dots) =>
        XxHash128.HashToUInt128(MemoryMarshal.AsBytes(dots.Words), seed: ((long)dots.Width << 32) | (uint)dots.Height);
}
