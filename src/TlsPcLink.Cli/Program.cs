using TlsPcLink;
using TlsPcLink.Cli;
using TlsPcLink.Cli.Commands;
using TlsPcLink.Emulator.Files;

var root = new MainCommand();

try
{
    // An argument that starts with @ is a file's name or the host command's business, never a response file.
    var parsed = root.Parse(
        args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args,
        new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
    );
    if (parsed.Errors is [.., var error])
    {
        var command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
        var cause = parsed.UnmatchedTokens is [var token, ..]
            ? $"Unknown command or option '{token}'"
            : error.Message.TrimEnd('.');
        throw new SetupException($"{cause}; see tlspclink {command}--help.");
    }

    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (SetupException failure)
{
    Terminal.Complain(failure.Message);
    return ExitCode.BadSetup;
}
catch (Exception failure) when (FileErrors.IsAboutFiles(failure))
{
    Terminal.Complain($"Cannot write the results: {FileErrors.Reason(failure)}; send them somewhere else.");
    return ExitCode.BadSetup;
}
