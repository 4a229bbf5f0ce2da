using System.Text.RegularExpressions;
using TlsPcLink.Cli.Commands;
using TlsPcLink.Core;
using TlsPcLink.Core.Media;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Cli.Tests;

/// <summary>The manual lists what the product has.</summary>
public class DocsTests
{
    [Fact]
    public void Every_diagnostic_code_is_listed_and_no_other() =>
        Assert.Equal(
            typeof(DiagnosticCodes).GetFields().Select(code => (string)code.GetValue(null)!).Order(),
            Regex
                .Matches(Doc("diagnostics.md"), @"^\| `([a-z0-9-]+)`", RegexOptions.Multiline)
                .Select(row => row.Groups[1].Value)
                .Order()
        );

    [Fact]
    public void Every_option_is_listed() =>
        Assert.All(new MainCommand().Subcommands.SelectMany(command => command.Options), option =>
            Assert.Matches(MentionOf(option.Name), Doc("command-line.md"))
        );

    [Theory]
    [InlineData("`--to HOST`", true)]
    [InlineData("`--to`", true)]
    [InlineData("`--token SECRET`", false)]
    [InlineData("`--to-file`", false)]
    public void An_option_is_not_listed_by_a_longer_one(string text, bool isListed) =>
        Assert.Equal(isListed, MentionOf("--to").IsMatch(text));

    private static Regex MentionOf(string option) => new($"`{option}[ `]");

    [Fact]
    public void Every_key_of_the_model_is_listed() =>
        Assert.All(System.Text.Json.JsonElement.Parse(ModelJson.Write(PrinterModel.Default)).EnumerateObject(), key =>
            Assert.Contains($"| `{key.Name}` |", Doc("model.md"), StringComparison.Ordinal)
        );

    [Fact]
    public void Every_test_that_the_table_of_limits_names_exists()
    {
        var tests = string.Concat(
            Directory
                .EnumerateFiles(Repository.PathOf("tests"), "*Tests.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        var named = Regex.Matches(Doc("limits.md"), @"`(\w+_\w+)`");
        Assert.InRange(named.Count, typeof(Limits).GetFields().Length, 99);
        Assert.All(named, name => Assert.Contains($" {name.Groups[1].Value}(", tests, StringComparison.Ordinal));
    }

    private static string Doc(string name) => File.ReadAllText(Repository.PathOf($"docs/{name}"));

    [Fact]
    public void Every_fault_has_a_constant_for_its_code() =>
        Assert.All(FaultKind.All.Where(kind => kind.Fault != Fault.RollChanged), kind =>
            Assert.Equal(kind.Name, typeof(DiagnosticCodes).GetField($"{kind.Fault}")!.GetValue(null))
        );
}
