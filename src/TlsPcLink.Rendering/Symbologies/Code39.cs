using TlsPcLink.Core;
using TlsPcLink.Core.Labels;

namespace TlsPcLink.Rendering.Symbologies;

/// <summary>
/// Code 39. General encoders refuse or expand <c>*</c> and fix the bar ratio, so they cannot draw what this printer
/// does.
/// </summary>
internal static class Code39
{
    private const int StartStop = 43;
    private const int CheckModulus = 43;

    // For each of Barcodes.Code39Characters, nine elements from the high bit, a bar first. A set bit is wide.
    private static ReadOnlySpan<ushort> Patterns =>
        [
            0b000110100,
            0b100100001,
            0b001100001,
            0b101100000,
            0b000110001,
            0b100110000,
            0b001110000,
            0b000100101,
            0b100100100,
            0b001100100,
            0b100001001,
            0b001001001,
            0b101001000,
            0b000011001,
            0b100011000,
            0b001011000,
            0b000001101,
            0b100001100,
            0b001001100,
            0b000011100,
            0b100000011,
            0b001000011,
            0b101000010,
            0b000010011,
            0b100010010,
            0b001010010,
            0b000000111,
            0b100000110,
            0b001000110,
            0b000010110,
            0b110000001,
            0b011000001,
            0b111000000,
            0b010010001,
            0b110010000,
            0b011010000,
            0b010000101,
            0b110000100,
            0b011000100,
            0b010101000,
            0b010100010,
            0b010001010,
            0b000101010,
            0b010010100,
        ];

    /// <summary>Adds the widths of bars and spaces in turn, in dots.</summary>
    public static void Encode(ReadOnlySpan<byte> data, bool withCheck, PrinterModel model, List<int> elements)
    {
        var sum = 0;
        Add(StartStop);
        foreach (var character in data)
        {
            // A * in the data has the value 43, so it adds nothing modulo 43.
            var value = Barcodes.Code39Characters.IndexOf(character);
            sum += value;
            Add(value);
        }

        if (withCheck)
        {
            Add(sum % CheckModulus);
        }

        Add(StartStop);

        void Add(int value)
        {
            for (var bit = 8; bit >= 0; bit--)
            {
                var isWide = ((Patterns[value] >> bit) & 1) != 0;
                elements.Add(isWide ? model.Code39WideDots : model.Code39NarrowDots);
            }

            elements.Add(model.Code39GapDots);
        }
    }
}
