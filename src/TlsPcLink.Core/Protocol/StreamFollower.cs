namespace TlsPcLink.Core.Protocol;

/// <summary>
/// Follows a job's bytes as a printer fresh from power-up would read them, without carrying the commands out. Readers
/// and writers of job files ask it what the next byte would mean.
/// </summary>
internal sealed class StreamFollower
{
    private readonly ImmediateFilter immediate = new();
    private readonly Parser parser = new(PrinterModel.Default);

    public Expecting Expecting => parser.Expecting;

    /// <summary>Takes one byte. Returns the command that it ends, or null if it ends none.</summary>
    public Command? Push(byte value)
    {
        // In a file, a 0x01 among image data is image data, even where the printer will take it for a command.
        Command? command = null;
        var isImmediate = Expecting != Expecting.BinaryImage && immediate.Takes(value, default, out command);
        if (!isImmediate)
        {
            command = parser.Push(value, default);
        }

        switch (command?.Verb)
        {
            case Verb.EnableImmediate:
                immediate.IsEnabled = true;
                break;
            case Verb.DisableImmediate:
                immediate.IsEnabled = false;
                break;
            case Verb.Reset:
                immediate.IsEnabled = false;
                parser.Reset();
                break;
        }

        return command;
    }
}
