namespace TlsPcLink.Web.Api;

internal static class KnownCodes
{
    public static HashSet<string> All { get; } =
    [.. typeof(DiagnosticCodes).GetFields().Select(code => (string)code.GetValue(null)!)];
}
