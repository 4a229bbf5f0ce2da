using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using TlsPcLink.Emulator.Unix;

namespace TlsPcLink.Emulator.Transports.Pty;

/// <summary>
/// Waits for something to happen at a pseudo-terminal. One without a host is always "ready", so Linux is asked for
/// changes only (edge-triggered epoll). Elsewhere the wait is a short sleep.
/// </summary>
internal sealed class ChangeWatch : IDisposable
{
    public const int CloseOnExec = 0x80000;
    public const int Add = 1;
    private const uint ReadableEdges = 0x1 | 0x8000_0000;

    // struct epoll_event has 12 or 16 bytes, and starts with the events.
    public const int EventWords = 4;

    private static readonly TimeSpan SleepWithoutEpoll = TimeSpan.FromMilliseconds(5);

    private readonly SafeFileHandle? epoll;

    public ChangeWatch()
    {
        if (OperatingSystem.IsLinux() && Libc.CreateEpoll(CloseOnExec) is var descriptor and >= 0)
        {
            epoll = new SafeFileHandle(descriptor, ownsHandle: true);
        }
    }

    /// <summary>It can be read when there is a change to wait for. Null where there is no epoll.</summary>
    public SafeHandle? Handle => epoll;

    /// <summary>A terminal is watched until it is closed.</summary>
    public void Watch(SafeHandle terminal)
    {
        if (epoll is not null)
        {
            _ = Libc.ControlEpoll(epoll, Add, terminal, [ReadableEdges, 0, 0, 0]);
        }
    }

    public void Wait(TimeSpan timeout)
    {
        if (epoll is null)
        {
            Thread.Sleep(timeout < SleepWithoutEpoll ? timeout : SleepWithoutEpoll);
        }
        else
        {
            _ = Libc.WaitForEpoll(epoll, stackalloc uint[EventWords], 1, (int)timeout.TotalMilliseconds);
        }
    }

    public void Dispose() => epoll?.Dispose();
}
