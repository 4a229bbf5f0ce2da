namespace TlsPcLink.Cli.Tests;

/// <summary>The commands on a real serial device of 960 bytes a second, with a driver's queue.</summary>
public sealed class SlowPortTests : Workplace
{
    private static readonly string[] Formats = [.. Enumerable.Range(1, 40).Select(number => Print($"L{number}"))];

    public static TheoryData<string> Commands =>
        [
            "send forty.job --to PORT",
            "replay forty.txt --to PORT",
            "serve --tcp 0 --no-http --forward PORT -- bash host.sh",
        ];

    [TheoryWith(Programs.Linux, "python3", "cc")]
    [MemberData(nameof(Commands))]
    public async Task Forty_labels_all_arrive_before_the_command_exits(string line)
    {
        using var real = PrinterEmulator.Start();

        Check(await RunOnPortAsync(real, bytesPerSecond: 960, line), 0, "");

        Assert.Equal(40, real.Labels.Count);
    }

    [TheoryWith(Programs.Linux, "python3", "cc")]
    [MemberData(nameof(Commands))]
    public async Task A_printer_that_takes_no_data_fails_the_command(string line)
    {
        using var real = PrinterEmulator.Start();

        var ran = await RunOnPortAsync(real, bytesPerSecond: 0, line);

        Check(ran, 1, "");
        Assert.Contains("never reached the printer", ran.Output + ran.Error, StringComparison.Ordinal);
    }

    private async Task<Ran> RunOnPortAsync(PrinterEmulator real, int bytesPerSecond, string line)
    {
        await File.WriteAllBytesAsync(Folder["forty.job"], Bytes(string.Concat(Formats)));
        Folder.Write("forty.txt", $"tlspclink transcript 1\n{string.Concat(Formats.Select(one => $"> {one}\n"))}");
        Folder.Write("host.sh", "cat forty.job >/dev/tcp/${TLSPCLINK_TCP/://}");
        var library = Folder["queue.so"];
        await Programs.OutputAsync(
            "cc",
            "-shared",
            "-fPIC",
            "-o",
            library,
            Repository.PathOf("tests/hosts/driver-queue.c")
        );
        string[] port =
        [
            Repository.PathOf("tests/hosts/slow_port.py"),
            $"{real.TcpEndPoint.Port}",
            $"{bytesPerSecond}",
            library,
        ];
        return await Programs.RunAsync("python3", [.. port, "dotnet", Tlspclink, .. line.Split(' ')], Folder.Root);
    }
}
