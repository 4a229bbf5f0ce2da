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
                .Matches(Doc("diagnostics.md"), @"(?<=^\|.*)`([a-z][a-z0-9-]+)`", RegexOptions.Multiline)
                .Select(row => row.Groups[1].Value)
                .Distinct()
                .Order()
        );

    [Fact]
    public void The_help_explains_every_option_and_the_manual_names_no_other()
    {
        var options = new MainCommand().Subcommands.SelectMany(command => command.Options).ToList();
        var named =
            from file in Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            from option in Regex.Matches(File.ReadAllText(file), "(?<=`(?:[a-z]+ )?)--[a-z0-9-]+")
            select option.Value;

        Assert.All(options, option => Assert.False(string.IsNullOrWhiteSpace(option.Description), option.Name));
        Assert.NotEmpty(named);
        Assert.Empty(named.Except(options.Select(option => option.Name)));
    }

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
        Assert.All(FaultKind.All.Where(kind => kind.Fault is not (Fault.RollChanged or Fault.RollEnds)), kind =>
            Assert.Equal(kind.Name, typeof(DiagnosticCodes).GetField($"{kind.Fault}")!.GetValue(null))
        );
}
