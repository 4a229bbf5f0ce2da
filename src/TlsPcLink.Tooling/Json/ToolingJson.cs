using System.Text.Json.Serialization;

namespace TlsPcLink.Tooling.Json;

/// <summary>The JSON that the command reads and writes, apart from the label folder and the API.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(CheckJson))]
[JsonSerializable(typeof(ReadyFileJson))]
[JsonSerializable(typeof(TrialJson))]
[JsonSerializable(typeof(ApprovedLabelJson))]
[JsonSerializable(typeof(ApprovedErrorsJson))]
internal sealed partial class ToolingJson : JsonSerializerContext;
