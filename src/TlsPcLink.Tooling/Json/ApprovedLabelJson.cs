using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Json;

/// <summary>
/// What a golden test reads of a line in labels.jsonl. A merge may have spoiled it, so any key may be missing.
/// </summary>
internal sealed record ApprovedLabelJson(string? File, int? Heat, FieldJson?[]? Fields);

/// <summary>How often each error came, by its code.</summary>
internal sealed record ApprovedErrorsJson(Dictionary<string, long>? Errors);
