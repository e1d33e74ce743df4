using AgentEpi.Ensembles;
using AgentEpi.Reports.Figures;

namespace AgentEpi.Reports.Outbreaks;

/// <summary>How an outcome varies between replicates.</summary>
internal static class Histogram
{
    /// <summary>Draws the twin too, unless it is so far off that the bars would shrink to a sliver.</summary>
    public static Figure Of(string title, Ensemble ensemble, EnsembleSummary replicates, Outcome outcome)
    {
        var distribution = replicates.Outcomes[outcome];
        double least = distribution.Least,
            range = distribution.Most - least + 1;
        double width = Math.Ceiling(range / Math.Clamp(2 * Math.Sqrt(replicates.Replicates), 6, 50));
        var bars = distribution
            .Frequencies.GroupBy(frequency => Math.Floor(Math.Max(0, frequency.Value - least) / width))
            .Select(bin =>
                (
                    Middle: least + (bin.Key * width) + ((width - 1) / 2),
                    Share: bin.Sum(frequency => frequency.Count) / (double)replicates.Replicates
                )
            )
            .ToList();

        var across = new Axis(outcome == Outcome.PeakDay ? "Day" : "People") { IsWhole = true };
        var figure = new Figure(title, across, Axis.Percent("Replicates")) { Height = CurveFigures.SmallHeight }.Bars(
            bars.Select(bar => bar.Middle),
            bars.Select(bar => bar.Share),
            Palette.Sky,
            "Agents",
            0.92 * width
        );
        if (ensemble.OfTwin(outcome) is { } twin && Math.Abs(twin - distribution.Median) <= 3 * range)
        {
            double margin = Math.Max(width, range / 20);
            figure
                .Dashed([twin, twin], [0, 1.04 * bars.Max(bar => bar.Share)], Palette.Ink, ensemble.Twin!.Label)
                .Line([Math.Max(0, twin - margin), twin + margin], [double.NaN, double.NaN], Palette.Ink);
        }

        return figure;
    }
}
