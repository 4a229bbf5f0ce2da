using SkiaSharp;

namespace TlsPcLink.Rendering.Tests;

public class PaintsTests
{
    [Theory]
    [InlineData("3.119.0", 119, true)]
    [InlineData("4.157.0", 157, true)]
    [InlineData("4.157.0", 158, false)]
    [InlineData("4.150.0", 150, false)]
    [InlineData("5.157.0", 157, false)]
    public void Only_tested_versions_are_called_past_their_public_API(string version, int milestone, bool isTested) =>
        Assert.Equal(isTested, Paints.IsTested(Version.Parse(version), milestone));

    // Otherwise an upgrade would make each start slower without a word.
    [Fact]
    public void The_version_of_this_build_is_among_them() =>
        Assert.True(Paints.IsTested(typeof(SKPaint).Assembly.GetName().Version!, SkiaSharpVersion.Native.Major));
}
