using TlsPcLink.Tooling.Hosts;

namespace TlsPcLink.Tooling.Goldens;

/// <summary>A host's run, judged against a golden folder.</summary>
/// <param name="Host">Whether the run itself counts.</param>
/// <param name="Pictures">One for each picture that is approved or was printed.</param>
/// <param name="Approval">Null unless the run was approved.</param>
internal sealed record GoldenTest(Outcome Host, List<Outcome> Pictures, Approval? Approval)
{
    public List<Outcome> Outcomes => [Host, .. Pictures];

    /// <summary>
    /// With <paramref name="approves"/>, a run that counts is approved first, and one that does not is left alone.
    /// </summary>
    public static GoldenTest Of(HostRun run, GoldenFolder goldens, bool approves)
    {
        var host = new Outcome("host", run.Failure is null ? [] : [run.Failure]);
        if (approves && host.HasFailed)
        {
            return new GoldenTest(host, [], null);
        }

        var approval = approves ? goldens.Approve(run) : null;
        return new GoldenTest(host, goldens.Compare(run), approval);
    }
}
