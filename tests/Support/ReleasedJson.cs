using System.Text.Json;

namespace TlsPcLink.Tests.Support;

/// <summary>Compares today's JSON with a release's. Keys may be added; none may go or change its type.</summary>
internal static class ReleasedJson
{
    // Wording may improve, and the rest differs from run to run. Only their types are compared.
    private static readonly string[] Varying =
    [
        "message",
        "fix",
        "words",
        "detail",
        "time",
        "tcp",
        "http",
        "png",
        "since",
        "seconds",
        "pty",
        "api",
        "rfc2217",
    ];

    public static void AssertKept(JsonElement released, JsonElement today, string path, bool comparesValues = true)
    {
        Assert.Equal((path, TypeOf(released)), (path, TypeOf(today)));
        if (released.ValueKind == JsonValueKind.Object)
        {
            foreach (var member in released.EnumerateObject())
            {
                Assert.True(today.TryGetProperty(member.Name, out var value), $"{path}.{member.Name} is gone");
                AssertKept(
                    member.Value,
                    value,
                    $"{path}.{member.Name}",
                    comparesValues && !Varying.Contains(member.Name)
                );
            }
        }
        else if (released.ValueKind == JsonValueKind.Array)
        {
            Assert.Equal((path, released.GetArrayLength()), (path, today.GetArrayLength()));
            for (var i = 0; i < released.GetArrayLength(); i++)
            {
                AssertKept(released[i], today[i], $"{path}[{i}]", comparesValues);
            }
        }
        else if (comparesValues)
        {
            Assert.Equal((path, released.ToString()), (path, today.ToString()));
        }
    }

    private static JsonValueKind TypeOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.False ? JsonValueKind.True : value.ValueKind;
}
