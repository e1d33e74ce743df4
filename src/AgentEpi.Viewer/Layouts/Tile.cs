namespace AgentEpi.Viewer.Layouts;

/// <summary>A patch of the map that holds one group of people: a rectangle, or the disc within it.</summary>
internal sealed record Tile(string Label, int People, int Left, int Top, int Width, int Height, bool IsDisc = false)
{
    public static Tile Disc(string label, int people)
    {
        int across = (int)Math.Sqrt(4 * (double)people / Math.PI);
        var disc = new Tile(label, people, 0, 0, across, across, IsDisc: true);
        while (Enumerable.Range(0, disc.Height).Sum(row => disc.Row(row).Length) < people)
        {
            disc = disc with { Width = disc.Width + 1, Height = disc.Height + 1 };
        }

        return disc;
    }

    /// <summary>The cells of one row, counted from the tile's own corner.</summary>
    public (int Start, int Length) Row(int row)
    {
        double radius = Width / 2.0,
            height = row + 0.5 - radius;
        int inset = IsDisc ? (int)Math.Round(radius - Math.Sqrt((radius * radius) - (height * height))) : 0;
        return (inset, Width - (2 * inset));
    }
}
