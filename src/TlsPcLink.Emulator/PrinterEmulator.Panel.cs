using TlsPcLink.Core.Media;
using TlsPcLink.Core.Printing;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Emulator.Runtime.Connections;
using TlsPcLink.Emulator.Storage;

namespace TlsPcLink;

// What an operator does to the printer. Each action has taken effect when its call returns.
public sealed partial class PrinterEmulator
{
    // A host that never stops sending cannot be caught up with.
    private static readonly TimeSpan CatchUpTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan CatchUpRound = TimeSpan.FromMilliseconds(5);

    /// <summary>Raises a fault now, or once <paramref name="afterLabels"/> more labels have been printed.</summary>
    public void RaiseFault(Fault fault, int afterLabels = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(afterLabels);
        Operate(new PanelAction.RaiseFault(new(FaultKind.Of(fault).Fault, afterLabels)));
    }

    /// <summary>Clears a fault. The status flags show it until the next print or feed.</summary>
    public void ClearFault(Fault fault) => Operate(new PanelAction.ClearFault(FaultKind.Of(fault).Fault));

    /// <summary>
    /// Loads a new roll, which the printer reports once with <c>F</c> in place of the next print or feed.
    /// </summary>
    /// <param name="media">As for <see cref="PrinterOptions.Media"/>.</param>
    /// <param name="labels">As for <see cref="PrinterOptions.Labels"/>.</param>
    /// <exception cref="SetupException">There is no such media, or the count is out of range.</exception>
    public void LoadMedia(string media, int? labels = null)
    {
        ArgumentNullException.ThrowIfNull(media);
        Operate(new PanelAction.LoadMedia(StockCatalog.Find(media, Setup.Model), Roll.CheckCount(labels)));
    }

    /// <summary>Holds print commands. A label in progress is finished first.</summary>
    public void Pause() => Operate(new PanelAction.SetPause(true));

    /// <summary>
    /// Ends a pause. It waits for about the first 100 of the held labels; the rest print after it returns.
    /// </summary>
    public void Resume() => Operate(new PanelAction.SetPause(false));

    /// <summary>Cancels the batch, as <c>&lt;SOH&gt;C</c> does.</summary>
    public void Cancel() => Operate(new PanelAction.Cancel());

    /// <summary>
    /// Switches the printer off and on. The roll and the faults stay, and a connected host gets the version line.
    /// </summary>
    public void PowerCycle() => Operate(new PanelAction.PowerCycle());

    /// <summary>Feeds one blank label, as the button does. No host is answered.</summary>
    /// <returns>False if nothing was fed, because the media is already moving or the printer found a fault.</returns>
    public bool Feed() => Operate(new PanelAction.Feed()).Obstacle is null;

    /// <summary>
    /// Makes the printer ready for another test. It cycles the power, clears every fault, loads the first roll again,
    /// and empties <see cref="Labels"/>, <see cref="Strips"/>, <see cref="Replies"/> and <see cref="Diagnostics"/>.
    /// Jobs that still wait from hosts that have hung up are dropped. Other hosts stay connected, and the labels'
    /// numbers go on.
    /// </summary>
    public void Reset() => ResetAsync(disconnects: false).GetAwaiter().GetResult();

    /// <summary><see cref="Reset"/>, which may also drop the hosts that are still connected.</summary>
    internal async Task<RequestResult> ResetAsync(bool disconnects)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(Stopping);
        timeout.CancelAfter(CatchUpTimeout);
        var caughtUp = Task.WhenAll(OpenPorts().Select(port => port.CatchUpAsync(timeout.Token)));
        do
        {
            loop.Post(new Message.PrepareReset());
            await caughtUp.WaitAsync(CatchUpRound).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (!caughtUp.IsCompleted);

        return await loop.RequestAsync(new PanelAction.Reset(), disconnects).ConfigureAwait(false);
    }

    internal Task<RequestResult> OperateAsync(PanelAction action) => loop.RequestAsync(action);

    /// <summary>Ends when the printer has taken all that was posted to it before.</summary>
    internal Task CatchUpAsync() => loop.RequestAsync(null);

    /// <summary>Empties the lists of labels and strips, and tells those who watch the snapshot.</summary>
    internal Task ForgetLabelsAsync(bool withEarlier)
    {
        Earlier = withEarlier ? EarlierLabels.None : Earlier;
        Journal.ForgetLabels();
        return CatchUpAsync();
    }

    // The loop has a thread of its own, so blocking here cannot starve it.
    private RequestResult Operate(PanelAction action) => OperateAsync(action).GetAwaiter().GetResult();
}
