using AgentEpi.Ensembles;
using AgentEpi.Reports.Figures;
using AgentEpi.Reports.Outbreaks;
using AgentEpi.Scenarios;
using Color = ScottPlot.Color;

namespace AgentEpi.Reports.Studies;

/// <summary>The curves of several scenarios in one figure, each in a colour of its own.</summary>
internal sealed class OverlaidCurves
{
    /// <summary>With more scenarios than this, their bands and twins would hide them.</summary>
    private const int MostWithBands = 4;

    private readonly List<(string Name, Color Colour, ScenarioCurves Plotted)> entries;
    private readonly bool leavesSomeOut;

    public OverlaidCurves(IEnumerable<(string Name, Color Colour, Ensemble Ensemble)> scenarios)
    {
        var all = scenarios.ToList();
        entries = all.ConvertAll(entry => (entry.Name, entry.Colour, ScenarioCurves.Of(entry.Ensemble)));
        leavesSomeOut = all.Zip(entries).Any(pair => pair.Second.Plotted.Agents != pair.First.Ensemble.Summary);
        int lastDay = entries.Max(entry => entry.Plotted.LastDay);
        entries = entries.ConvertAll(entry =>
            entry with
            {
                Plotted = entry.Plotted with { LastDay = Math.Min(lastDay, entry.Plotted.Scenario.Days) },
            }
        );
    }

    /// <summary>What the lines and bands stand for.</summary>
    public string Explanation =>
        (
            entries.TrueForAll(entry => entry.Plotted.Agents!.Replicates == 1)
                ? ""
                : "Lines are medians"
                    + (leavesSomeOut ? " of the major outbreaks" : "")
                    + (entries.Count <= MostWithBands ? $", and bands hold {BandName()}." : ".")
        ) + entries.MaxBy(entry => entry.Plotted.LastDay).Plotted.DaysNote;

    /// <summary>Wide bands can be told apart only where there are two.</summary>
    private bool IsPair => entries.Count <= 2;

    private IEnumerable<Scenario> Scenarios => entries.Select(entry => entry.Plotted.Scenario);

    /// <summary>The infectious across the top, and below them what else any of the scenarios has.</summary>
    public IEnumerable<Figure[]> Rows()
    {
        // With a lifespan, D is no running total.
        var deaths = Scenarios.Any(scenario => scenario.People.Lifespan is not null) ? Series.NewDeaths : Series.Dead;
        Series[] others = [Series.NewInfections, Series.Susceptible, .. CurveFigures.Beds, deaths];
        return others
            .Intersect(entries.SelectMany(entry => entry.Plotted.Columns))
            .Select(series => Of(series, isLeading: false))
            .Chunk(2)
            .Prepend([Of(Series.Infectious, isLeading: true)]);
    }

    /// <summary>
    /// A panel for each of some series that any of the scenarios has, with the scenarios named in each.
    /// </summary>
    public List<Figure> Panels(Func<ScenarioCurves, IEnumerable<Series>> seriesOf) =>
        [
            .. entries
                .SelectMany(entry => seriesOf(entry.Plotted))
                .Distinct()
                .Select(series =>
                    entries
                        .Where(entry => entry.Plotted.Columns.Contains(series))
                        .Aggregate(Of(series, isLeading: false), (figure, entry) =>
                            figure.Key(MarkKind.Line, entry.Colour, entry.Name)
                        )
                ),
        ];

    public Figure Of(Series series, bool isLeading)
    {
        var starts = Scenarios.Select(scenario => scenario.StartDate).Distinct().ToList();
        var figure = new Figure(series.Title(), Axis.Days(starts.Count == 1 ? starts[0] : null), series.Axis())
        {
            Height = isLeading ? 320 : CurveFigures.SmallHeight,
        };
        var drawn = entries.FindAll(entry => entry.Plotted.Columns.Contains(series));
        var detailed = entries.Count <= MostWithBands ? drawn : [];
        foreach (var (_, colour, plotted) in detailed.Where(entry => entry.Plotted.Agents!.Replicates > 1))
        {
            var agents = plotted.Agents!;
            var (low, high) = IsPair ? (agents.Q025, agents.Q975) : (agents.Q25, agents.Q75);
            figure.Band(plotted.DayNumbers, plotted.Values(low, series), plotted.Values(high, series), colour);
        }

        foreach (var (name, colour, plotted) in drawn)
        {
            figure.Line(
                plotted.DayNumbers,
                plotted.Values(plotted.Agents!.Median, series),
                colour,
                isLeading ? name : null
            );
        }

        foreach (var (_, colour, plotted) in detailed.Where(entry => entry.Plotted.TwinValues(series) is not null))
        {
            figure
                .Dashed(plotted.DayNumbers, plotted.TwinValues(series)!, Palette.Darker(colour))
                .Key(MarkKind.Dashed, Palette.Grey, isLeading ? plotted.Twin!.Label : null);
        }

        var marked = entries.Count <= MostWithBands ? Scenarios : [];
        return figure
            .WithObserved(Scenarios.First(), series)
            .WithLevels(Scenarios, series)
            .WithInterventions(marked, isNamed: isLeading);
    }

    private string BandName()
    {
        int[] replicates = [.. entries.Select(entry => entry.Plotted.Agents!.Replicates).Where(count => count > 1)];
        string name = IsPair ? RangeNames.Outer(replicates) : RangeNames.Inner(replicates);
        return char.IsDigit(name[0]) ? name : $"the {name.ToLowerInvariant()}";
    }
}
