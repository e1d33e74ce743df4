using System.Numerics;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>What is drawn over the agents: transmissions, superspreaders, and the selected agent's links.</summary>
internal sealed class MapMarks(Painter painter, MapPlacement view, PlayableOutbreak outbreak, double daysPerSecond)
{
    private const int MostArcs = 40,
        MostRings = 10,
        MostLinks = 300;
    private const double FadeSeconds = 0.8;

    private readonly Theme theme = painter.Theme;
    private readonly int fadeTicks =
        PlaybackSteps.OfDay(Math.Clamp(FadeSeconds * daysPerSecond, 0.5, 4)) * PlaybackSteps.Ticks;

    /// <summary>
    /// Recent transmissions that end in sight, or an even sample where they are many. Each flies, then fades.
    /// </summary>
    public void DrawTransmissions()
    {
        int first = outbreak.Cases.RecordsUpTo(outbreak.Tick - fadeTicks),
            end = outbreak.Cases.RecordsUpTo(outbreak.Tick);
        var inSight = Vector2.Min(Vector2.One, view.Panel.Size / view.Extent);

        // Long arcs cross the whole map, and short ones can be many. A power of two keeps the sample from frame to
        // frame.
        int wanted =
            outbreak.Scenario.Layers is [LatticeLayer] || view.Layout.Network is not null ? 8 * MostArcs : MostArcs;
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
            float age = AgeOf(record);
            if (record.Infector is int infector)
            {
                var from = view.CentreOf(infector);
                Fly(from, to, age, theme.Text, strength: view.Panel.Contains(from) ? 0.7 : 0.25);
            }
            else
            {
                Painter.Ring(to, (view.CellPoints / 2) + 4 + (10 * age), theme[CellLook.Exposed].Faded(1 - age), 1.5f);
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
            if (
                spreader.FromTick <= tick
                && tick < spreader.UntilTick
                && view.Panel.Contains(view.CentreOf(spreader.Agent))
            )
            {
                greatest.Enqueue(spreader, spreader.Offspring);
                if (greatest.Count > MostRings)
                {
                    greatest.Dequeue();
                }
            }
        }

        if (greatest.Count > 0)
        {
            DrawBurst(greatest.UnorderedItems.MaxBy(entry => entry.Priority).Element.Agent);
        }

        foreach (var (spreader, _) in greatest.UnorderedItems)
        {
            var centre = view.CentreOf(spreader.Agent);
            float radius = (view.CellPoints / 2) + Math.Min(18, 1.3f * MathF.Sqrt(spreader.Offspring));
            Painter.Ring(centre, radius, theme.Panel.Faded(0.6), 4);
            Painter.Ring(centre, radius, theme[CellLook.Superspreader], 2);
            if (view.CellPoints < 5)
            {
                Painter.Disc(centre, 2.5f, theme[CellLook.Infectious]);
            }
        }
    }

    public void DrawLinks(AgentHistory history)
    {
        var centre = view.CentreOf(history.Agent);
        void Link(int other, bool isInfector, Colour colour)
        {
            var place = view.CentreOf(other);
            var (from, to) = isInfector ? (place, centre) : (centre, place);
            Arc(from, to, theme.Panel.Faded(0.5), 4, flown: 1);
            Arc(from, to, colour, 1.8f, flown: 1);
            Painter.Ring(place, (view.CellPoints / 2) + 2, colour, 1.8f);
        }

        foreach (var child in history.Offspring.Take(MostLinks))
        {
            Link(child.Agent, isInfector: false, theme[CellLook.Exposed]);
        }

        if (history.Chain is [{ Infector: int infector }, ..])
        {
            Link(infector, isInfector: true, theme.Text);
        }

        Painter.Ring(centre, (view.CellPoints / 2) + 6, theme.Panel, 6);
        Painter.Ring(centre, (view.CellPoints / 2) + 6, theme.Text, 3);
    }

    /// <summary>Says what the rings mean, and returns false where there are none.</summary>
    public bool DrawKey(float room)
    {
        if (outbreak.Count(CellLook.Superspreader) == 0)
        {
            return false;
        }

        string least = ScreenText.Count(Superspreaders.ThresholdFor(outbreak.R0)),
            count = ScreenText.Count(outbreak.Count(CellLook.Superspreader));
        string label = painter.Fitting(
            [$"     Superspreaders, {least}+ infected: {count}", $"     Superspreaders: {count}", $"     {count}"],
            FontFace.Small,
            room - 26
        );
        float width = painter.WidthOf(label, FontFace.Small) + 18;
        var left = new Vector2(view.Panel.Left + 8, view.Panel.Bottom - 19);
        painter.Pill(left + new Vector2(width / 2, 0), label, FontFace.Small, theme.Text);
        Painter.Ring(left + new Vector2(14, 0), 5.5f, theme[CellLook.Superspreader], 1.8f);
        Painter.Disc(left + new Vector2(14, 0), 2.5f, theme[CellLook.Infectious]);
        return true;
    }

    /// <summary>From 0 as it happens to 1 when it has faded.</summary>
    private float AgeOf(in CaseRecord record) => (outbreak.Tick - record.Tick) / (float)fadeTicks;

    /// <summary>All of one agent's recent transmissions, where the sample would show few or none.</summary>
    private void DrawBurst(int agent)
    {
        const int MostRecordsSearched = 200_000;
        int end = outbreak.Cases.RecordsUpTo(outbreak.Tick);
        int first = Math.Max(end - MostRecordsSearched, outbreak.Cases.RecordsUpTo(outbreak.Tick - fadeTicks));
        foreach (ref readonly var record in outbreak.Tree.AsSpan(first..end))
        {
            if (record.Infector == agent)
            {
                Fly(
                    view.CentreOf(agent),
                    view.CentreOf(record.Agent),
                    AgeOf(record),
                    theme[CellLook.Exposed],
                    strength: 1
                );
            }
        }
    }

    private void Fly(Vector2 from, Vector2 to, float age, Colour colour, double strength) =>
        Arc(from, to, colour.Faded(strength * (1 - age)), 1.3f, flown: Math.Min(1, 0.2f + (6 * age)));

    private void Arc(Vector2 from, Vector2 to, Colour colour, float thickness, float flown)
    {
        var chord = to - from;
        var bend = ((from + to) / 2) + ((view.Layout.Network is null ? 0.18f : 0) * new Vector2(chord.Y, -chord.X));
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
