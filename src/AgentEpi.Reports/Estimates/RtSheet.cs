using AgentEpi.Estimates;
using AgentEpi.Reports.Figures;
using static AgentEpi.Reports.Estimates.EstimateSheets;

namespace AgentEpi.Reports.Estimates;

/// <summary>Rt above the counts that it comes from, and the covariate where there is one.</summary>
internal static class RtSheet
{
    /// <param name="analysis">The estimates.</param>
    /// <param name="method">A sentence on how they were made.</param>
    public static FigureSheet Of(RtAnalysis analysis, string method)
    {
        var daily = analysis.Daily.Between(analysis.Points[0].Day, int.MaxValue);
        var time = TimeAxis(daily) with { Min = daily.Days[0] - 0.5, Max = daily.Days[^1] + 0.5 };
        var counts = new Figure("Counts per day", time, Axis.FromZero("")) { Height = 150 }.Bars(
            Days(daily),
            daily.Values,
            Palette.Grey
        );
        return new(
            $"Rt: {daily.Name}",
            method,
            [
                [Rt(analysis, time)],
                [counts],
                .. Covariate(analysis, time),
            ]
        );
    }

    private static Figure Rt(RtAnalysis analysis, Axis time)
    {
        // Days without an estimate stay gaps in the line.
        var byDay = analysis.Points.ToDictionary(point => (double)point.Day, point => point.Rt);
        double[] days =
        [
            .. Enumerable.Range(analysis.Points[0].Day, analysis.Points[^1].Day - analysis.Points[0].Day + 1),
        ];
        IEnumerable<double> Each(Func<Estimate, double> pick) =>
            days.Select(day => byDay.TryGetValue(day, out var rt) ? pick(rt) : double.NaN);
        var figure = new Figure("Reproduction number", time, RtAxis(analysis))
            .Band(days, Each(rt => rt.Low), Each(rt => rt.High), Palette.Blue, "95% interval", Figure.InnerBand)
            .Line(days, Each(rt => rt.Value), Palette.Blue, "Rt")
            .Level(1, Palette.Ink);
        return WithTrends(figure, analysis, trend => trend.Rt);
    }

    // The first estimates rest on a handful of cases, and would flatten all the others if they set the scale.
    private static Axis RtAxis(RtAnalysis analysis)
    {
        double[] highs = [.. analysis.Points.Select(point => point.Rt.High).Order()];
        double usual = analysis.Points.Select(point => point.Rt.Value).Order().ElementAt(highs.Length * 19 / 20);
        double enough = Math.Min(highs[^1], Math.Max(1.25 * usual, 2 * highs[highs.Length / 2]));
        return Axis.FromZero("Rt") with { Max = 1.08 * Math.Max(1.5, enough) };
    }

    private static Figure WithTrends(Figure figure, RtAnalysis analysis, Func<PeriodTrend, TrendLine?> lineOf)
    {
        foreach (var trend in analysis.Trends)
        {
            if (lineOf(trend) is { } line)
            {
                double[] ends = [trend.FirstDay, trend.LastDay];
                figure
                    .Line(ends, ends.Select(day => line.Predict(day).Value), Palette.Vermilion, "Trend")
                    .Occasion(trend.FirstDay - 0.5, $"mean {Wording.Number(line.Mean)}");
            }
        }

        return figure;
    }

    private static Figure[][] Covariate(RtAnalysis analysis, Axis time)
    {
        if (analysis.Link is not { } link)
        {
            return [];
        }

        var shown = link.Covariate.Between(analysis.Points[0].Day, analysis.Daily.Days[^1]);
        var overTime = new Figure(shown.Name, time, new("")) { Height = 150 }.Line(
            Days(shown),
            shown.Values,
            Palette.Green
        );
        string title = $"Correlation {WithInterval(link.Pearson)}";
        var scatter = new Figure(title, new(link.Title), Axis.FromZero("Rt")) { Height = 220 }
            .Points(link.Pairs.Select(pair => pair.Covariate), link.Pairs.Select(pair => pair.Rt), Palette.Green)
            .Level(1, Palette.Ink);
        return
        [
            [WithTrends(overTime, analysis, trend => trend.Covariate)],
            [scatter],
        ];
    }
}
