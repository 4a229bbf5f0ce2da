using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace TlsPcLink.Cli.Tests;

/// <summary>The rules of style that neither the formatter nor the analyzers can check.</summary>
public class PlainCodeTests
{
    [Theory]
    [InlineData("src")]
    [InlineData("tools")]
    [InlineData("samples")]
    [InlineData("tests")]
    public void Each_statement_does_one_thing_and_each_line_fits(string folder)
    {
        var findings =
            from path in Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
            where !path.Split(Path.DirectorySeparatorChar).Contains("obj")
            from finding in FindingsIn(File.ReadAllText(path), checksWidth: folder != "tests")
            select $"{Path.GetRelativePath(Repository.Root, path)}:{finding}\n";
        var report = string.Concat(findings);
        Assert.True(report.Length == 0, report);
    }

    [Theory]
    [InlineData("(a, b) = (1, 2);", "1: several assignments")]
    [InlineData("var (a, b) = (1, 2);", "1: several assignments")]
    [InlineData("int a = 1, b = 2;", "1: several assignments")]
    [InlineData("a = b = 0;", "1: an assignment inside an expression")]
    [InlineData("a = b ? 1 : (c ? 2 : 3);", "1: a nested ternary")]
    [InlineData("_ = a ? B() : C();", "1: a ternary as a statement")]
    [InlineData("var (a, b) = Split(); c = d ? 1 : 2; e = new F { G = 1 };", "")]
    public void The_check_finds_what_it_should(string code, string finding) =>
        Assert.Equal(finding, string.Concat(FindingsIn(code, checksWidth: true)));

    private static IEnumerable<string> FindingsIn(string code, bool checksWidth)
    {
        foreach (var node in CSharpSyntaxTree.ParseText(code).GetRoot().DescendantNodes())
        {
            if (FaultOf(node) is { } fault)
            {
                yield return $"{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}: {fault}";
            }
        }

        foreach (var line in code.Split('\n').Index().Where(line => checksWidth && line.Item.Length > 120))
        {
            yield return $"{line.Index + 1}: over 120 columns";
        }
    }

    private static string? FaultOf(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax
            {
                Right: TupleExpressionSyntax,
                Left: TupleExpressionSyntax or DeclarationExpressionSyntax
            } => "several assignments",
            VariableDeclarationSyntax { Variables.Count: > 1 } => "several assignments",
            AssignmentExpressionSyntax
            {
                Left: IdentifierNameSyntax { Identifier.Text: "_" },
                Right: ConditionalExpressionSyntax
            } => "a ternary as a statement",
            AssignmentExpressionSyntax when !StandsAlone(node) => "an assignment inside an expression",
            ConditionalExpressionSyntax
                when node.Parent!.AncestorsAndSelf().Any(outer => outer is ConditionalExpressionSyntax) =>
                "a nested ternary",
            _ => null,
        };

    private static bool StandsAlone(SyntaxNode assignment) =>
        assignment.Parent is ConditionalAccessExpressionSyntax { Parent: ExpressionStatementSyntax }
        || assignment.Parent
            is ExpressionStatementSyntax
                or ArrowExpressionClauseSyntax
                or LambdaExpressionSyntax
                or InitializerExpressionSyntax
        || (assignment.Parent is ForStatementSyntax loop && loop.Incrementors is [var only] && only == assignment);
}
