using System.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>How it ended. Side by side, it overlays the curves and counts the cases averted.</summary>
internal sealed class SummaryCard(Painter painter, IReadOnlyList<TrackSnapshot> sides, IReadOnlyList<string> titles)
{
    private const float RowHeight = 27,
        LabelWidth = 180,
        ColumnWidth = 180,
        ChartWidth = 400;

    private readonly Theme theme = painter.Theme;
    private readonly List<OutbreakSummary> summaries = [.. sides.Select(side => OutbreakSummary.Of(side.Outbreak))];

    /// <summary>What the right side has fewer of than the left, in words.</summary>
    public static string Averted(OutbreakSummary left, OutbreakSummary right)
    {
        long fewer = left.Infections - right.Infections;
        string share =
            left.Infections > 0 && fewer != 0
                ? $" ({ScreenText.Percent(Math.Abs(fewer) / (double)left.Infections)})"
                : "";
        return fewer >= 0
            ? $"{ScreenText.Plural(fewer, "case", "cases")} averted{share}"
            : $"{ScreenText.Plural(-fewer, "more case", "more cases")}{share}";
    }

    /// <summary>True when it is closed.</summary>
    public bool Draw(Box room)
    {
        var rows = Rows().Where(row => row.Values.Exists(value => value is not null)).ToList();
        bool isPair = sides.Count > 1;
        float tableWidth = LabelWidth + (sides.Count * ColumnWidth);
        var size = new Vector2(
            Math.Min(room.Width, tableWidth + 40 + (isPair ? ChartWidth : 0)),
            Math.Max(isPair ? 250 : 0, 70 + ((rows.Count + (isPair ? 1 : 0)) * RowHeight))
        );
        var card = Box.At(Vector2.Round(room.Centre - (size / 2)), size);
        Widgets.BeginLayer("summary", card);
        painter.Card(card);
        var inside = card.Inset(20, 14);
        var heading = inside.CutTop(32, gap: 8);
        bool closes = painter.Button(heading.CutRight(32), "×");
        painter.Text(
            heading,
            isPair ? Averted(summaries[0], summaries[1]) : "How it ended",
            FontFace.Large,
            theme.Text
        );
        if (inside.Width - tableWidth > 150)
        {
            DrawOverlay(inside.CutRight(inside.Width - tableWidth - 20, gap: 20));
        }

        foreach (var (label, values) in isPair ? rows.Prepend(("", [.. titles])) : rows)
        {
            var row = inside.CutTop(RowHeight);
            painter.Text(row.CutLeft(LabelWidth), label, FontFace.Body, theme.Muted);
            foreach (var (side, value) in values.Index())
            {
                painter.Text(
                    row.Column(side, sides.Count, gap: 6),
                    value ?? "–",
                    FontFace.Body,
                    label == "" ? ColourOf(side) : theme.Text,
                    align: 1
                );
            }
        }

        painter.EndLayer();
        return closes;
    }

    private Colour ColourOf(int side) => side == 0 ? theme[CellLook.Infectious] : theme.Accent;

    private IEnumerable<(string Label, List<string?> Values)> Rows()
    {
        static string? Counted(double? count) => count is double known ? ScreenText.Count(known) : null;
        List<string?> Each(Func<OutbreakSummary, string?> show) => summaries.ConvertAll(summary => show(summary));
        yield return ("Peak", Each(run => $"{ScreenText.Count(run.Peak)} on day {ScreenText.Count(run.PeakDay)}"));

        // With births, more people can be infected than are alive at once.
        string ShareOf(OutbreakSummary run, People people) =>
            people.Lifespan is null ? $" ({ScreenText.Percent(run.FinalSize / (double)people.Size)})" : "";
        yield return (
            "Final size",
            [
                .. summaries.Zip(sides, (run, side) =>
                    ScreenText.Count(run.FinalSize) + ShareOf(run, side.Scenario.People)
                ),
            ]
        );
        bool hasReinfections = summaries.Exists(run => run.Infections > run.FinalSize);
        yield return ("Infections", Each(run => Counted(hasReinfections ? run.Infections : null)));
        yield return ("Deaths", Each(run => Counted(run.Deaths)));
        yield return ("Days over capacity", Each(run => Counted(run.DaysOverBeds)));
        yield return ("Days over ICU capacity", Each(run => Counted(run.DaysOverIcuBeds)));
    }

    private void DrawOverlay(Box box)
    {
        using var chart = Chart.Titled(
            painter,
            box,
            ["Infectious"],
            ChartAxis.OfTime(sides.Max(side => side.Scenario.Days)),
            ChartAxis.Holding(Math.Max(1, summaries.Max(run => run.Peak)))
        );
        double[] Of(int side) => sides[side].Outbreak.Outline.Infectious;
        for (int side = 0; side < sides.Count; side++)
        {
            Painter.Line(chart.Trace(Of(side).Length - 1, day => Chart.Between(Of(side), day)), ColourOf(side), 2.5f);
        }

        chart.ReadDay(day =>
            titles.Select(
                (title, side) =>
                    new TipLine(title, day < Of(side).Length ? ScreenText.Count(Of(side)[day]) : "–", ColourOf(side))
            )
        );
    }
}
