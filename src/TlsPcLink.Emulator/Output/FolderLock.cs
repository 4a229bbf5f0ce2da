using System.Runtime.InteropServices;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Output;

/// <summary>
/// One printer's turn at a folder, which is made again if it has gone. It locks the folder itself: that leaves no file behind,
/// ends with a killed process, and is in no reader's way. On Windows the open <see cref="Manifest"/> does the locking.
/// </summary>
internal readonly struct FolderLock(nint directory) : IDisposable
{
    public static FolderLock Take(string path)
    {
        var directory = OperatingSystem.IsWindows() ? 0 : Libc.OpenDirectory(path);
        if (directory == 0)
        {
            Directory.CreateDirectory(path);
            directory = OperatingSystem.IsWindows() ? 0 : Libc.OpenDirectory(path);
        }

        // A file system without locks still prints; only sharing its folder is then unsafe.
        while (directory != 0 && Libc.Lock(Libc.DescriptorOf(directory), Libc.LockExclusive) != 0 && Marshal.GetLastPInvokeError() == Libc.Interrupted)
        {
        }

        return new FolderLock(directory);
    }

    public void Dispose() => _ = directory == 0 ? 0 : Libc.CloseDirectory(directory);
}
