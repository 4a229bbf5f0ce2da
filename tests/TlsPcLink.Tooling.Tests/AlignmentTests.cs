using TlsPcLink.Emulator;
using TlsPcLink.Emulator.Storage;
using TlsPcLink.Tooling.Goldens;

namespace TlsPcLink.Tooling.Tests;

public class AlignmentTests
{
    // A letter is what a label says, and its case stands for its dots. Pairs that match are left out.
    [Theory]
    [InlineData("ABCD", "ABXCD", "_X")]
    [InlineData("ABCD", "BCD", "A_")]
    [InlineData("ABCD", "AXBYD", "_X CY")]
    [InlineData("ABCD", "ACBD", "C_ _C", "B_ _B", "_C C_")]
    [InlineData("AAAAA", "AXAXA", "AX AX")]
    [InlineData("ABC", "aXbc", "Aa _X Bb Cc")]
    [InlineData("", "AB", "_A _B")]
    [InlineData("AB", "", "A_ B_")]
    public void Only_what_has_changed_is_left_over(string approved, string printed, params string[] rightAnswers)
    {
        var pairs = Alignment.Of(Pictures(approved), Pictures(printed));

        Assert.Contains(
            string.Join(
                ' ',
                pairs
                    .Where(pair => !pair.IsMatch)
                    .Select(pair => $"{pair.Approved?.Name ?? "_"}{pair.Printed?.Name ?? "_"}")
            ),
            rightAnswers
        );
        Assert.Equal(
            (approved, printed),
            (
                string.Concat(pairs.Select(pair => pair.Approved?.Name)),
                string.Concat(pairs.Select(pair => pair.Printed?.Name))
            )
        );
    }

    private static Picture[] Pictures(string letters) =>
        [
            .. letters.Select(letter => new Picture(
                $"{letter}",
                [],
                new Fingerprint(letter, null),
                [new FieldJson("text", $"{char.ToUpperInvariant(letter)}", 0, 0, 0, 0, 0, 1, null)]
            )),
        ];
}
