namespace TlsPcLink.Rendering;

/// <summary>Files that are built into an assembly.</summary>
internal static class Resources
{
    public static byte[] Read(Type typeInAssembly, string name)
    {
        using var resource = typeInAssembly.Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
