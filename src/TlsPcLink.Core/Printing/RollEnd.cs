namespace TlsPcLink.Core.Printing;

/// <summary>
/// When the operator who stands by comes with a fresh roll, which mends the fault <c>roll-ends</c>. That takes a
/// moment, so a host can still read the old roll's count after its error.
/// </summary>
internal sealed class RollEnd(Func<TimeSpan> now)
{
    private const int CountsThatShowWaiting = 3;

    public static readonly TimeSpan TimeToFetchRoll = TimeSpan.FromSeconds(2);

    private TimeSpan firstCountAt;
    private int countsSinceMove;

    /// <summary>
    /// Null until the operator is called. The host's next print or feed finds the fresh roll even sooner.
    /// </summary>
    public TimeSpan? FreshRollAt { get; private set; }

    public void CallOperator() => FreshRollAt ??= now() + TimeToFetchRoll;

    /// <summary>
    /// A careful host never gets the error: it sees that the roll is too short, and reads the count until there is
    /// another. True if this reading shows such a host, which then gets its roll.
    /// </summary>
    public bool NoteCountRead(int labelsLeft)
    {
        if (countsSinceMove == 0)
        {
            firstCountAt = now();
        }

        countsSinceMove++;
        var isWaiting =
            now() >= firstCountAt + TimeToFetchRoll && (labelsLeft == 0 || countsSinceMove >= CountsThatShowWaiting);
        if (isWaiting)
        {
            FreshRollAt = now();
        }

        return isWaiting;
    }

    public void NoteMove() => countsSinceMove = 0;

    public void Forget()
    {
        FreshRollAt = null;
        countsSinceMove = 0;
    }
}
