using TlsPcLink.Core.Diagnostics;
using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Runtime.Engine;

/// <summary>The words for an exception that no part of the emulator expected.</summary>
internal static class InternalError
{
    public static Problem Of(string part, Exception failure, string effect)
    {
        var cause = failure.GetBaseException();
        var reason = Notation.Printable(cause.Message.TrimEnd('.'));
        return new Problem(
            DiagnosticCodes.InternalError,
            $"{part} failed with {cause.GetType().Name} ({reason}); {effect}",
            "this is a fault of the emulator, so please report it"
        );
    }
}
