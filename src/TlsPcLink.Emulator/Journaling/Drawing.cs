namespace TlsPcLink.Emulator.Journaling;

/// <summary>How far a printer takes each label.</summary>
internal enum Drawing
{
    /// <summary>For a forecast of replies. Flaws that only the dots show are not found, and no strip is made.</summary>
    None,

    /// <summary>
    /// For labels whose files nobody keeps. glibc holds on to megabytes of zlib's memory for each thread that has
    /// compressed, which adds up over hundreds of printers.
    /// </summary>
    Dots,

    Png,
}
