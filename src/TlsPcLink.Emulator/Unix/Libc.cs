using System.Runtime.InteropServices;

namespace TlsPcLink.Emulator.Unix;

/// <summary>
/// The calls that .NET has no wrapper for. None is given variadic arguments, which Apple silicon passes differently.
/// </summary>
internal static partial class Libc
{
    public const int Interrupted = 4;
    public const int LockExclusive = 2;
    public const int Unlock = 8;

    private const string Name = "libc";

    private static bool hasRenameAt2 = OperatingSystem.IsLinux();

    /// <summary><c>O_RDWR | O_NOCTTY | O_CLOEXEC</c></summary>
    public static int TerminalFlags => OperatingSystem.IsMacOS() ? 0x2 | 0x20000 | 0x1000000 : 0x2 | 0x100 | 0x80000;

    /// <summary><c>O_RDWR | O_APPEND | O_CLOEXEC</c></summary>
    public static int AppendFlags => OperatingSystem.IsMacOS() ? 0x2 | 0x8 | 0x1000000 : 0x2 | 0x400 | 0x80000;

    /// <summary><c>TIOCNXCL</c></summary>
    public static nuint NotExclusive => OperatingSystem.IsMacOS() ? 0x2000740Eu : 0x540Du;

    /// <summary><c>TCIFLUSH</c></summary>
    public static int InputQueue => OperatingSystem.IsMacOS() ? 1 : 0;

    /// <summary>
    /// Renames in one call that cannot overwrite. False on any failure, and where the system has no such call.
    /// </summary>
    public static bool TryRenameToFreeName(string from, string to)
    {
        const int WorkingFolder = -100;
        const int NoReplace = 1;
        try
        {
            return hasRenameAt2 && RenameAt2(WorkingFolder, from, WorkingFolder, to, NoReplace) == 0;
        }
        catch (EntryPointNotFoundException)
        {
            hasRenameAt2 = false;
            return false;
        }
    }

    /// <summary>Repeats a call that a signal interrupted, and gives its result.</summary>
    public static int RetryIfInterrupted(Func<int> call)
    {
        var result = call();
        while (result < 0 && Marshal.GetLastPInvokeError() == Interrupted)
        {
            result = call();
        }

        return result;
    }

    [LibraryImport(Name, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeHandle file, ReadOnlySpan<byte> bytes, nuint length);

    [LibraryImport(Name, EntryPoint = "posix_openpt", SetLastError = true)]
    public static partial int OpenMaster(int flags);

    [LibraryImport(Name, EntryPoint = "grantpt", SetLastError = true)]
    public static partial int GrantSlave(int master);

    [LibraryImport(Name, EntryPoint = "unlockpt", SetLastError = true)]
    public static partial int UnlockSlave(int master);

    [LibraryImport(Name, EntryPoint = "ptsname_r", SetLastError = true)]
    public static partial int SlaveName(int master, Span<byte> name, nuint length);

    [LibraryImport(Name, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Name, EntryPoint = "ioctl")]
    public static partial int Control(SafeHandle file, nuint request);

    [LibraryImport(Name, EntryPoint = "tcgetattr")]
    public static partial int GetSettings(SafeHandle terminal, Span<byte> settings);

    [LibraryImport(Name, EntryPoint = "tcsetattr")]
    public static partial int SetSettings(SafeHandle terminal, int when, ReadOnlySpan<byte> settings);

    [LibraryImport(Name, EntryPoint = "cfmakeraw")]
    public static partial void MakeRaw(Span<byte> settings);

    [LibraryImport(Name, EntryPoint = "tcflush")]
    public static partial int Flush(SafeHandle terminal, int queue);

    [LibraryImport(Name, EntryPoint = "rename", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Rename(string from, string to);

    [LibraryImport(Name, EntryPoint = "opendir", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint OpenDirectory(string path);

    [LibraryImport(Name, EntryPoint = "dirfd")]
    public static partial int DescriptorOf(nint directory);

    [LibraryImport(Name, EntryPoint = "closedir")]
    public static partial int CloseDirectory(nint directory);

    [LibraryImport(Name, EntryPoint = "flock", SetLastError = true)]
    public static partial int Lock(int file, int operation);

    [LibraryImport(Name, EntryPoint = "renameat2", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int RenameAt2(int fromFolder, string from, int toFolder, string to, uint flags);
}
