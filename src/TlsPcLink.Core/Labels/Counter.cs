using TlsPcLink.Core.Protocol;

namespace TlsPcLink.Core.Labels;

/// <summary>Steps the end of a field's data like an odometer: each place keeps its class, and the value wraps.</summary>
/// <param name="Amount">Negative to count down.</param>
/// <param name="StepsLetters">True for <c>&gt;</c> and <c>&lt;</c>.</param>
/// <param name="Fill">What leading zeros print as.</param>
internal sealed record Counter(int Amount, bool StepsLetters, byte Fill)
{
    /// <summary>Reads <c>+pii</c>, <c>-pii</c>, <c>&gt;pii</c> or <c>&lt;pii</c>.</summary>
    public static Counter Of(Command step)
    {
        var stepsLetters = "><"u8.Contains(step.Text[0]);
        return new(
            "+>"u8.Contains(step.Text[0]) ? step.Value : -step.Value,
            stepsLetters,
            stepsLetters ? (byte)'0' : step.Text[1]
        );
    }

    public bool CanStep(ReadOnlySpan<byte> data) => RunStart(data) < data.Length;

    public byte[] Next(ReadOnlySpan<byte> data)
    {
        var next = data.ToArray();
        var carry = Amount;
        for (int i = data.Length - 1, first = RunStart(data); i >= first && carry != 0; i--)
        {
            var (zero, radix) = data[i] switch
            {
                <= (byte)'9' => ('0', 10),
                <= (byte)'Z' => ('A', 26),
                _ => ('a', 26),
            };
            var sum = data[i] - zero + carry;
            var place = ((sum % radix) + radix) % radix;
            (next[i], carry) = ((byte)(zero + place), (sum - place) / radix);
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
        for (var i = RunStart(filled); i < filled.Length - 1 && filled[i] == '0'; i++)
        {
            filled[i] = Fill;
        }

        return filled;
    }

    private int RunStart(ReadOnlySpan<byte> data)
    {
        var start = data.Length;
        while (
            start > 0 && (Octet.IsDigit(data[start - 1]) || (StepsLetters && char.IsAsciiLetter((char)data[start - 1])))
        )
        {
            start--;
        }

        return start;
    }
}
