namespace TlsPcLink.Cli.Tests;

/// <summary>The sample's firmware, under QEMU.</summary>
public sealed class FirmwareTests : Workplace
{
    [FactWith("arm-none-eabi-gcc", "qemu-system-arm")]
    public async Task It_passes_test_and_the_whole_drill()
    {
        var sample = Repository.PathOf("samples/firmware");
        Check(await Programs.RunAsync("sh", [$"{sample}/build.sh"], Folder.Root), 0, "");
        string[] host = ["--", "sh", $"{sample}/run.sh"];

        Check(
            await RunApartAsync("test --strict --until-quiet 2 --golden", [$"{sample}/labels", .. host]),
            0,
            "3 pictures match"
        );
        Check(
            await RunApartAsync("drill --all --jobs 10 --until-quiet 2 --reported-when ^ERROR", host),
            0,
            "0 of 50 runs failed: 9 reported, 41 recovered"
        );
    }
}
