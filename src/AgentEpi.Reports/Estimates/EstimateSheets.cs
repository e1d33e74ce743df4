using AgentEpi.Estimates;
using AgentEpi.Observations;
using AgentEpi.Reports.Figures;

namespace AgentEpi.Reports.Estimates;

/// <summary>The figures of a case series, its growth and an offspring distribution.</summary>
internal static class EstimateSheets
{
    public static FigureSheet Series(CaseSeries series)
    {
        var values = new Axis("") { Min = series.Values.Min() < 0 ? null : 0 };
        var figure = new Figure(series.SumsDays ? "Counts per period" : "", TimeAxis(series), values) { Height = 360 };
        var middles = series.SumsDays ? series.AllPeriods.Select(period => period.Middle) : Days(series);
        int shortest = series.AllPeriods.Min(period => period.Length);
        return new(
            series.Name,
            Span(series),
            [figure.Bars(middles, series.Values, Palette.Blue, width: 0.8 * shortest)]
        );
    }

    public static FigureSheet Growth(GrowthFit fit, int daysAhead)
    {
        var series = fit.Series;
        int last = series.Days[^1];
        double[] days = [.. Enumerable.Range(series.Days[0], last + daysAhead - series.Days[0] + 1)];
        var curve = Array.ConvertAll(days, day => fit.At((int)day));
        Figure Panel(string title, Axis axis)
        {
            var figure = new Figure(title, TimeAxis(series), axis) { Height = 320 }
                .Band(
                    days,
                    curve.Select(value => value.Low),
                    curve.Select(value => value.High),
                    Palette.Vermilion,
                    "95% prediction"
                )
                .Line(days, curve.Select(value => value.Value), Palette.Vermilion, "Fit")
                .Points(Days(series), series.Values, Palette.Ink, "Reported");
            return daysAhead > 0 ? figure.Occasion(last, "Projected", last + daysAhead) : figure;
        }

        string pace =
            fit.RatePerDay.Value >= 0
                ? $"Doubles in {Wording.Number(fit.DoublingDays.Value)} days"
                : $"Halves in {Wording.Number(fit.HalvingDays.Value)} days";
        var (factor, low, high) = fit.DailyFactor;
        return new(
            $"Growth of {series.Name}",
            $"{Span(series)}. "
                + FormattableString.Invariant(
                    $"Daily factor {factor:0.000} (95% interval {low:0.000} to {high:0.000}). {pace}."
                ),
            [Panel("Logarithmic scale", Axis.Log("")), Panel("Linear scale", Axis.FromZero(""))]
        );
    }

    public static FigureSheet Offspring(OffspringFit fit)
    {
        const int FewestShown = 6;
        const int MostBars = 30;
        double[] offspring = Figure.Steps(Math.Max(FewestShown, fit.CasesByOffspring.Count));
        double[] observed =
        [
            .. offspring.Select(n => fit.CasesByOffspring.ElementAtOrDefault((int)n) / (double)fit.Cases),
        ];
        double[] fitted = [.. offspring.Select(n => fit.Probability((int)n))];
        var across = new Axis("People infected by one case") { IsWhole = true };
        var shares = new Figure("Distribution", across, Axis.Percent("Cases"))
            .Bars(offspring.Take(MostBars), observed.Take(MostBars), Palette.Sky, "Observed")
            .Points(offspring.Take(MostBars), fitted.Take(MostBars), Palette.Vermilion, "Negative binomial");
        var tail = new Figure("The tail, on a logarithmic scale", across, Axis.Log("Cases") with { Min = 0.3 })
            .Line(offspring, fitted.Select(share => share * fit.Cases), Palette.Vermilion, "Negative binomial")
            .Points(offspring, observed.Select(share => share * fit.Cases), Palette.Blue, "Observed");
        return new(
            $"Offspring of {Wording.Counted(fit.Cases, "case")}",
            $"Mean {WithInterval(fit.Mean)}. Dispersion k {WithInterval(fit.Dispersion)}.",
            [shares, tail]
        );
    }

    public static Axis TimeAxis(CaseSeries series) => Axis.Days(series.HasDates ? DateOnly.MinValue : null);

    public static IEnumerable<double> Days(CaseSeries series) => series.Days.Select(day => (double)day);

    public static string WithInterval(Estimate estimate) =>
        $"{Wording.Number(estimate.Value)} (95% interval {Wording.Range(estimate.Low, estimate.High)})";

    private static string Span(CaseSeries series) =>
        $"{(series.HasDates ? "From" : "Days")} "
        + series.Label(new ReportingPeriod(series.PeriodAt(0).First, series.AllPeriods.Last().Last));
}
