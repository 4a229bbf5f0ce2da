namespace TlsPcLink.Rendering.Tests;

internal static class Printed
{
    public static RenderResult By(string job, string media = "PTL-32-423") =>
        PrinterEmulator.RenderBytes(Bytes(job), new() { Media = media });

    public static Dots DotsOf(string job, string media = "PTL-32-423") =>
        new(Assert.Single(By(job, media).Labels).ToPng());
}
