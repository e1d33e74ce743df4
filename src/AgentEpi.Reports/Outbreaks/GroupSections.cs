using AgentEpi.Ensembles;
using AgentEpi.Reports.Figures;
using AgentEpi.Reports.Pages;
using AgentEpi.Scenarios;
using static AgentEpi.Reports.Wording;

namespace AgentEpi.Reports.Outbreaks;

/// <summary>The outbreak by age band, region and activity class.</summary>
internal static class GroupSections
{
    private const int MostBars = 10,
        MostLines = 40,
        MapClasses = 5;

    public static void AddTo(HtmlPage page, Ensemble ensemble, ScenarioCurves plotted)
    {
        string averaged =
            ensemble.Summary.Replicates == 1 ? ""
            : ensemble.ShareDiedOutEarly > 0 ? "Means over all replicates, those that died out early included. "
            : "Means over all replicates. ";
        averaged += ensemble.Scenario.People.Lifespan is null ? "" : "Newborns count too, so a share can pass 100%. ";
        if (GroupsOf(ensemble, Grouping.Age, ensemble.Twin?.ByAge) is [_, ..] ages)
        {
            page.Section("Ages")
                .Sheet(Arranged(ages, AttackRates(ages, "Age", ensemble), OrderedCurves(ages, plotted)), averaged);
            AddTable(page, "Age", ages, ensemble);
        }

        if (GroupsOf(ensemble, Grouping.Region, ensemble.Twin?.ByRegion) is [_, ..] regions)
        {
            var attackRates =
                regions.Length <= MostBars ? AttackRates(regions, "", ensemble) : AttackRatesByPeak(regions);
            page.Section("Regions")
                .Sheet(
                    Arranged(regions, attackRates, RegionCurves(regions, plotted)),
                    averaged
                        + (regions.Length > MostLines ? $"Curves: the {MostLines} regions with the most cases." : "")
                );
            AddMap(page, regions, ensemble.Scenario.People.Regions);
            AddTable(page, "Region", regions, ensemble);
        }

        if (GroupsOf(ensemble, Grouping.Activity, twins: null) is [_, ..] classes)
        {
            page.Section("Activity")
                .Sheet(
                    Arranged(
                        classes,
                        AttackRates(classes, "Activity level", ensemble),
                        OrderedCurves(classes, plotted)
                    ),
                    averaged
                );
            AddTable(page, "Activity level", classes, ensemble);
        }
    }

    /// <summary>Side by side only where that leaves room for every name.</summary>
    private static FigureSheet Arranged(Group[] groups, params Figure[] figures) =>
        new("", "", figures.Chunk(groups.Length <= 4 ? 2 : 1));

    private static Group[] GroupsOf(Ensemble ensemble, Grouping grouping, Curves[]? twins)
    {
        var means = ensemble.Groups[grouping];

        // With reinfection, the twin's daily infections no longer add up to the people infected.
        bool hasTwin = twins?.Length == means.Length && !ensemble.Summary.Outcomes.ContainsKey(Outcome.Infections);
        return
        [
            .. means.Select(
                (mean, index) => new Group(mean, hasTwin ? EverInfected(twins![index]) / mean.People : double.NaN)
            ),
        ];
    }

    private static double EverInfected(Curves curves) =>
        curves[Series.Exposed][0] + curves[Series.Infectious][0] + curves[Series.NewInfections].ToArray().Sum();

    private static Figure AttackRates(Group[] groups, string label, Ensemble ensemble)
    {
        var names = Axis.Categories(label, [.. groups.Select(group => group.Mean.Name)]);
        double[] places = Figure.Steps(groups.Length),
            twins = [.. groups.Select(group => group.TwinAttackRate)];
        return new Figure("Share infected", names, Axis.Percent("")) { Height = 200 }
            .Bars(places, groups.Select(group => group.Mean.AttackRate), Palette.Sky, "Agents")
            .Add(MarkKind.Rings, places, twins, Palette.Ink, TwinLabel(groups, ensemble));
    }

    private static string? TwinLabel(Group[] groups, Ensemble ensemble) =>
        Array.Exists(groups, group => double.IsFinite(group.TwinAttackRate)) ? ensemble.Twin!.Label : null;

    private static Figure AttackRatesByPeak(Group[] regions) =>
        new Figure("Share infected, by the day of the peak", Axis.Days(null), Axis.Percent("")).Points(
            regions.Select(region => region.PeakDay),
            regions.Select(region => region.Mean.AttackRate),
            Palette.Blue.WithAlpha(0.6),
            "A region that was reached"
        );

