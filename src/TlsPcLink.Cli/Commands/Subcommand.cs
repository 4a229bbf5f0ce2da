using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using TlsPcLink.Core;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Cli.Commands;

/// <summary>A command of tlspclink, with the options that several of them share.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description)
        : base(name, description) => SetAction((parsed, _) => RunAsync(WithEveryValue(parsed)));

    protected static Option<bool> RawOption() =>
        new("--raw") { Description = "Take the file's bytes exactly as they are: no notation and no repairs." };

    protected static Option<string> OutOption() =>
        new("--out")
        {
            HelpName = "DIR",
            Description = "The folder for the labels.",
            DefaultValueFactory = _ => "labels",
        };

    /// <summary>The folder of <c>--out</c>. If its name suggests something else, a line says what it is.</summary>
    protected static string? ReadFolder(ParseResult parsed, Option<string> option)
    {
        var folder = parsed.GetValue(option);
        if (
            folder == "-"
            || Path.GetExtension(folder)?.ToLowerInvariant() is ".png" or ".pdf" or ".jpg" or ".jpeg" or ".bmp"
        )
        {
            var meant = folder == "-" ? "standard output" : "a file";
            Terminal.Remark($"{option.Name} names a folder, not {meant}, so the labels go into the folder '{folder}'.");
        }

        return folder;
    }

    protected static Option<string> RecordOption() =>
        new("--record") { HelpName = "FILE", Description = "Write a transcript of both directions." };

    protected static Option<string> JUnitOption() =>
        new("--junit") { HelpName = "FILE", Description = "Write a JUnit XML report." };

    protected static Option<string> ReportOption() =>
        new("--report") { HelpName = "FILE.html", Description = "Write a report with pictures, as one file." };

    protected static Option<string> ToOption(bool isRequired) =>
        new("--to")
        {
            HelpName = "ADDRESS",
            Description = "A serial port, HOST:PORT, or rfc2217://HOST:PORT.",
            Required = isRequired,
        };

    protected static Option<string> TimeoutOption(string description) =>
        new("--timeout") { HelpName = "SECONDS", Description = description };

    /// <summary>Infinite if the option is not given.</summary>
    protected static TimeSpan ReadTimeout(ParseResult parsed, Option<string> option) =>
        ReadSeconds(parsed, option) ?? Timeout.InfiniteTimeSpan;

    /// <summary>Null if the option is not given.</summary>
    internal static TimeSpan? ReadSeconds(ParseResult parsed, Option<string> option)
    {
        const int MostSeconds = 1_000_000;
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        var isNumber = decimal.TryParse(
            text,
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var seconds
        );
        return isNumber && seconds is > 0 and <= MostSeconds
            ? Times.FromSeconds((double)seconds)
            : throw new SetupException(
                $"{option.Name} '{text}' cannot be used; give seconds above 0 and up to {MostSeconds}, like 2.5."
            );
    }

    /// <summary>Reads a job file, and says so if it is in another spelling.</summary>
    protected static Job LoadJob(string file, bool raw)
    {
        var job = JobFile.Load(file, raw);
        if (job.Spelling is { } spelling)
        {
            Terminal.Remark($"{job.Name}: read as {spelling}.");
        }

        return job;
    }

    protected static Argument<string[]> FilesArgument() =>
        new("FILE")
        {
            Description =
                "Job files, as captured bytes, in the notation, with escapes or as a hex dump; - is standard input.",
            Arity = ArgumentArity.OneOrMore,
        };

    protected static Argument<string[]> HostArgument(ArgumentArity arity) =>
        new("HOST-COMMAND")
        {
            Description =
                "After --: a program to run, and its arguments. It finds the printer in TLSPCLINK_TCP, "
                + "TLSPCLINK_PTY and TLSPCLINK_RFC2217, and the API in TLSPCLINK_HTTP.",
            Arity = arity,
        };

    protected void AddOptions(params ReadOnlySpan<Option> options)
    {
        foreach (var option in options)
        {
            Options.Add(option);
        }
    }

    /// <summary>Runs each file, even after one that cannot be read, and gives the worst exit code.</summary>
    protected int ForEachFile(string[] files, Func<string, bool> passes)
    {
        RefuseOptionsAmong(files);
        var exitCode = ExitCode.Fine;
        foreach (var file in files)
        {
            try
            {
                exitCode = Math.Max(exitCode, passes(file) ? ExitCode.Fine : ExitCode.Failed);
            }
            catch (SetupException failure)
            {
                Terminal.Complain(failure.Message);
                exitCode = ExitCode.BadSetup;
            }
        }

        return exitCode;
    }

    /// <summary>The parser takes a mistyped option for an argument.</summary>
    protected void RefuseOptionsAmong(IEnumerable<string> arguments)
    {
        if (arguments.FirstOrDefault(argument => argument is ['-', _, ..] && !File.Exists(argument)) is { } unknown)
        {
            throw new SetupException($"Unknown option '{unknown}'; see tlspclink {Name} --help.");
        }
    }

    /// <summary>For a command whose only argument is a host program.</summary>
    protected string[] ReadHost(ParseResult parsed, Argument<string[]> host)
    {
        var beforeDashes = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash);
        RefuseOptionsAmong(beforeDashes.Where(token => token.Type == TokenType.Argument).Select(token => token.Value));
        return parsed.GetValue(host)!;
    }

    protected abstract Task<int> RunAsync(ParseResult parsed);

    /// <summary>The parser takes the next option for a value that was forgotten.</summary>
    private ParseResult WithEveryValue(ParseResult parsed)
    {
        var names = Options.Select(option => option.Name).ToList();
        var lacking = Options.FirstOrDefault(option =>
            parsed.GetResult(option)?.Tokens.Any(token => names.Contains(token.Value)) == true
        );
        return lacking is null
            ? parsed
            : throw new SetupException($"{lacking.Name} needs a value; see tlspclink {Name} --help.");
    }
}
