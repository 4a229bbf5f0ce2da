namespace TlsPcLink.Emulator.Jobs;

/// <summary>
/// Joins a letter and a combining accent into the printer's character. Unicode normalization would need ICU, which
/// servers often lack.
/// </summary>
internal static class Accents
{
    public static char? Compose(char letter, char accent)
    {
        var (letters, composed) = accent switch
        {
            '\u0300' => ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
            '\u0301' => ("AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
            '\u0302' => ("AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
            '\u0303' => ("ANOano", "ÃÑÕãñõ"),
            '\u0308' => ("AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"),
            '\u030A' => ("Aa", "Åå"),
            '\u030C' => ("SZsz", "ŠŽšž"),
            '\u0327' => ("Cc", "Çç"),
            _ => ("", ""),
        };
        var index = letters.IndexOf(letter, StringComparison.Ordinal);
        return index >= 0 ? composed[index] : null;
    }
}
