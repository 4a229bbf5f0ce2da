using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Emulator.Files;

/// <summary>Turns what the file system throws into one line with a cause and a cure.</summary>
internal static class FileErrors
{
    // A file that may grow no further is reported as an argument out of range.
    public static bool IsAboutFiles(Exception failure) =>
        failure
            is IOException
                or UnauthorizedAccessException
                or ArgumentOutOfRangeException { ParamName: "value" or "length" };

    public static string Reason(Exception failure) =>
        failure switch
        {
            FileNotFoundException => "there is no such file",
            DirectoryNotFoundException => "a folder on its path does not exist, or is a file",
            ArgumentException { ParamName: "path" } => "the path is empty or not valid",
            UnauthorizedAccessException => "permission is denied, or it is a folder",
            _ => Notation.Printable(failure.Message.TrimEnd('.')),
        };

    public static T Guard<T>(string attempt, string cure, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (IsAboutFiles(failure) || failure is ArgumentException)
        {
            throw new SetupException($"Cannot {attempt}: {Reason(failure)}; {cure}.", failure);
        }
    }

    public static void Guard(string attempt, string cure, Action action) => Guard(attempt, cure, () =>
        {
            action();
            return 0;
        });

    /// <summary>
    /// Whether writing to one path would replace the file that the other names. Letter case is ignored, to be safe.
    /// </summary>
    public static bool AreSameFile(string path, string other)
    {
        var file = new FileInfo(other);
        var real = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!;
        return Array.Exists([file.FullName, real.FullName], name =>
            name.Equals(Path.GetFullPath(path), StringComparison.OrdinalIgnoreCase)
        );
    }

    /// <summary>For tidying up after a failure, where a second one would only hide the first.</summary>
    public static void TryDelete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception failure) when (IsAboutFiles(failure)) { }
    }

    /// <summary>The file appears complete, or not at all.</summary>
    public static void WriteAtomically(string path, ReadOnlySpan<byte> contents)
    {
        var partial = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            File.WriteAllBytes(partial, contents);
            BusyFiles.Retry(() => File.Move(partial, path, overwrite: true));
        }
        finally
        {
            TryDelete(partial);
        }
    }

    /// <summary>
    /// Renames a file to PATH.1 or the next free number, and gives that. Null if there is nothing to keep.
    /// </summary>
    public static string? MoveAside(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0, LinkTarget: null })
        {
            return null;
        }

        var aside = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => $"{path}.{number}")
            .First(name => !Path.Exists(name));
        File.Move(path, aside);
        return aside;
    }
}
