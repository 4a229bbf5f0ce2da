using System.Runtime.InteropServices;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Storage;

/// <summary>
/// Lets printers take turns at a folder on Linux and macOS. It locks the folder itself, which leaves no file behind,
/// ends with a killed process, and is in no reader's way. On Windows the <see cref="Manifest"/> holds the lock.
/// </summary>
internal sealed class FolderLock : SafeHandle
{
    public FolderLock(string path)
        : base(0, ownsHandle: true) => SetHandle(Libc.OpenDirectory(path));

    public override bool IsInvalid => handle == 0;

    public void Take() => Set(Libc.LockExclusive);

    public void Release() => Set(Libc.Unlock);

    protected override bool ReleaseHandle() => Libc.CloseDirectory(handle) == 0;

    // Other failures are ignored, since a file system without locks must still print.
    private void Set(int operation)
    {
        if (!IsInvalid)
        {
            Libc.RetryIfInterrupted(() => Libc.Lock(Libc.DescriptorOf(handle), operation));
        }
    }
}
