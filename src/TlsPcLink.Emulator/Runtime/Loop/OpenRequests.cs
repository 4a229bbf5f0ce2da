using TlsPcLink.Emulator.Journaling;

namespace TlsPcLink.Emulator.Runtime.Loop;

/// <summary>
/// Requests that were carried out, and are not answered yet. Each is answered when the work that follows it is done, or
/// after a bounded part of that work. So whoever resumes a few labels finds them printed, and whoever resumes thousands
/// is not kept waiting.
/// </summary>
internal sealed class OpenRequests
{
    // A slice is one label at the most.
    private const int MostSlices = 100;

    private readonly Queue<Entry> entries = new();
    private long slices;

    public Entry Add(Request request)
    {
        var entry = new Entry(request, slices + MostSlices);
        entries.Enqueue(entry);
        return entry;
    }

    /// <summary>To be called after each slice.</summary>
    public void AnswerDue(Snapshot snapshot, bool isWorking)
    {
        slices++;
        while (entries.TryPeek(out var oldest) && (!isWorking || oldest.DueAtSlice <= slices))
        {
            entries.Dequeue();
            oldest.Request.Answer.SetResult(new RequestResult(snapshot, oldest.Obstacle));
        }
    }

    public sealed record Entry(Request Request, long DueAtSlice)
    {
        public string? Obstacle { get; set; }
    }
}
