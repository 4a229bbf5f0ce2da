namespace TlsPcLink.Core.Protocol;

/// <summary>What may stand at one place in a command. The letters spell the patterns in <see cref="Syntax"/>.</summary>
internal enum Slot
{
    Digit = 'n',
    Sign = 's',
    Fill = 'p',
    LetterG = 'G',
    ImageType = 't',
    ImageFormat = 'f',
    FieldType = 'b',
    Unused = 'u',
    HeaderDigit = 'h',
    Cr = '\r',

    /// <summary>An image's name, then CR.</summary>
    Name = '@',

    /// <summary>Any bytes, then CR.</summary>
    Data = '*',
}

/// <summary>The spelling of every command: the byte that selects it, and the pattern of what follows.</summary>
internal sealed record Syntax(Verb Verb, string Pattern = "")
{
    public static Syntax BareQuantity { get; } = new(Verb.SetQuantityBare, "nnnn");

    private static readonly Syntax?[] SystemCommands = Index(
        ("a", new(Verb.FeedbackOn)),
        ("A", new(Verb.FeedbackOff)),
        ("b", new(Verb.SetHeat, "snn")),
        ("C", new(Verb.StopFeedingToCut)),
        ("c", new(Verb.FeedToCut)),
        ("E", new(Verb.SetQuantity, "nnnn")),
        ("F", new(Verb.FeedLabel)),
        ("f", new(Verb.SetCutStop, "snn")),
        ("G", new(Verb.PrintStored)),
        ("H", new(Verb.EnableImmediate)),
        ("I", new(Verb.BeginImage, "tf@")),
        ("K", new(Verb.Extended)),
        ("L", new(Verb.BeginFormat)),
        ("m", new(Verb.UseMetric)),
        ("n", new(Verb.UseInches)),
        ("O", new(Verb.ShiftDown, "snn")),
        ("o", new(Verb.ShiftRight, "snn")),
        ("P", new(Verb.SetLength, "nnnn")),
        ("Q", new(Verb.DeleteAllImages)),
        ("S", new(Verb.SetGap, "nnnn")),
        ("T", new(Verb.PrintTestLabel)),
        ("t", new(Verb.SendTouchCell)),
        ("U", new(Verb.ReplaceField, "nn*")),
        ("V", new(Verb.SendTouchCellHex)),
        ("v", new(Verb.SendVersion)),
        ("W", new(Verb.ListImages, "G")),
        ("x", new(Verb.DeleteImage, "G@")),
        ("z", new(Verb.PackMemory))
    );

    private static readonly Syntax?[] LabelCommands = Index(
        ("1234", new(Verb.AddField, "buuhhhhhhhhhhh*")),
        ("A", new(Verb.SetAttribute, "n\r")),
        ("C", new(Verb.MoveRight, "nnnn\r")),
        ("R", new(Verb.MoveUp, "nnnn\r")),
        ("+-><", new(Verb.Step, "pnn\r")),
        ("^", new(Verb.SetLabelsPerStep, "nn\r")),
        ("Q", new(Verb.SetFormatQuantity, "nnnn\r")),
        ("E", new(Verb.EndAndPrint)),
        ("X", new(Verb.EndFormat))
    );

    /// <summary>The command that this byte selects after STX.</summary>
    public static Syntax? OfSystemCommand(byte selector) => SystemCommands[selector];

    /// <summary>The command that this byte starts inside a label format.</summary>
    public static Syntax? OfLabelCommand(byte selector) => LabelCommands[selector];

    /// <summary>The command that this byte selects after SOH.</summary>
    public static Verb OfImmediateCommand(byte selector) =>
        (char)selector switch
        {
            '#' => Verb.Reset,
            'A' => Verb.SendStatus,
            'B' => Verb.TogglePause,
            'C' => Verb.CancelBatch,
            'D' => Verb.DisableImmediate,
            'E' => Verb.SendBatchQuantity,
            _ => Verb.UnknownImmediate,
        };

    /// <summary>Whether a slot of one byte takes this one.</summary>
    public static bool Allows(Slot slot, byte value) =>
        slot switch
        {
            Slot.Digit or Slot.HeaderDigit => Octet.IsDigit(value),
            Slot.Sign => "+-"u8.Contains(value),
            Slot.Fill => value >= 0x20,
            Slot.ImageType => "AB"u8.Contains(value),
            Slot.ImageFormat => "BbPpU"u8.Contains(value),
            Slot.FieldType => "9abcY"u8.Contains(value),
            Slot.Unused => Octet.IsDigit(value) || char.IsAsciiLetterUpper((char)value),
            _ => value == (byte)slot,
        };

    private static Syntax?[] Index(params ReadOnlySpan<(string Selectors, Syntax Syntax)> rows)
    {
        var table = new Syntax?[256];
        foreach (var (selectors, syntax) in rows)
        {
            foreach (var selector in selectors)
            {
                table[selector] = syntax;
            }
        }

        return table;
    }
}
