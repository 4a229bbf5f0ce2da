using TlsPcLink.Core;
using TlsPcLink.Core.Events;
using TlsPcLink.Emulator.Replies;

namespace TlsPcLink.Emulator.Linking;

/// <summary>These bytes are on their way to the printer. With no bytes, its serial timeout has passed.</summary>
/// <param name="Start">Where they stand in what their host has sent.</param>
/// <param name="Bytes">They do not change.</param>
/// <param name="Offset">How many bytes the link had sent before them.</param>
/// <param name="At">By the link's clock.</param>
internal sealed record BytesSent(Position Start, ReadOnlyMemory<byte> Bytes, long Offset, TimeSpan At) : PrinterEvent;

/// <summary>
/// The printer's bytes, in their order, for the host that has asked. With no connection they are for all.
/// </summary>
internal sealed record BytesReceived(int? Connection, byte[] Bytes) : PrinterEvent;

/// <summary>It is now known what some of those bytes answer, or that a reply is missing.</summary>
internal sealed record ReplyPaired(ActualReply Reply) : PrinterEvent;

/// <inheritdoc cref="ExpectedReply.IsOverdue"/>
internal sealed record ReplyOverdue(ExpectedReply Expected) : PrinterEvent;

/// <summary>A serial server has spoken in the printer's place.</summary>
internal sealed record ServerGreeted(Greeting Greeting) : PrinterEvent;
