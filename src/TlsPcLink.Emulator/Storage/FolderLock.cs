using System.Runtime.InteropServices;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// Lets printers take turns at a folder, which is made again if it has gone. It locks the folder itself: that leaves no file behind,
/// ends with a killed process, and is in no reader's way. On Windows the open <see cref="Manifest"/> does the locking.
/// </summary>
internal sealed class FolderLock : SafeHandle
{
    public FolderLock(string path)
        : base(0, ownsHandle: true)
    {
        Directory.CreateDirectory(path);
        SetHandle(OperatingSystem.IsWindows() ? 0 : Libc.OpenDirectory(path));
    }

    public override bool IsInvalid => handle == 0;

    public void Take() => Set(Libc.LockExclusive);

    public void Release() => Set(Libc.Unlock);

    protected override bool ReleaseHandle() => Libc.CloseDirectory(handle) == 0;

    // A file system without locks still prints; only sharing its folder is then unsafe.
    private void Set(int operation)
    {
        while (
            !IsInvalid
            && Libc.Lock(Libc.DescriptorOf(handle), operation) != 0
            && Marshal.GetLastPInvokeError() == Libc.Interrupted
        ) { }
    }
}
