using System.Runtime.InteropServices;

namespace TlsPcLink.Emulator.Unix;

/// <summary>
/// The calls that .NET has no wrapper for. Apple silicon passes variadic arguments differently, so only calls for Linux
/// have any.
/// </summary>
internal static partial class Libc
{
    public const int Interrupted = 4;
    public const int Busy = 16;
    public const int LockExclusive = 2;
    public const int Unlock = 8;

    private const string Name = "libc";

    private static bool hasRenameAt2 = OperatingSystem.IsLinux();

    /// <summary><c>O_RDWR | O_NOCTTY | O_CLOEXEC</c></summary>
    public static int TerminalFlags => OperatingSystem.IsMacOS() ? 0x2 | 0x20000 | 0x1000000 : 0x2 | 0x100 | 0x80000;

    /// <summary><c>O_RDWR | O_APPEND | O_CLOEXEC</c></summary>
    public static int AppendFlags => OperatingSystem.IsMacOS() ? 0x2 | 0x8 | 0x1000000 : 0x2 | 0x400 | 0x80000;

    /// <summary><c>O_NONBLOCK</c></summary>
    public static int NonBlocking => OperatingSystem.IsMacOS() ? 0x4 : 0x800;

    /// <summary><c>EAGAIN</c></summary>
    public static int WouldBlock => OperatingSystem.IsMacOS() ? 35 : 11;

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

    [LibraryImport(Name, EntryPoint = "ioctl")]
    public static partial int ControlOnLinux(SafeHandle file, nuint request, Span<byte> argument);

    [LibraryImport(Name, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(SafeHandle file, Span<byte> bytes, nuint length);

    [LibraryImport(Name, EntryPoint = "signal")]
    public static partial nint SetSignalHandler(int signal, nint handler);

    [LibraryImport(Name, EntryPoint = "kill")]
    public static partial int SendSignal(int process, int signal);

    [LibraryImport(Name, EntryPoint = "malloc_trim")]
    public static partial int TrimHeap(nuint bytesToKeep);

    [LibraryImport(Name, EntryPoint = "poll")]
    public static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport(Name, EntryPoint = "epoll_create1", SetLastError = true)]
    public static partial int CreateEpoll(int flags);

    [LibraryImport(Name, EntryPoint = "epoll_ctl", SetLastError = true)]
    public static partial int ControlEpoll(SafeHandle epoll, int operation, SafeHandle file, Span<uint> watched);

    [LibraryImport(Name, EntryPoint = "epoll_wait")]
    public static partial int WaitForEpoll(SafeHandle epoll, Span<uint> events, int most, int milliseconds);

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

/// <summary><c>struct pollfd</c></summary>
internal record struct PollRequest(int File, short Wanted, short Found);
