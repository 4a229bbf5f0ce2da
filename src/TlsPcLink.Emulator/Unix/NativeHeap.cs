namespace TlsPcLink.Emulator.Unix;

/// <summary>
/// Compressing a picture takes a large block of native memory for a moment. glibc keeps several such blocks for each
/// thread that has used one, which adds up to tens of megabytes in a server's thread pool.
/// </summary>
internal static class NativeHeap
{
    private static bool canTrim = OperatingSystem.IsLinux();

    public static void GiveBackFreeMemory()
    {
        try
        {
            if (canTrim)
            {
                _ = Libc.TrimHeap(0);
            }
        }
        catch (Exception failure) when (failure is EntryPointNotFoundException or DllNotFoundException)
        {
            // Only glibc has the function.
            canTrim = false;
        }
    }
}
