using System.Drawing;
using System.Numerics;
using AgentEpi.Reports.Courses;
using AgentEpi.Scenarios.Courses;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>The model at work: those who are in each stage, and the day's flows on the arrows.</summary>
internal sealed class StageMap
{
    private const float LargestScale = 1.7f,
        PointsPerEm = 1.21f;

    private (PlayableOutbreak Outbreak, LiveStageGraph Live, StageGraphLayout[] Layouts)? kept;

    public void Draw(Painter painter, Box box, PlayableOutbreak outbreak)
    {
        var (theme, room, scenario) = (painter.Theme, box.Inset(12, 6), outbreak.Scenario);
        if (!outbreak.Cases.HasStages && !StageFlows.FollowFromTree(scenario))
        {
            painter.Pill(box.Centre, "Simulating…", FontFace.Strong, theme.Text);
            return;
        }

        var (_, live, layouts) = (kept = kept?.Outbreak == outbreak ? kept : LayOut(painter, outbreak)).Value;
        var heading = room.CutTop(22, gap: 4);
        string[] titles =
        [
            $"People in each stage now, and on each arrow in day {ScreenText.Count(live.Day)}",
            "Now, and in the last day",
        ];
        painter.Text(heading, painter.Fitting(titles, FontFace.Small, heading.Width), FontFace.Small, theme.Text);
        var foot = room.CutBottom(26);
        if (scenario.HasReinfection && scenario.Variant is null && foot.Width > 480)
        {
            bool wanes = scenario.Disease.Immunity is not null || scenario.Disease.Course.CanEndIn(Ending.Susceptible);
            string cause =
                scenario.People.Lifespan is null ? "lost immunity"
                : wanes ? "births and lost immunity"
                : "births";
            painter.Text(
                foot with
                {
                    Right = foot.Right - 190,
                },
                $"{ScreenText.Count(live.Replenished())} more susceptible by {cause}",
                FontFace.Small,
                theme.Muted
            );
        }

        float ScaleOf(StageGraphLayout layout) =>
            Math.Min(LargestScale, Math.Min(room.Width / layout.Size.X, room.Height / layout.Size.Y));

        // A course reads best from left to right, so it turns downwards only to become legible.
        var best =
            ScaleOf(layouts[1]) > 1.3f * ScaleOf(layouts[0]) && ScaleOf(layouts[0]) < 1 ? layouts[1] : layouts[0];
        float scale = Math.Max(0.05f, ScaleOf(best));
        var origin = room.Centre - (best.Size * scale / 2);
        Box Placed(RectangleF part) =>
            Box.At(origin + (scale * part.Location.ToVector2()), scale * part.Size.ToVector2());
        int[] flows = [.. live.Graph.Arrows.Select(live.FlowAlong)];
        foreach (var (arrow, flow) in best.Arrows.Zip(flows))
        {
            var points = arrow.Points.Select(point => origin + (scale * point)).ToArray();
            float thickness = scale * (1 + (3 * MathF.Sqrt(Math.Max(0f, flow) / Math.Max(1, flows.Max()))));
            var (tip, along, ink) = (
                points[^1],
                9 * scale * best.Onwards,
                flow > 0 ? theme.Muted : theme.Control.Towards(theme.Muted, 0.3f)
            );
            var aside = 0.6f * new Vector2(-along.Y, along.X);
            Painter.Line(points.AsSpan(..^1), ink, thickness);
            Painter.Triangle(tip - along - aside, tip, tip - along + aside, ink);
        }

        foreach (var (arrow, flow) in best.Arrows.Zip(flows))
        {
            var label = Placed(arrow.Label);
            float points = scale * PointsPerEm * StageGraphLayout.DetailSize,
                width = WidthOf(painter, ScreenText.Count(flow), scale * StageGraphLayout.DetailSize) + 6;
            Painter.Fill(label.Inset((label.Width - width) / 2, 0), theme.Panel, 4);
            painter.SizedText(label, ScreenText.Count(flow), points, theme.Text);
        }

        foreach (var (index, place) in best.Boxes.Index())
        {
            DrawBox(painter, Placed(place), scale, live.Graph.Boxes[index], live.CountIn(index));
        }
    }

    private static float WidthOf(Painter painter, string text, float size) =>
        painter.WidthOf(text, FontFace.Small) * size * PointsPerEm / painter.HeightOf(FontFace.Small);

    /// <summary>Across and downwards, with room for the largest numbers, so that nothing moves.</summary>
    private static (PlayableOutbreak, LiveStageGraph, StageGraphLayout[]) LayOut(
        Painter painter,
        PlayableOutbreak outbreak
    )
    {
        var live = new LiveStageGraph(outbreak);
        int people = outbreak.Scenario.People.Size;
        var roomy = new StageGraph(
            [.. live.Graph.Boxes.Select(box => box with { Details = [$" {ScreenText.Count(people)} "] })],
            [.. live.Graph.Arrows.Select(arrow => arrow with { Share = ScreenText.Count(people / 20) })]
        );
        return (
            outbreak,
            live,
            [
                .. new[] { float.MaxValue, 0 }.Select(width =>
                    StageGraphLayout.Of(roomy, width, (text, size) => WidthOf(painter, text, size))
                ),
            ]
        );
    }

    private static void DrawBox(Painter painter, Box box, float scale, StageBox stage, int? count)
    {
        var (theme, colour) = (painter.Theme, painter.Theme.Line(MapCell.LookOf(stage.State)));
        Painter.Fill(box, colour, 7 * scale);
        Painter.Fill(box.Inset(1.5f, 1.5f), theme.Panel.Towards(colour, 0.16f), (7 * scale) - 1);
        var inside = box.Inset(3, 5 * scale);
        if (count is int people)
        {
            painter.SizedText(
                inside.CutBottom(inside.Height * 0.55f),
                ScreenText.Count(people),
                19 * scale,
                theme.Text
            );
        }

        painter.SizedText(inside, stage.Name, 16 * scale, theme.Text.Towards(theme.Muted, 0.5f));
        if (Painter.Pointer is { } pointer && box.Contains(pointer))
        {
            painter.Tip.Lines =
            [
                new(stage.Name, count is int known ? ScreenText.Count(known) : ""),
                .. stage.Details.Select(line => new TipLine(line)),
            ];
        }
    }
}
