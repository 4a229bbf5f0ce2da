using System.Runtime.CompilerServices;
using TlsPcLink;

namespace LabelTests;

public static class Setup
{
    [ModuleInitializer]
    public static void TeachVerify() => VerifyTlsPcLink.Initialize();
}

/// <summary>The virtual COM port has modem lines only on Linux, with the library that comes in the package.</summary>
public sealed class SerialPortFactAttribute : FactAttribute
{
    public SerialPortFactAttribute()
    {
        var hasLibrary = Directory.EnumerateFiles(AppContext.BaseDirectory, "libtlspclink-*.so").Any();
        Skip = OperatingSystem.IsLinux() && hasLibrary ? null : "This test needs Linux, and in a clone a C compiler.";
    }
}
