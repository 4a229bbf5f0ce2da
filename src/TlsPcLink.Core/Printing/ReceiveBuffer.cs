using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>Input that waits behind a print or a feed.</summary>
internal sealed class ReceiveBuffer
{
    private readonly Queue<Input> inputs = new();
    private Input last;
    private int? connectionOfCommand;

    public bool HasInput => inputs.Count > 0;

    /// <summary>The end of a host's input takes no room.</summary>
    public int Bytes { get; private set; }

    public Position LastPosition => last.At;

    public bool HasCommandFrom(int connection) => connectionOfCommand == connection;

    public void Add(Input input)
    {
        // An end of input is kept only after a byte. Otherwise empty connections could fill the queue.
        if (input.IsEnd && (!HasInput || last.IsEnd))
        {
            return;
        }

        inputs.Enqueue(input);
        last = input;
        if (input.IsEnd)
        {
            return;
        }

        Bytes++;

        // Line ends alone, such as the CR after an E, are never answered.
        if (!Octet.IsLineEnd(input.Value))
        {
            connectionOfCommand = input.At.Connection;
        }
    }

    public Input Take()
    {
        var input = inputs.Dequeue();
        if (!input.IsEnd)
        {
            Bytes--;
        }

        if (Bytes == 0)
        {
            connectionOfCommand = null;
        }

        return input;
    }

    public Input[] TakeAll()
    {
        Input[] all = HasInput ? [.. inputs.Where(input => !input.IsEnd)] : [];
        inputs.Clear();
        Bytes = 0;
        connectionOfCommand = null;
        return all;
    }
}
