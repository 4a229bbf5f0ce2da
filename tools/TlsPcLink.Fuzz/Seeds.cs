using System.Text;
using TlsPcLink.Emulator.Jobs;

namespace TlsPcLink.Fuzz;

/// <summary>Makes each target's first inputs from the project's own samples.</summary>
internal static class Seeds
{
    public static void Write(string repository, string folder)
    {
        var count = 0;
        void Add(string target, byte[] bytes)
        {
            count++;
            var targetFolder = Directory.CreateDirectory(Path.Join(folder, target));
            File.WriteAllBytes(Path.Join(targetFolder.FullName, $"{count}"), bytes);
        }

        var samples = Path.Join(repository, "golden-labels");
        foreach (var path in Directory.GetFiles(samples, "*.job"))
        {
            var bytes = JobFile.Load(path, raw: false).Bytes;
            Add("printer", [(byte)count, .. bytes]);
            Add("job", bytes);
            Add("job", File.ReadAllBytes(path));
        }

        var probe = File.ReadAllText(Path.Join(repository, "transcripts", "assumed-rules.transcript"));
        const string Header = "tlspclink transcript 1\n";
        foreach (var rule in probe.Split("\n\n").Where(part => part.StartsWith('=')))
        {
            Add("transcript", Encoding.UTF8.GetBytes(Header + rule));
            var sent = string.Join(
                "",
                rule.Split('\n')
                    .Select(line => line.Split("> ", 2))
                    .Where(parts => parts[0] is "" or ['+', ..])
                    .Select(parts => parts[^1])
            );
            var job = JobFile.FromText("<STX>a<STX>H" + sent).Bytes;
            Add("printer", [(byte)count, .. job]);
            var start = job[..Math.Min(job.Length, byte.MaxValue)];
            var replies = Encoding.Latin1.GetBytes(PrinterEmulator.RenderBytes(start).Replies);
            Add("replies", [(byte)count, (byte)start.Length, .. start, .. replies]);
        }

        Add(
            "transcript",
            Encoding.UTF8.GetBytes(
                Header
                    + """
                    model {"version":1,"dotsPerInch":300,"rowOffsetDirection":"down","fonts":{"1":{"width":9}}}
                    media 1x0.5in
                    labels 3
                    firmware V1
                    timing real
                    fault head-open@1
                    > <STX>a<STX>T<STX>V
                    ! pause
                    ! raise low-battery@2
                    ! clear low-battery
                    ! load 12mm 4
                    +0.5 ! resume
                    ! feed
                    ! cancel
                    ! power-cycle
                    ! reset
                    ! hang-up
                    < F
                    """
            )
        );
        Add("job", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("\u0002L\r\n190000600100010µ€\r\nE")]);
        Add("job", [.. Encoding.UTF8.Preamble, .. "\u0002L\n190000600100010µ€\nE \n\u001A"u8]);
        string[] spelled =
        [
            @"\x02L\r190000600100010\265\u20AC\u{41}\\\rE",
            "job = (b\"\\002L\\r\"  # open\n + 'E')",
            "[STX]L[CR]\n190000600100010[12][0xB5][CR]E",
            "{02}IBUA{0D}{80}{01}{FF}{FF}{FF}{0D}",
            "^BIBUA^MM-^@^AM-pM-^?M-^?^M",
            "␂L␍E",
            "00000000: 024c 0d45  .L.E",
            "0000000 4c02 450d\n*\n0000021",
            "0000000 002   L  \\r   E\n0000004",
            "byte[] job = { 0x02, 0x4C, // open\n 69 };",
            "[12:00:01] TX: 02 4C  |.L|\nRead data\n30\nWritten data\n45",
        ];
        Array.ForEach(spelled, text => Add("spelling", Encoding.UTF8.GetBytes(text)));
        Add("bmp", File.ReadAllBytes(Path.Join(samples, "flag.bmp")));
        Add("pcx", File.ReadAllBytes(Path.Join(samples, "flag.pcx")));
        Add(
            "rfc2217",
            Convert.FromHexString("FFFB2CFFFD00FFFC00FFFA2C0100002580FFF0FFFA2C0508FFF0FFFA2C0C03FFF00276FFFF0D00")
        );
        Add("u", Convert.FromHexString("580800590A0080023FFF0000FF2F800120FFFF"));
    }
}
