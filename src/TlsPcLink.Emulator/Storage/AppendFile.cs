using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;
using TlsPcLink.Emulator.Files;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Storage;

/// <summary>A file that several processes add to, and that others may read, replace or delete meanwhile.</summary>
internal sealed class AppendFile : IDisposable
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    // Windows keeps readers out of a locked range, so the lock lies far beyond any content.
    private const long LockedByte = long.MaxValue - 1;

    private readonly SafeFileHandle file;
    private readonly FileStream? windowsLock;

    /// <summary>Creates the file if it is missing. On Windows, other printers wait until it is closed again.</summary>
    public AppendFile(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            windowsLock = OpenLocked(path);
            file = windowsLock.SafeFileHandle;
        }
        else
        {
            file = OpenForAppending(path);
        }
    }

    public long Length => RandomAccess.GetLength(file);

    public int Read(Span<byte> buffer, long offset) => RandomAccess.Read(file, buffer, offset);

    public void Truncate(long length) => RandomAccess.SetLength(file, length);

    /// <summary>Adds all of the bytes, or none.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (OperatingSystem.IsWindows())
        {
            AppendOnWindows(bytes);
        }
        else
        {
            AppendOnUnix(bytes);
        }
    }

    public void Dispose()
    {
        if (OperatingSystem.IsWindows() && !file.IsClosed)
        {
            // Closing would release the lock too, but Windows may take its time over that.
            windowsLock!.Unlock(LockedByte, 1);
        }

        windowsLock?.Dispose();
        file.Dispose();
    }

    [SupportedOSPlatform("windows")]
    private static FileStream OpenLocked(string path)
    {
        var stream = BusyFiles.Retry(() =>
            new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, Shared, bufferSize: 0)
        );
        try
        {
            BusyFiles.Retry(() => stream.Lock(LockedByte, 1));
            return stream;
        }
        catch (IOException)
        {
            stream.Dispose();
            throw;
        }
    }

    // .NET has no O_APPEND, and it takes an advisory lock on each file that it opens, which a reader could refuse.
    private static SafeFileHandle OpenForAppending(string path)
    {
        if (!File.Exists(path))
        {
            File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, Shared).Dispose();
        }

        var descriptor = Libc.Open(path, Libc.AppendFlags);
        return descriptor >= 0 ? new SafeFileHandle(descriptor, ownsHandle: true) : throw LastError();
    }

    private static IOException LastError() => new(Marshal.GetLastPInvokeErrorMessage());

    private void AppendOnWindows(ReadOnlySpan<byte> bytes)
    {
        var end = Length;
        try
        {
            RandomAccess.Write(file, bytes, end);
        }
        catch (IOException) when (Length > end)
        {
            Truncate(end);
            throw;
        }
    }

    // The system puts each write at the end, so no line overwrites another even where the folder's lock does not reach.
    private void AppendOnUnix(ReadOnlySpan<byte> bytes)
    {
        var written = 0;
        while (written < bytes.Length)
        {
            var count = (int)Libc.Write(file, bytes[written..], (nuint)(bytes.Length - written));
            if (count >= 0)
            {
                written += count;
            }
            else if (Marshal.GetLastPInvokeError() != Libc.Interrupted)
            {
                var failure = LastError();
                if (written > 0)
                {
                    Truncate(Length - written);
                }

                throw failure;
            }
        }
    }
}
