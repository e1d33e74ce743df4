using System.Numerics;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>Who infected whom so far, with time running to the right. A dot's area shows its offspring.</summary>
internal sealed class TreeMap
{
    private const double FewestDays = 10;
    private const int MostDots = 3_000;

    private readonly Painter painter;
    private readonly PlayableOutbreak outbreak;
    private readonly List<TreeCase> shown;
    private readonly Dictionary<TreeCase, float> rows = [];
    private readonly ChartAxis days;
    private readonly Box plot;
    private readonly int leaves;

    public TreeMap(Painter painter, Box box, PlayableOutbreak outbreak)
    {
        (this.painter, this.outbreak) = (painter, outbreak);
        shown = [.. outbreak.TreeSample.Cases.Where(IsShown)];
        days = ChartAxis.OfTime(
            Math.Max(FewestDays, 1.04 * (shown.Count > 0 && !outbreak.HasCases() ? shown[^1].Record.Day : outbreak.Day))
        );
        plot = new(box.Left + 20, box.Top + 36, box.Right - 14, Math.Max(box.Top + 37, box.Bottom - 58));

        // Each leaf gets a row, depth first, and each infector stands midway between its first child and its last.
        var pending = new Stack<TreeCase>(shown.Where(one => one.Record.Infector is null).Reverse());
        while (pending.TryPop(out var next))
        {
            int before = pending.Count;
            next.Children.Where(IsShown).Reverse().ToList().ForEach(pending.Push);
            rows[next] = pending.Count == before ? leaves++ : 0;
        }

        for (int index = shown.Count - 1; index >= 0; index--)
        {
            if (shown[index].Children.FirstOrDefault(IsShown) is { } first)
            {
                rows[shown[index]] = (rows[first] + rows[shown[index].Children.Last(IsShown)]) / 2;
            }
        }
    }

    public void Draw(int? selected)
    {
        var theme = painter.Theme;
        DrawAxis();
        int threshold = Superspreaders.ThresholdFor(outbreak.R0);
        foreach (var one in shown)
        {
            bool isGreat = one.OffspringBy(outbreak.Tick) >= threshold;
            var ink = isGreat ? theme.Dot(CellLook.Exposed).Faded(0.7) : theme.Muted.Faded(0.55);
            foreach (var child in one.Children.Where(IsShown))
            {
                Painter.Line([PlaceOf(one), PlaceOf(child)], ink, 1);
            }
        }

        foreach (var one in shown.TakeLast(MostDots))
        {
            var look = one.Record.WanesTick <= outbreak.Tick ? CellLook.Recovered : outbreak.LookOf(one.Record.Agent);
            Painter.Dot(
                PlaceOf(one),
                RadiusOf(one),
                theme.Dot(MapCell.IsInfectious(look) ? CellLook.Infectious : look)
            );
            if (one.Record.Agent == selected || one.OffspringBy(outbreak.Tick) >= threshold)
            {
                bool isSelected = one.Record.Agent == selected;
                Painter.Ring(
                    PlaceOf(one),
                    RadiusOf(one) + (isSelected ? 5 : 1.5f),
                    isSelected ? theme.Accent : theme[CellLook.Superspreader],
                    isSelected ? 3 : 1.6f
                );
            }
        }
    }

    /// <summary>The case within reach of a point. The greater of two is the likelier to be meant.</summary>
    public TreeCase? At(Vector2 point)
    {
        float Gap(TreeCase one) => Vector2.Distance(PlaceOf(one), point) - RadiusOf(one);
        return shown.MinBy(Gap) is { } nearest && Gap(nearest) < 8 ? nearest : null;
    }

    public Vector2? PlaceOf(int agent) =>
        shown.FindLast(one => one.Record.Agent == agent) is { } one ? PlaceOf(one) : null;

    private bool IsShown(TreeCase one) => one.ShownFromTick <= outbreak.Tick;

    private Vector2 PlaceOf(TreeCase one) =>
        new(
            plot.Left + (days.ShareOf(one.Record.Day) * plot.Width),
            plot.Top + ((rows.GetValueOrDefault(one) + 0.5f) / Math.Max(1, leaves) * plot.Height)
        );

    private float RadiusOf(TreeCase one) =>
        Math.Clamp(plot.Height / Math.Max(1, leaves) / 2, 1.7f, 4.5f)
        + Math.Min(9, 0.9f * MathF.Sqrt(one.OffspringBy(outbreak.Tick)));

    private void DrawAxis()
    {
        var theme = painter.Theme;
        foreach (double tick in days.Ticks((int)(plot.Width / 70)))
        {
            float x = plot.Left + (days.ShareOf(tick) * plot.Width);
            Painter.Fill(plot with { Left = x - 0.5f, Right = x + 0.5f }, theme.Grid);
            painter.Text(
                new Vector2(x, plot.Bottom + 14),
                days.LabelOf(tick),
                FontFace.Small,
                theme.Muted,
                align: 0.5f
            );
        }

        int byContact = shown.Count(one => one.Record.Infector is not null),
            all = outbreak.Log.Transmissions(outbreak.Step);
        string unit = days.IsInYears ? "year" : "day",
            part = $"{ScreenText.Count(byContact)} of {ScreenText.Count(all)}";
        string[] titles =
            byContact < all
                ? [$"Who infected whom, by {unit}: the first cases, then sampled chains ({part})", $"A sample: {part}"]
                : [$"Who infected whom, by {unit}"];
        var heading = new Box(plot.Left - 6, plot.Top - 30, plot.Right, plot.Top - 8);
        painter.Text(heading, painter.Fitting(titles, FontFace.Small, heading.Width), FontFace.Small, theme.Text);
    }
}
