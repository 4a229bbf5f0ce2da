namespace TlsPcLink.Rendering.Logos;

/// <summary>Turns greys into dots.</summary>
internal static class Halftone
{
    private const int White = 255;
    private const int MidGrey = 128;

    /// <summary>What is darker than this percentage of white prints.</summary>
    public static Bitmap Threshold(Greys greys, double percent)
    {
        var dots = new Bitmap(greys.Width, greys.Height);
        foreach (var (index, level) in greys.Levels.Index())
        {
            if (level < percent * White / 100)
            {
                dots.Set(index % greys.Width, index / greys.Width);
            }
        }

        return dots;
    }

    /// <summary>
    /// The threshold that keeps the most outline. A histogram cannot tell lettering on a coloured ground, which must
    /// stay apart from it, from a second colour beside the first, which must print too. The edges can.
    /// </summary>
    public static int ChooseThreshold(Greys greys)
    {
        var outline = OutlineAtEachLevel(greys);
        var longest = outline.Max();
        if (longest == 0)
        {
            return 50;
        }

        // Many levels are about as good. The middle one gives smoothed edges their true weight.
        var from = Array.IndexOf(outline, longest);
        var to = from;
        while (from > 0 && outline[from - 1] >= 0.9 * longest)
        {
            from--;
        }

        while (to < White && outline[to + 1] >= 0.9 * longest)
        {
            to++;
        }

        return (int)Math.Round((from + to) / 2.0 * 100 / White);
    }

    /// <summary>Floyd and Steinberg's error diffusion.</summary>
    public static Bitmap Dither(Greys greys)
    {
        var dots = new Bitmap(greys.Width, greys.Height);

        // Each row of errors has a spare place at both ends.
        var errors = new float[greys.Width + 2];
        for (var y = 0; y < greys.Height; y++)
        {
            var below = new float[errors.Length];
            for (var x = 0; x < greys.Width; x++)
            {
                var level = greys[x, y] + errors[x + 1];
                if (level < MidGrey)
                {
                    dots.Set(x, y);
                }

                var sixteenth = (level < MidGrey ? level : level - White) / 16;
                errors[x + 2] += 7 * sixteenth;
                below[x] += 3 * sixteenth;
                below[x + 1] += 5 * sixteenth;
                below[x + 2] += sixteenth;
            }

            errors = below;
        }

        return dots;
    }

    /// <summary>For each level, how many pairs of near pixels it would clearly part.</summary>
    private static long[] OutlineAtEachLevel(Greys greys)
    {
        // A smoothed edge is about two pixels wide, and a JPEG's noise stays within the margin.
        const int Reach = 2;
        const int Margin = 10;

        // A badge has a long outline of its own, but is of no use without the lettering on it.
        const int WeightOnColour = 3;
        var changes = new long[White + 2];
        for (var y = -Reach; y < greys.Height; y++)
        {
            for (var x = -Reach; x < greys.Width; x++)
            {
                Count(x, y, across: Reach, down: 0);
                Count(x, y, across: 0, down: Reach);
            }
        }

        for (var level = 1; level <= White; level++)
        {
            changes[level] += changes[level - 1];
        }

        return changes[..(White + 1)];

        // Around the picture is paper.
        int LevelAt(int x, int y) => x < 0 || y < 0 || x >= greys.Width || y >= greys.Height ? White : greys[x, y];

        void Count(int x, int y, int across, int down)
        {
            var one = LevelAt(x, y);
            var other = LevelAt(x + across, y + down);
            var darker = Math.Min(one, other);
            var lighter = Math.Max(one, other);
            if (lighter - darker <= 2 * Margin)
            {
                return;
            }

            var beyond = one > other ? LevelAt(x - across, y - down) : LevelAt(x + (2 * across), y + (2 * down));
            var isOnColour = lighter < White - (2 * Margin) && Math.Abs(beyond - lighter) <= Margin;
            var weight = isOnColour ? WeightOnColour : 1;
            changes[darker + Margin] += weight;
            changes[lighter - Margin + 1] -= weight;
        }
    }
}
