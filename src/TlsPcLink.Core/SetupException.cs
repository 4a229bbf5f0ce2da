namespace TlsPcLink;

/// <summary>
/// An option, file, folder or port cannot be used. The message is one line with the cause and the fix.
/// </summary>
public sealed class SetupException : Exception
{
    internal SetupException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>Where in a job's text the trouble is, if it is in one.</summary>
    internal (int Line, int Column)? Place { get; init; }
}
