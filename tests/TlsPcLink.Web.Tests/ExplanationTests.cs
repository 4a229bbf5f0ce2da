using System.Text.Json;

namespace TlsPcLink.Web.Tests;

public sealed class ExplanationTests : IAsyncLifetime
{
    private Served served = null!;

    public async Task InitializeAsync() => served = await Served.StartAsync();

    public async Task DisposeAsync() => await served.DisposeAsync();

    [Theory]
    [InlineData("; µ\n<STX>L ; go\n190000600100020µ<0x41>\nD11\nE", "<STX>L|190000600100020µ<0x41>|D11|E", "µ<0x41>")]
    [InlineData(@"\x02L190000600100020\xB5A\rD11\rE", @"\x02L|190000600100020\xB5A\r|D11\r|E", @"\xB5A")]
    public async Task Commands_parts_and_errors_have_their_places_in_the_text(string job, string commands, string data)
    {
        var explanation = (await served.JsonAsync("POST render?explain=true", job)).GetProperty("explanation");
        string Texts(JsonElement spans) =>
            string.Join(
                '|',
                spans
                    .EnumerateArray()
                    .Select(span => job[span.GetProperty("start").GetInt32()..span.GetProperty("end").GetInt32()])
            );

        Assert.Equal(
            (commands, "begin record other end"),
            (Texts(explanation.GetProperty("commands")), explanation.At("commands.kind"))
        );
        Assert.Equal(
            $"1|9|00|006|0010|0020|{data}",
            Texts(explanation.GetProperty("commands")[1].GetProperty("parts"))
        );
        Assert.Equal(commands.Split('|')[2], Texts(explanation.GetProperty("marks")));
        Assert.Equal(
            Bytes("<STX>L190000600100020<0xB5>A<CR>D11<CR>E"),
            explanation.GetProperty("bytes").GetBytesFromBase64()
        );
    }

    [Fact]
    public async Task Only_so_many_commands_are_explained()
    {
        var result = await served.JsonAsync(
            "POST render?explain=true",
            string.Concat(Enumerable.Repeat("<STX>m", 4000)) + "<STX>T"
        );

        var commands = result.GetProperty("explanation").GetProperty("commands");
        Assert.Equal((3000, "18000", "1"), (commands.GetArrayLength(), commands[2999].At("end"), result.At("total")));
    }

    [Fact]
    public async Task The_feedback_for_success_is_what_each_sound_sample_gets()
    {
        foreach (var sample in (await served.JsonAsync("GET samples")).GetProperty("samples").EnumerateArray())
        {
            var job = $"<STX>a<STX>H<SOH>D<STX>K\n{sample.At("job")}";
            var result = await served.JsonAsync($"POST render?explain=true&media={sample.At("media")}", job);
            var commands = result.GetProperty("explanation").GetProperty("commands").EnumerateArray();
            Assert.Equal(result.At("replies"), string.Concat(commands.Select(command => command.At("success"))));
        }
    }
}
