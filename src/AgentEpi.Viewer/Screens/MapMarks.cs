using System.Numerics;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>What is drawn over the agents: transmissions, superspreaders, the selected agent's links, and names.</summary>
internal sealed class MapMarks(Painter painter, Projection view, Outbreak outbreak)
{
    private const int MostArcs = 40, MostRings = 10, MostLinks = 300;

    private readonly Theme theme = painter.Theme;

    /// <summary>Recent transmissions that end in sight, or an even sample where they are many. Each flies, then fades.</summary>
    public void DrawTransmissions(double daysPerSecond)
    {
        const double FadeSeconds = 0.8;
        int fadeTicks = Steps.OfDay(Math.Clamp(FadeSeconds * daysPerSecond, 0.5, 4)) * Steps.Ticks;
        int first = outbreak.RecordsUpTo(outbreak.Tick - fadeTicks), end = outbreak.RecordsUpTo(outbreak.Tick);
        var inSight = Vector2.Min(Vector2.One, view.Panel.Size / view.Extent);

        // Long arcs cross the whole map, and short ones can be many. A power of two keeps the sample from frame to frame.
        int wanted = outbreak.Scenario.Layers is [Scenarios.LatticeLayer] ? 8 * MostArcs : MostArcs;
        int stride = (int)BitOperations.RoundUpToPowerOf2((uint)(1 + ((end - first) * inSight.X * inSight.Y / wanted)));
        for (int index = (end - 1) & -stride, drawn = 0; index >= first && drawn < 2 * wanted; index -= stride)
        {
            ref readonly var record = ref outbreak.Tree[index];
            var to = view.CentreOf(record.Agent);
            if (!record.IsInfection || !view.Panel.Contains(to))
            {
                continue;
            }

            drawn++;
            float age = (outbreak.Tick - record.Tick) / (float)fadeTicks;
            if (record.Infector is int infector)
            {
                var from = view.CentreOf(infector);
                double strength = view.Panel.Contains(from) ? 0.75 : 0.25;
                Arc(from, to, theme.Text.Faded(strength * (1 - age) * (1 - age)), 1.2f, flown: Math.Min(1, 0.2f + (6 * age)));
            }
            else
            {
                Painter.Ring(to, (view.CellPoints / 2) + 4 + (10 * age), theme[Look.Exposed].Faded(1 - age), 1.5f);
            }
        }
    }

    /// <summary>Rings the greatest in sight, the larger for more people infected.</summary>
    public void DrawSuperspreaders()
    {
        var greatest = new PriorityQueue<Superspreader, int>();
        int tick = outbreak.Tick;
        foreach (var spreader in outbreak.Spreaders)
        {
            if (spreader.FromTick <= tick && tick < spreader.UntilTick && view.Panel.Contains(view.CentreOf(spreader.Agent)))
            {
                greatest.Enqueue(spreader, spreader.Offspring);
                if (greatest.Count > MostRings)
                {
                    greatest.Dequeue();
                }
            }
        }

        foreach (var (spreader, _) in greatest.UnorderedItems)
        {
            var centre = view.CentreOf(spreader.Agent);
            float radius = (view.CellPoints / 2) + Math.Min(18, 1.3f * MathF.Sqrt(spreader.Offspring));
            Painter.Ring(centre, radius, theme.Panel.Faded(0.6), 4);
            Painter.Ring(centre, radius, theme[Look.Superspreader], 2);
            if (view.CellPoints < 5)
            {
                Painter.Disc(centre, 2.5f, theme[Look.Infectious]);
            }
        }
    }

    public void DrawLinks(Story story)
    {
        var centre = view.CentreOf(story.Agent);
        void Link(int other, bool isInfector, Colour colour)
        {
            var place = view.CentreOf(other);
            var (from, to) = isInfector ? (place, centre) : (centre, place);
            Arc(from, to, theme.Panel.Faded(0.5), 4, flown: 1);
            Arc(from, to, colour, 1.8f, flown: 1);
            Painter.Ring(place, (view.CellPoints / 2) + 2, colour, 1.8f);
        }

        foreach (var child in story.Offspring.Take(MostLinks))
        {
            Link(child.Agent, isInfector: false, theme[Look.Exposed]);
        }

        if (story.Chain is [{ Infector: int infector }, ..])
        {
            Link(infector, isInfector: true, theme.Text);
        }

        Painter.Ring(centre, (view.CellPoints / 2) + 6, theme.Panel, 6);
        Painter.Ring(centre, (view.CellPoints / 2) + 6, theme.Text, 3);
    }

    /// <summary>The largest tiles are named first, and a name that would cover another is left out.</summary>
    public void DrawNames()
    {
        const int MostNames = 60;
        var taken = new List<Box>();
        foreach (var tile in view.Layout.Tiles.Where(tile => tile.Label.Length > 0 && tile.People > 0).OrderByDescending(tile => tile.People))
        {
            var box = Box.At(view.Origin + (new Vector2(tile.Left, tile.Top) * view.CellPoints), new Vector2(tile.Width, tile.Height) * view.CellPoints);
            var seen = Box.At(Vector2.Max(box.Min, view.Panel.Min), Vector2.Min(box.Max, view.Panel.Max) - Vector2.Max(box.Min, view.Panel.Min));
            if (seen.Width < 14 || seen.Height < 14 || taken.Count == MostNames)
            {
                continue;
            }

            var size = new Vector2(Math.Min(220, painter.WidthOf(tile.Label, Face.Small) + 18), 22);
            var centre = new Vector2(seen.Centre.X, tile.IsDisc ? seen.Bottom + (box.Width < 80 ? 8 : -6) : seen.Top + 18);
            var room = view.Panel.Inset(size.X / 2, size.Y / 2);
            centre = Vector2.Max(room.Min, Vector2.Min(room.Max, centre));
            if (!taken.Exists(other => other.Inset(-size.X / 2, -size.Y / 2).Contains(centre)))
            {
                taken.Add(Box.At(centre - (size / 2), size));
                painter.Pill(centre, tile.Label, Face.Small, theme.Text, size.X);
            }
        }
    }

    /// <summary>Says what the rings mean, while there are any.</summary>
    public void DrawKey()
    {
        if (outbreak.Count(Look.Superspreader) == 0)
        {
            return;
        }

        string label = $"     Superspreaders, {Words.Count(Superspreaders.ThresholdFor(outbreak.R0))}+ infected: "
            + Words.Count(outbreak.Count(Look.Superspreader));
        float width = painter.WidthOf(label, Face.Small) + 18;
        var left = new Vector2(view.Panel.Left + 8, view.Panel.Bottom - 19);
        painter.Pill(left + new Vector2(width / 2, 0), label, Face.Small, theme.Text);
        Painter.Ring(left + new Vector2(14, 0), 5.5f, theme[Look.Superspreader], 1.8f);
        Painter.Disc(left + new Vector2(14, 0), 2.5f, theme[Look.Infectious]);
    }

    private static void Arc(Vector2 from, Vector2 to, Colour colour, float thickness, float flown)
    {
        var chord = to - from;
        var bend = ((from + to) / 2) + (0.18f * new Vector2(chord.Y, -chord.X));
        Span<Vector2> points = stackalloc Vector2[Math.Clamp((int)(chord.Length() / 12), 4, 24)];
        for (int index = 0; index < points.Length; index++)
        {
            float along = flown * index / (points.Length - 1);
            points[index] = Vector2.Lerp(Vector2.Lerp(from, bend, along), Vector2.Lerp(bend, to, along), along);
        }

        Painter.Line(points, colour, thickness);
        Painter.Disc(points[^1], thickness + 0.6f, colour);
    }
}
