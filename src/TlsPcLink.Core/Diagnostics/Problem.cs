namespace TlsPcLink.Core.Diagnostics;

/// <summary>A diagnostic without its position. Host text in it is already in the readable notation.</summary>
internal sealed record Problem(string Code, string Cause, string Fix);
