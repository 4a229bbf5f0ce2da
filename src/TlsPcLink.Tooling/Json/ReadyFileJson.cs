using System.Text.Json.Serialization;

namespace TlsPcLink.Tooling.Json;

/// <summary>The file of <c>--ready-file</c>. A line that is not open has no key.</summary>
internal sealed record ReadyFileJson(
    string Tcp,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Http,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Pty,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Serial,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Rfc2217,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Preload
);
