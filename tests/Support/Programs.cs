using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Runtime.InteropServices;

namespace TlsPcLink.Tests.Support;

internal sealed record Ran(int ExitCode, string Output, string Error);

/// <summary>Outside programs. A test that needs one is skipped where it is missing, but never in CI.</summary>
internal static class Programs
{
    public const string Unix = "Linux or macOS";
    public const string Linux = "Linux";
    public const string IPv6 = "the address ::1";
    public const string Preload = "the library for modem lines, which needs Linux and a C compiler";
    public const string NodePackages = "some npm packages; run npm install in tests/hosts";

    private static readonly ConcurrentDictionary<string, string?> Found = new();

    /// <summary>The path of a program, or for <c>python:module</c> that of a Python which has the module.</summary>
    public static string? Find(string need) =>
        Found.GetOrAdd(need, _ =>
            (need.StartsWith("python:", StringComparison.Ordinal) ? need.Split(':') : [need]) switch
            {
                [Unix] => OperatingSystem.IsWindows() ? null : "",
                [Linux] => OperatingSystem.IsLinux() ? "" : null,
                [IPv6] => HasIPv6Loopback() ? "" : null,
                [Preload] => Directory
                    .GetFiles(
                        AppContext.BaseDirectory,
                        $"libtlspclink-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}.so"
                    )
                    .FirstOrDefault(),
                [NodePackages] => Directory.Exists(Repository.PathOf("tests/hosts/node_modules/test-results-parser"))
                    ? Find("node")
                    : null,
                ["python", var module] => OnPath("python3")
                    .FirstOrDefault(python => Succeeds(python, "-c", $"import {module}")),
                _ => OnPath(need).FirstOrDefault(),
            }
        );

    public static string? SkipReason(string[] needs) =>
        Environment.GetEnvironmentVariable("CI") is null or ""
        && needs.FirstOrDefault(need => Find(need) is null) is { } missing
            ? $"This test needs {missing}."
            : null;

    public static Process Start(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        params (string Name, string? Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    public static async Task<Ran> RunAsync(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        byte[]? input = null
    )
    {
        using var process = Start(program, arguments, folder);
        try
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var error = process.StandardError.ReadToEndAsync();
            await process.StandardInput.BaseStream.WriteAsync(input ?? []);
            process.StandardInput.Close();
            await process.WaitForExitAsync().WaitAsync(Patience);
            return new Ran(
                process.ExitCode,
                (await output).ReplaceLineEndings("\n"),
                (await error).ReplaceLineEndings("\n")
            );
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    /// <summary>Runs a program that must succeed, and gives its output.</summary>
    public static async Task<string> OutputAsync(string need, params string[] arguments)
    {
        var ran = await RunAsync(Find(need) ?? need, arguments);
        Assert.True(ran.ExitCode == 0, $"{need} ended with {ran.ExitCode}: {ran.Output}{ran.Error}");
        return ran.Output;
    }

    private static IEnumerable<string> OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Join(folder, name))
            .Where(File.Exists);

    private static bool HasIPv6Loopback() =>
        NetworkInterface
            .GetAllNetworkInterfaces()
            .SelectMany(network => network.GetIPProperties().UnicastAddresses)
            .Any(address => address.Address.Equals(IPAddress.IPv6Loopback));

    private static bool Succeeds(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}

internal sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(params string[] needs) => Skip = Programs.SkipReason(needs);
}

internal sealed class TheoryWithAttribute : TheoryAttribute
{
    public TheoryWithAttribute(params string[] needs) => Skip = Programs.SkipReason(needs);
}
