using TlsPcLink.Core;

namespace TlsPcLink.Emulator.Runtime;

/// <summary>A connected host, as the switchboard knows it.</summary>
internal sealed class Host(int id, HostLink link, CancellationToken cancellation)
{
    public HostLink Link { get; } = link;

    public Outbox Outbox { get; } = new(link, cancellation);

    /// <summary>Where the host's next byte will be.</summary>
    public Position Next { get; set; } = new(id, 0);

    /// <summary>It has sent something in this turn, so the printer must be told when the turn ends.</summary>
    public bool HasSpoken { get; set; }

    /// <summary>By the printer's clock: when it last sent something, or was owed or given a reply.</summary>
    public TimeSpan LastActive { get; set; }
}
