using System.Text.RegularExpressions;
using TlsPcLink.Core;

namespace TlsPcLink.Tooling.Printers;

/// <summary>A printer's name becomes that of its golden folder, so it must be one plain name on every system.</summary>
internal static partial class PrinterName
{
    public static bool IsAllowed(string name) => Plain().IsMatch(name) && !Reserved().IsMatch(name);

    public static void Check(string name)
    {
        if (name.Length > Limits.PrinterNameLength || !Plain().IsMatch(name))
        {
            throw new SetupException(
                $"A printer's name has 1 to {Limits.PrinterNameLength} letters, digits, '_', '-' or '.', "
                    + "with no '.' at either end; shorten it, or replace the other characters."
            );
        }

        if (Reserved().IsMatch(name))
        {
            throw new SetupException(
                $"The name '{name}' is kept for a golden folder's own files, or by Windows; choose another."
            );
        }
    }

    [GeneratedRegex(@"\A(?!\.)[A-Za-z0-9_.-]+(?<!\.)\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\A(diff|.*\.(png|jsonl?)|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Reserved();
}
