using System.Collections.Concurrent;
using Microsoft.Win32.SafeHandles;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// Tells when a virtual port is first used. One thread waits for all ports of the process, so a port that no host opens
/// needs no thread of its own.
/// </summary>
internal sealed class FirstUse : IDisposable
{
    private const uint ReadableOnce = 0x1 | 0x4000_0000;

    // The data of an epoll_event starts at its second word on x64, and at its third elsewhere.
    private const int DataWord = 2;

    private static readonly ConcurrentDictionary<uint, Action> Waiting = new();
    private static readonly Lazy<SafeFileHandle> Epoll = new(Start);
    private static uint lastKey;

    private readonly uint key = Interlocked.Increment(ref lastKey);

    /// <summary>Where changes cannot be waited for in this way, <paramref name="onUse"/> is called at once.</summary>
    public void Await(ChangeWatch changes, Action onUse)
    {
        Waiting[key] = onUse;
        if (
            changes.Handle is not { } handle
            || Libc.ControlEpoll(Epoll.Value, ChangeWatch.Add, handle, [ReadableOnce, key, key, key]) != 0
        )
        {
            onUse();
        }
    }

    public void Dispose() => Waiting.TryRemove(key, out _);

    private static SafeFileHandle Start()
    {
        var epoll = new SafeFileHandle(Libc.CreateEpoll(ChangeWatch.CloseOnExec), ownsHandle: true);
        if (!epoll.IsInvalid)
        {
            new Thread(() => Watch(epoll)) { IsBackground = true, Name = "unused virtual COM ports" }.UnsafeStart();
        }

        return epoll;
    }

    private static void Watch(SafeFileHandle epoll)
    {
        Span<uint> found = stackalloc uint[ChangeWatch.EventWords];
        while (true)
        {
            if (
                Libc.WaitForEpoll(epoll, found, 1, Timeout.Infinite) == 1
                && Waiting.TryRemove(found[DataWord], out var onUse)
            )
            {
                onUse();
            }
        }
    }
}
