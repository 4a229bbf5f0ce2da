using System.Runtime.InteropServices;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Collects the bytes of an error run, so that the listener gets one report and not one per byte.</summary>
internal sealed class ErrorRunCollector(BadCommand command)
{
    private const int KeptBytes = 64;

    private readonly List<byte> text = [.. command.Text];
    private long errors = 1;
    private long reportedErrors = 1;

    public BadCommand Command { get; } = command;

    public ReadOnlySpan<byte> Text => CollectionsMarshal.AsSpan(text);

    public void Add(byte value)
    {
        errors++;
        if (text.Count < KeptBytes)
        {
            text.Add(value);
        }
    }

    public void ReportIfGrown(IPrinterListener listener)
    {
        if (errors > reportedErrors)
        {
            reportedErrors = errors;
            listener.OnErrorRun(new ErrorRun(Command, [.. text], errors));
        }
    }
}
