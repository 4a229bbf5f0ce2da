using System.Text.Json;
using static TlsPcLink.Tests.Support.ReleasedJson;

namespace TlsPcLink.Cli.Tests;

/// <summary>What a release wrote must open whole, and its JSON must keep every key. See tests/Released.</summary>
public abstract class ReleaseTests : Workplace
{
    private protected ReleaseTests(int release)
    {
        Released = Repository.PathOf($"tests/Released/{release}");
        foreach (var file in Directory.GetFiles(Released, "*", SearchOption.AllDirectories))
        {
            Folder.Write(Path.GetRelativePath(Released, file), File.ReadAllBytes(file));
        }
    }

    private protected string Released { get; }

    /// <summary>The options of the server that answered the stored requests.</summary>
    private protected abstract string ServeOptions { get; }

    /// <summary>The job that caused the stored events.</summary>
    private protected abstract string FlawedJob { get; }

    [FactWith("bash")]
    public async Task Its_commands_give_the_same_JSON_and_the_same_dots()
    {
        Directory.Move(Folder["labels"], Folder["released"]);
        foreach (var command in Stored("commands.json").EnumerateArray())
        {
            var arguments = command.GetProperty("arguments").GetString()!;
            var ran = await RunAsync(arguments);
            Assert.Equal((arguments, command.GetProperty("exitCode").GetInt32()), (arguments, ran.ExitCode));
            AssertKept(command.GetProperty("lines"), AsArray(ran.Output), arguments);
        }

        Assert.Equal(Folder.Names("released"), Folder.Names("labels"));
        AssertKept(ManifestOf("released"), ManifestOf("labels"), "labels.jsonl");
        AssertSameDots("released", "labels");
    }

    [Fact]
    public async Task Every_route_answers_with_its_status_and_every_key()
    {
        var server = await ServeAsync(ServeOptions);
        using var http = server.NewHttpClient();
        AssertKept(Stored("http.json").GetProperty("readyFile"), server.Ready, "the ready file");
        foreach (var step in Stored("http.json").GetProperty("steps").EnumerateArray())
        {
            var request = step.GetProperty("request").GetString()!;
            var accept = step.TryGetProperty("accept", out var type) ? type.GetString() : null;
            using var response = await SendAsync(http, request, step.GetProperty("body").GetString(), accept);
            Assert.Equal(
                (request, step.GetProperty("status").GetInt32(), step.GetProperty("type").GetString()),
                (request, (int)response.StatusCode, response.Content.Headers.ContentType?.MediaType)
            );
            if (step.TryGetProperty("errorCount", out var errors))
            {
                Assert.Equal(errors.GetString(), Assert.Single(response.Headers.GetValues("X-Error-Count")));
            }

            var released = step.GetProperty("json");
            if (released.ValueKind == JsonValueKind.Null)
            {
                continue;
            }

            var today = JsonElement.Parse(await response.Content.ReadAsStringAsync());
            if (request.EndsWith("/samples", StringComparison.Ordinal))
            {
                AssertSamplesKept(released.GetProperty("samples"), today.GetProperty("samples"));
            }
            else
            {
                AssertKept(released, today, request);
            }
        }
    }

    [Fact]
    public async Task Every_event_keeps_its_keys()
    {
        using var http = (await ServeAsync(ServeOptions)).NewHttpClient();
        using var events = new StreamReader(await http.GetStreamAsync("/api/v1/events"));
        var unseen = Stored("http.json")
            .GetProperty("events")
            .EnumerateObject()
            .ToDictionary(kind => kind.Name, kind => kind.Value);
        var kind = "";
        while (unseen.Count > 0)
        {
            var line = (await events.ReadLineAsync().WaitAsync(Patience))!.Split(": ", 2);
            if (line[0] == "event")
            {
                kind = line[1];
            }
            else if (line[0] == "data" && unseen.Remove(kind, out var released))
            {
                AssertKept(released, JsonElement.Parse(line[1]), kind);
                if (kind == "printer")
                {
                    using var sent = await SendAsync(
                        http,
                        "POST /api/v1/send",
                        await File.ReadAllTextAsync(Folder[FlawedJob])
                    );
                }
            }
        }
    }

    [Fact]
    public async Task The_OpenAPI_document_keeps_every_operation_and_parameter()
    {
        using var http = (await ServeAsync(ServeOptions)).NewHttpClient();
        var paths = JsonElement.Parse(await http.GetStringAsync("/openapi.json")).GetProperty("paths");
        foreach (var released in Stored("http.json").GetProperty("operations").EnumerateArray())
        {
            var request = released.GetProperty("request").GetString()!.Split(' ');
            var today = paths.GetProperty(request[1]).GetProperty(request[0].ToLowerInvariant());
            Assert.Equal(released.GetProperty("operationId").GetString(), today.GetProperty("operationId").GetString());
            foreach (var name in released.GetProperty("parameters").EnumerateArray())
            {
                Assert.Contains(today.GetProperty("parameters").EnumerateArray(), parameter =>
                    parameter.GetProperty("name").ValueEquals(name.GetString())
                );
            }
        }
    }

    private JsonElement Stored(string name) => JsonElement.Parse(File.ReadAllBytes(Path.Join(Released, name)));

    private static JsonElement AsArray(string lines) =>
        JsonElement.Parse($"[{string.Join(',', lines.Split('\n', StringSplitOptions.RemoveEmptyEntries))}]");

    private async Task<HttpResponseMessage> SendAsync(
        HttpClient http,
        string request,
        string? body,
        string? accept = null
    )
    {
        var words = request.Split(' ');
        using var message = new HttpRequestMessage(new HttpMethod(words[0]), words[1]);
        message.Headers.Add("Accept", accept ?? "*/*");
        message.Content = body switch
        {
            null => null,
            ['@', .. var file] => new ByteArrayContent(await File.ReadAllBytesAsync(Folder[file])),
            _ => new StringContent(body),
        };
        return await http.SendAsync(message);
    }

    // Samples may be added, and their text may improve.
    private static void AssertSamplesKept(JsonElement released, JsonElement today)
    {
        foreach (var sample in released.EnumerateArray())
        {
            var name = sample.GetProperty("name").GetString()!;
            var same = Assert.Single(today.EnumerateArray(), other => other.GetProperty("name").ValueEquals(name));
            AssertKept(sample, same, name, comparesValues: false);
        }
    }

    private protected JsonElement ManifestOf(string folder) =>
        AsArray(File.ReadAllText(Folder[$"{folder}/labels.jsonl"]));

    private protected void AssertSameDots(string released, string today)
    {
        var pictures = Folder.Names(released).Where(name => name.EndsWith(".png", StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(pictures);
        foreach (var name in pictures)
        {
            var before = new Dots(File.ReadAllBytes(Folder[$"{released}/{name}"]));
            var after = new Dots(File.ReadAllBytes(Folder[$"{today}/{name}"]));
            Assert.Equal(
                (name, before.Width, before.Height, true),
                (name, after.Width, after.Height, before.Black.SetEquals(after.Black))
            );
        }
    }
}
