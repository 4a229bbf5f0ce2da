using System.CommandLine;
using TlsPcLink.Emulator.Files;

namespace TlsPcLink.Cli.Commands;

internal sealed class MainCommand : RootCommand
{
    public MainCommand()
        : base("An emulator of the Brady TLS PC Link label printer.")
    {
        Add(new ServeCommand());
        Add(new RenderCommand());
        Add(new CheckCommand());
        Add(new TestCommand());
        Add(new DrillCommand());
        Add(new SendCommand());
        Add(new ReplayCommand());
        Add(new CalibrateCommand());
        Add(new ConvertCommand());
    }

    /// <summary>Gives the exit code.</summary>
    public async Task<int> RunAsync(string[] args)
    {
        try
        {
            // An argument that starts with @ is a file's name or the host command's business, never a response file.
            var parsed = Parse(
                args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args,
                new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
            );
            if (parsed.Errors is [.., var error])
            {
                var command = parsed.CommandResult.Command == this ? "" : $"{parsed.CommandResult.Command.Name} ";
                var cause = parsed.UnmatchedTokens is [var token, ..]
                    ? $"Unknown command or option '{token}'"
                    : error.Message.TrimEnd('.');
                throw new SetupException($"{cause}; see tlspclink {command}--help.");
            }

            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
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
    }
}
