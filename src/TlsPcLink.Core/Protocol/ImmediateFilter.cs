namespace TlsPcLink.Core.Protocol;

/// <summary>While enabled, takes SOH and the byte after it out of the stream, wherever they stand.</summary>
internal sealed class ImmediateFilter
{
    private Position? soh;

    public bool IsEnabled { get; set; }

    public bool IsMidCommand => soh is not null;

    /// <summary>True if the byte belongs to an immediate command. The command is set at its second byte.</summary>
    public bool Takes(byte value, Position at, out Command? command)
    {
        command = null;
        if (soh is { } start)
        {
            command = new Command(Syntax.OfImmediateCommand(value), start, [Octet.Soh, value]);
            soh = null;
            return true;
        }

        if (value == Octet.Soh && IsEnabled)
        {
            soh = at;
            return true;
        }

        return false;
    }

    /// <summary>Drops an SOH whose second byte never came, and returns it.</summary>
    public Command? Abandon()
    {
        var command = soh is { } start ? new Command(Verb.UnknownImmediate, start, [Octet.Soh]) : null;
        soh = null;
        return command;
    }
}
