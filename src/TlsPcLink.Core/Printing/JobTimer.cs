using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Printing;

/// <summary>How long a real printer would have needed for all that it has been sent.</summary>
/// <param name="Total">From the first byte to the last label or reply, if the host sends without a pause.</param>
/// <param name="LongestWait">
/// For one reply. A command that had feedback off counts too, since a host that checks it must wait so long.
/// </param>
internal readonly record struct JobTimes(TimeSpan Total, TimeSpan LongestWait);

/// <summary>Adds up a real printer's times, whatever timing this printer has.</summary>
internal sealed class JobTimer(PrinterModel model, Func<TimeSpan> now)
{
    // A host that sends later than this after a real printer would have finished has not been waiting for it.
    private static readonly TimeSpan IdleTime = TimeSpan.FromMilliseconds(100);

    private readonly Timeline job = new(model);
    private readonly Timeline wait = new(model);
    private TimeSpan repliesEnd;
    private TimeSpan longestWait;
    private TimeSpan lastCommand;
    private TimeSpan nextCommand;

    public JobTimes Result => new(Times.Max(job.End, repliesEnd), longestWait);

    /// <summary>How long a real printer would need for all that has come since the last reply.</summary>
    public TimeSpan Wait => wait.Length;

    /// <summary>When it would be done with that, by this printer's clock.</summary>
    public TimeSpan WaitEnd => wait.End;

    public void AddByte()
    {
        if (now() > wait.End + IdleTime)
        {
            wait.Restart(now());
        }

        job.AddByte();
        wait.AddByte();
        nextCommand += PortSpeed.ByteTime;
    }

    /// <summary>The bytes since the last call were one command.</summary>
    public void EndCommand()
    {
        lastCommand = nextCommand;
        nextCommand = TimeSpan.Zero;
        NoteWait(lastCommand);
    }

    public void AddMove(TimeSpan duration)
    {
        job.AddMove(duration);
        wait.AddMove(duration);
        lastCommand += duration;
        NoteWait(lastCommand);
    }

    public void AddReply(int bytes)
    {
        var duration = PortSpeed.TimeFor(bytes);
        repliesEnd = Times.Max(repliesEnd, job.End) + duration;
        NoteWait(wait.Length + duration);
        wait.Restart(now());
    }

    private void NoteWait(TimeSpan length) => longestWait = Times.Max(longestWait, length);

    /// <summary>The cable and the media work side by side, as far as the receive buffer has room.</summary>
    private sealed class Timeline(PrinterModel model)
    {
        private readonly TimeSpan timeToFillBuffer = PortSpeed.TimeFor(model.ReceiveBufferBytes);
        private TimeSpan start;
        private TimeSpan inputEnd;
        private TimeSpan moveEnd;

        public TimeSpan End => Times.Max(inputEnd, moveEnd);

        public TimeSpan Length => End - start;

        public void Restart(TimeSpan at)
        {
            start = at;
            inputEnd = at;
            moveEnd = at;
        }

        public void AddByte() => inputEnd += PortSpeed.ByteTime;

        public void AddMove(TimeSpan duration)
        {
            moveEnd = End + duration;
            inputEnd = Times.Max(inputEnd, moveEnd - timeToFillBuffer);
        }
    }
}
