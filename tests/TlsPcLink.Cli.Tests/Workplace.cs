using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using TlsPcLink.Cli.Commands;
using TlsPcLink.Emulator.Journaling;
using TlsPcLink.Tooling.Tests.Drills;

namespace TlsPcLink.Cli.Tests;

/// <summary>A folder in which the built command is run, as a user would run it.</summary>
public abstract class Workplace : IDisposable
{
    // The working folder and the terminal belong to the process, so one command runs in it at a time.
    private static readonly SemaphoreSlim OwnProcess = new(1);

    private readonly List<Process> started = [];

    internal static string Tlspclink { get; } = Path.Join(AppContext.BaseDirectory, "tlspclink.dll");

    internal TempFolder Folder { get; } = new();

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static void AssertRefused(Ran ran, string cause)
    {
        Assert.Equal((2, "", 1), (ran.ExitCode, ran.Output, ran.Error.Count(character => character == '\n')));
        Assert.Contains(cause, ran.Error, StringComparison.Ordinal);
    }

    internal static void Check(Ran ran, int exitCode, string outputPattern)
    {
        Assert.True(ran.ExitCode == exitCode, $"Exit code {ran.ExitCode}:\n{ran.Output}{ran.Error}");
        Assert.Matches(outputPattern, ran.Output);
    }

    /// <summary>
    /// Runs the command in this process, which saves most of a second. The arguments are the words of <paramref
    /// name="line"/>, then <paramref name="more"/> as they are.
    /// </summary>
    internal Task<Ran> RunAsync(string line, params string[] more) =>
        InOwnProcessAsync(() => new MainCommand().RunAsync([.. line.Split(' '), .. more]));

    /// <summary>The same in a process of its own, for a command that waits, or whose host's output is wanted.</summary>
    internal Task<Ran> RunApartAsync(string line, params string[] more) =>
        Programs.RunAsync("dotnet", [Tlspclink, .. line.Split(' '), .. more], Folder.Root);

    /// <summary>Runs <c>serve</c> in this process for as long as a host runs, and gives what both have said.</summary>
    internal async Task<Ran> ServeHostAsync(string options, params string[] host)
    {
        using var said = new TempFolder();
        var redirected = $"echo $$ >'{said["id"]}'; exec \"$@\" </dev/null >'{said["output"]}' 2>'{said["error"]}'";
        Ran ran;
        try
        {
            ran = await RunAsync($"serve --tcp 0 {options} -- sh -c", [redirected, "sh", .. host]);
        }
        catch (TimeoutException)
        {
            // A host that hangs would keep a core busy. Serve ends with it.
            await Programs.OutputAsync("sh", "-c", $"kill -KILL $(cat '{said["id"]}')");
            throw;
        }

        Assert.True(File.Exists(said["error"]), ran.Error);
        return new Ran(
            ran.ExitCode,
            ran.Output + await File.ReadAllTextAsync(said["output"]),
            ran.Error + await File.ReadAllTextAsync(said["error"])
        );
    }

    /// <summary>Runs <c>test</c> in this process, with a host that sends a job and ends.</summary>
    internal Task<Ran> TestInProcessAsync(string job, string options, params string[] more)
    {
        var command = new TestCommand();
        var words = $"--golden golden {options}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var host = new SimulatedHost(cable => cable.Ask(job).Length * 0);
        return InOwnProcessAsync(() =>
            command.TestAsync(
                command.Parse([.. words, .. more, "--", "host"]),
                plan => Task.FromResult(host.Run(plan, Drawing.Png)),
                Terminal.Say
            )
        );
    }

    /// <summary>Starts the command, and ends it with the test.</summary>
    internal Process Start(string line, params string[] more)
    {
        started.Add(Programs.Start("dotnet", [Tlspclink, .. line.Split(' '), .. more], Folder.Root));
        return started[^1];
    }

    internal async Task<Server> ServeAsync(string options = "--no-http", params string[] more)
    {
        var ready = Folder[$"ready-{started.Count}.json"];
        var process = Start($"serve --tcp 0 {options}", ["--ready-file", ready, .. more]);
        await UntilAsync(() => File.Exists(ready) || process.HasExited);
        Assert.False(process.HasExited, process.HasExited ? await process.StandardError.ReadToEndAsync() : "");
        return new Server(process, JsonElement.Parse(await File.ReadAllTextAsync(ready)));
    }

    /// <summary>Copies the command into the folder, without its native Skia.</summary>
    internal void CopyCommand()
    {
        foreach (var file in new DirectoryInfo(AppContext.BaseDirectory).GetFiles())
        {
            file.CopyTo(Folder[file.Name]);
        }
    }

    /// <summary>Only an output folder says where a label's job and strip are.</summary>
    internal string ManifestWithoutFolderKeys(string folder) =>
        Regex.Replace(File.ReadAllText(Folder[$"{folder}/labels.jsonl"]), "\"job\":\"\\w+\",(\"strip\":{.*?},)?", "");

    internal string[] PrintedIn(string folder = "labels") =>
        [
            .. File.ReadAllLines(Folder[$"{folder}/labels.jsonl"])
                .Select(line =>
                    string.Join(
                        ',',
                        JsonElement
                            .Parse(line)
                            .GetProperty("fields")
                            .EnumerateArray()
                            .Select(field => field.GetProperty("data"))
                    )
                ),
        ];

    private async Task<Ran> InOwnProcessAsync(Func<Task<int>> run)
    {
        using var output = new MemoryStream();
        using var error = new MemoryStream();
        await OwnProcess.WaitAsync();
        try
        {
            Environment.CurrentDirectory = Folder.Root;
            Terminal.Output = Stream.Synchronized(output);
            Terminal.Error = Stream.Synchronized(error);
            var exitCode = await Task.Run(run).WaitAsync(Patience);
            return new Ran(exitCode, TextOf(output), TextOf(error));
        }
        finally
        {
            Environment.CurrentDirectory = AppContext.BaseDirectory;
            OwnProcess.Release();
        }

        static string TextOf(MemoryStream stream) => Encoding.UTF8.GetString(stream.ToArray()).ReplaceLineEndings("\n");
    }
}

/// <summary>A running <c>serve</c>. Nobody reads its log until it is stopped.</summary>
internal sealed record Server(Process Process, JsonElement Ready)
{
    public IPEndPoint Tcp => IPEndPoint.Parse(Ready.GetProperty("tcp").GetString()!);

    public HttpClient NewHttpClient() =>
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Ready.GetProperty("http").GetString()!),
        };

    public async Task<Ran> StopAsync(string signal = "TERM")
    {
        var log = Process.StandardError.ReadToEndAsync();
        await Programs.OutputAsync("sh", "-c", $"kill -{signal} {Process.Id}");
        await Process.WaitForExitAsync().WaitAsync(Patience);
        return new Ran(Process.ExitCode, await Process.StandardOutput.ReadToEndAsync(), await log);
    }
}
