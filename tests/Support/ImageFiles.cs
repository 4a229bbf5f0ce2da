namespace TlsPcLink.Tests.Support;

/// <summary>Image files built from their formats' layouts, with whatever header a test wants.</summary>
internal static class ImageFiles
{
    /// <summary>Rows are given from the top, a set bit being palette entry 1.</summary>
    public static byte[] Bmp(
        int width,
        byte[][] rows,
        int headerSize = 40,
        bool blackFirst = true,
        bool topDown = false,
        int bits = 1,
        int trailing = 0
    )
    {
        var entry = headerSize == 12 ? 3 : 4;
        var stride = ((width * bits) + 31) / 32 * 4;
        var offset = 14 + headerSize + (2 * entry);
        var file = new byte[offset + (stride * rows.Length) + trailing];
        "BM"u8.CopyTo(file);
        Put(file, 2, file.Length, 4);
        Put(file, 10, offset, 4);
        Put(file, 14, headerSize, 4);
        var side = headerSize == 12 ? 2 : 4;
        Put(file, 18, width, side);
        Put(file, 18 + side, topDown ? -rows.Length : rows.Length, side);
        Put(file, 18 + (2 * side), 1, 2);
        Put(file, 20 + (2 * side), bits, 2);
        file.AsSpan(14 + headerSize + (blackFirst ? entry : 0), 3).Fill(0xFF);
        for (var y = 0; y < rows.Length; y++)
        {
            rows[y].CopyTo(file, offset + ((topDown ? y : rows.Length - 1 - y) * stride));
        }

        return file;
    }

    public static byte[] Pcx(
        int width,
        int height,
        int stride,
        byte[] body,
        int version = 5,
        int bits = 1,
        int planes = 1,
        string palette = "000000FFFFFF",
        int encoding = 1
    )
    {
        var header = new byte[128];
        header[0] = 0x0A;
        header[1] = (byte)version;
        header[2] = (byte)encoding;
        header[3] = (byte)bits;
        header[65] = (byte)planes;
        Put(header, 8, width - 1, 2);
        Put(header, 10, height - 1, 2);
        Put(header, 66, stride, 2);
        Convert.FromHexString(palette).CopyTo(header, 16);
        return [.. header, .. body];
    }

    public static byte[] Put(byte[] file, int offset, long value, int length)
    {
        BitConverter.GetBytes(value).AsSpan(0, length).CopyTo(file.AsSpan(offset));
        return file;
    }

    /// <summary>The command that stores the file as 8-bit data, in the notation.</summary>
    public static string Store(char format, string name, byte[] file) =>
        $"<STX>IB{format}{name}<CR>{string.Concat(file.Select(value => $"<0x{value:X2}>"))}";
}
