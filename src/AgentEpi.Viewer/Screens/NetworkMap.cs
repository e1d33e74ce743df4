using System.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>Draws a small network: its edges, the timed contacts that are live, and the agents over them.</summary>
internal sealed class NetworkMap(Painter painter, MapPlacement view, PlayableOutbreak outbreak, NetworkDrawing network)
{
    private const int MostLit = 2_000;

    private readonly Theme theme = painter.Theme;

    /// <summary>The pairs that were in contact at some time in the step of playback that ends on a day.</summary>
    public static HashSet<(int From, int To)> LiveContacts(Scenario scenario, double day)
    {
        var live = new HashSet<(int, int)>();
        foreach (var layer in scenario.Layers.OfType<EdgeListLayer>())
        {
            if (layer.Times is not { } times)
            {
                continue;
            }

            double from = Math.Max(0, day - PlaybackSteps.InDays(1)),
                repeat = times.RepeatDays ?? double.MaxValue,
                earlier = Math.Floor(from / repeat) * repeat;
            bool Overlaps(int row, double offset) =>
                times.StartDays[row] + offset <= day && times.EndDays[row] + offset > from;
            for (int row = 0; row < layer.From.Length && live.Count < MostLit; row++)
            {
                if (Overlaps(row, earlier) || Overlaps(row, earlier + repeat))
                {
                    live.Add((Math.Min(layer.From[row], layer.To[row]), Math.Max(layer.From[row], layer.To[row])));
                }
            }
        }

        return live;
    }

    public void Draw()
    {
        Vector2[] places = [.. Enumerable.Range(0, network.Places.Length).Select(view.CentreOf)];
        bool isTimed = outbreak.Scenario.Layers.Any(layer => layer is EdgeListLayer { Times: not null });
        double crowding = Math.Sqrt(network.Edges.Length / (view.Extent.X * view.Extent.Y));
        var thread = theme.Muted.Faded(Math.Clamp(0.016 / crowding, 0.1, 0.6) * (isTimed ? 0.4 : 1));
        foreach (var (from, to) in network.Edges)
        {
            Painter.Line([places[from], places[to]], thread, 1);
        }

        foreach (var (from, to) in isTimed ? LiveContacts(outbreak.Scenario, outbreak.Day) : [])
        {
            bool isRisky = MapCell.IsInfectious(outbreak.LookOf(from)) || MapCell.IsInfectious(outbreak.LookOf(to));
            Painter.Line(
                [places[from], places[to]],
                (isRisky ? theme[CellLook.Infectious] : theme.Accent).Faded(isRisky ? 0.9 : 0.5),
                1.4f
            );
        }

        // Cases go on top.
        var inSight = view.Panel.Inset(-30, -30);
        foreach (
            int agent in Enumerable
                .Range(0, places.Length)
                .Where(agent => inSight.Contains(places[agent]))
                .OrderBy(agent => MapCell.IsCase(outbreak.LookOf(agent)))
        )
        {
            var look = outbreak.LookOf(agent);
            Painter.Dot(places[agent], RadiusOf(agent), theme.Dot(look));
            if (look == CellLook.Superspreader)
            {
                Painter.Dot(places[agent], 0.6f * RadiusOf(agent), theme[CellLook.Infectious]);
            }
        }
    }

    public string? Caption() =>
        network.Edges.Length < network.AllEdges
            ? $"{ScreenText.Count(network.Edges.Length)} of {ScreenText.Count(network.AllEdges)} edges"
            : null;

    /// <summary>The agent nearest to a point, within a reach, whose look passes a test.</summary>
    public int? Nearest(Vector2 point, float reach, Func<CellLook, bool> isWanted)
    {
        float Gap(int agent) => Vector2.Distance(view.CentreOf(agent), point) - RadiusOf(agent);
        return Enumerable
            .Range(0, network.Places.Length)
            .Where(agent => Gap(agent) <= reach && isWanted(outbreak.LookOf(agent)))
            .Select(agent => (int?)agent)
            .MinBy(agent => Gap(agent!.Value));
    }

    /// <summary>Dots grow more slowly than the zoom, so that zooming in opens gaps between them.</summary>
    private float RadiusOf(int agent) =>
        Math.Max(1.4f, network.Radii[agent] * Math.Min(view.CellPoints, 3.4f * MathF.Sqrt(view.CellPoints)));
}
