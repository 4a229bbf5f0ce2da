using CsCheck;

namespace TlsPcLink.Tests.Support;

/// <summary>Property tests with the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
internal static class Seeded
{
    public static IEnumerable<T> Draw<T>(this Gen<T> generator, int cases)
    {
        var random = new PCG(1, 2001);
        return Enumerable.Range(0, cases).Select(_ => generator.Generate(random, null, out var _));
    }

    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> holds) =>
        Assert.All(generator.Draw(cases), holds);
}
