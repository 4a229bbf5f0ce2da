using TlsPcLink.Emulator.Storage;

namespace TlsPcLink.Tooling.Json;

/// <summary>
/// What a golden test reads of a line in labels.jsonl. A merge may have spoiled it, so any key may be missing.
/// </summary>
internal sealed record ApprovedLabelJson(string? File, FieldJson?[]? Fields);