    private static Figure OrderedCurves(Group[] groups, ScenarioCurves plotted)
    {
        var figure = Prevalence(plotted);
        int stride = (groups.Length + MostBars - 1) / MostBars;
        foreach (var (index, group) in groups.Index())
        {
            figure.Line(
                plotted.DayNumbers,
                group.Prevalence(plotted),
                Palette.InOrder(index, groups.Length),
                index % stride == 0 ? group.Mean.Name : null
            );
        }

        return figure;
    }

    private static Figure RegionCurves(Group[] regions, ScenarioCurves plotted)
    {
        var figure = Prevalence(plotted);
        double[] days = plotted.DayNumbers;
        var drawn =
            regions.Length <= Palette.Count
                ? [.. regions]
                : regions.OrderByDescending(region => region.Mean.FinalSize).Take(MostLines).ToList();
        int named = drawn.Count <= Palette.Count ? drawn.Count : 5;
        var grey = Palette.Grey.WithAlpha(0.35);
        drawn[named..].ForEach(region => figure.Add(MarkKind.Thin, days, region.Prevalence(plotted), grey));
        foreach (var (index, region) in drawn[..named].Index())
        {
            figure.Line(days, region.Prevalence(plotted), Palette.At(index), region.Mean.Name);
        }

        return figure.Key(MarkKind.Thin, grey, named < drawn.Count ? "Others" : null);
    }

    private static Figure Prevalence(ScenarioCurves plotted) =>
        new Figure("Share infectious", plotted.Days, Axis.Percent("")) { Height = 240 }.WithInterventions(
            [plotted.Scenario],
            isNamed: false
        );

    private static void AddMap(HtmlPage page, Group[] groups, IReadOnlyList<Region> regions)
    {
        double[] peaks = [.. groups.Select(group => group.PeakDay).Where(double.IsFinite)];
        if (
            regions.Count <= MostBars
            || peaks.Length == 0
            || regions.Any(region => region.Latitude is null || region.Longitude is null)
        )
        {
            return;
        }

        double first = peaks.Min(),
            width = Math.Ceiling((peaks.Max() - first + 1) / MapClasses);
        var map = new Figure("Day of the peak", new("Longitude"), new("Latitude")) { Height = 480 };
        foreach (
            var alike in regions
                .Zip(groups)
                .GroupBy(pair => Math.Floor((pair.Second.PeakDay - first) / width))
                .OrderBy(alike => alike.Key)
        )
        {
            double from = first + (alike.Key * width);
            map.Points(
                alike.Select(pair => pair.First.Longitude!.Value),
                alike.Select(pair => pair.First.Latitude!.Value),
                double.IsNaN(from) ? Palette.Grey.WithAlpha(0.3) : Palette.InOrder((int)alike.Key, MapClasses),
                double.IsNaN(from) ? "Not reached" : Range(from, from + width - 1)
            );
        }

        page.Figures("", map);
    }

    private static void AddTable(HtmlPage page, string kind, Group[] groups, Ensemble ensemble)
    {
        (string? Name, Func<Group, string> Cell)[] all =
        [
            (kind, group => group.Mean.Name),
            ("People", group => Number(group.Mean.People)),
            ("Infected", group => Number(group.Mean.FinalSize)),
            ("Share", group => Percent(group.Mean.AttackRate)),
            (TwinLabel(groups, ensemble), group => Percent(group.TwinAttackRate)),
            ("Peak day", group => Number(group.PeakDay)),
            (groups[0].Mean.Mean.Has(Series.Dead) ? "Deaths" : null, group =>
                Number(Outcome.AllDeaths(ensemble.Scenario, group.Mean.Mean))
            ),
        ];
        var columns = Array.FindAll(all, column => column.Name is not null);
        page.Table(
            columns.Select(column => column.Name!),
            groups.Select(group => columns.Select(column => column.Cell(group)))
        );
    }

    private sealed record Group(GroupMean Mean, double TwinAttackRate)
    {
        /// <summary>Of the mean curve; not a number where nobody was ever infectious.</summary>
        public double PeakDay { get; } =
            Mean.Mean[Series.Infectious].ToArray().Index().MaxBy(day => day.Item) is { Item: > 0 } peak
                ? peak.Index
                : double.NaN;

        public IEnumerable<double> Prevalence(ScenarioCurves plotted) =>
            plotted.Values(Mean.Mean, Series.Infectious).Select(people => people / Mean.People);
    }
}
