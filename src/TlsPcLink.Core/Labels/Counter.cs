using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>
/// Steps the end of a field's data like an odometer: each place stays a digit, a capital or a small letter, and the
/// value wraps.
/// </summary>
/// <param name="Amount">Negative to count down.</param>
/// <param name="StepsLetters">True for <c>&gt;</c> and <c>&lt;</c>.</param>
/// <param name="Fill">What leading zeros print as.</param>
internal sealed record Counter(int Amount, bool StepsLetters, byte Fill)
{
    /// <summary>Reads <c>+pii</c>, <c>-pii</c>, <c>&gt;pii</c> or <c>&lt;pii</c>.</summary>
    public static Counter Of(Command step)
    {
        var stepsLetters = "><"u8.Contains(step.Text[0]);
        var countsUp = "+>"u8.Contains(step.Text[0]);
        var fill = stepsLetters ? (byte)'0' : step.Text[1];
        return new(countsUp ? step.Value : -step.Value, stepsLetters, fill);
    }

    public bool CanStep(ReadOnlySpan<byte> data) => FirstSteppedIndex(data) < data.Length;

    public byte[] Next(ReadOnlySpan<byte> data)
    {
        var next = data.ToArray();
        var carry = Amount;
        var first = FirstSteppedIndex(data);
        for (var i = data.Length - 1; i >= first && carry != 0; i--)
        {
            var (zero, radix) = data[i] switch
            {
                <= (byte)'9' => ('0', 10),
                <= (byte)'Z' => ('A', 26),
                _ => ('a', 26),
            };
            var sum = data[i] - zero + carry;
            var digit = ((sum % radix) + radix) % radix;
            next[i] = (byte)(zero + digit);
            carry = (sum - digit) / radix;
        }

        return next;
    }

    /// <summary>The data as printed. The last digit always prints.</summary>
    public ReadOnlyMemory<byte> Filled(ReadOnlyMemory<byte> data)
    {
        if (Fill == '0')
        {
            return data;
        }

        var filled = data.ToArray();
        for (var i = FirstSteppedIndex(filled); i < filled.Length - 1 && filled[i] == '0'; i++)
        {
            filled[i] = Fill;
        }

        return filled;
    }

    private int FirstSteppedIndex(ReadOnlySpan<byte> data)
    {
        var start = data.Length;
        while (start > 0 && IsStepped(data[start - 1]))
        {
            start--;
        }

        return start;
    }

    private bool IsStepped(byte value) => Octet.IsDigit(value) || (StepsLetters && char.IsAsciiLetter((char)value));
}
