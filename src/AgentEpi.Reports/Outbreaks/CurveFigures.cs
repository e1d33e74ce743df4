using AgentEpi.Reports.Figures;
using AgentEpi.Scenarios;
using Color = ScottPlot.Color;

namespace AgentEpi.Reports.Outbreaks;

/// <summary>One scenario's curves over time.</summary>
internal static class CurveFigures
{
    public const int SmallHeight = 200;

    public static readonly Series[] Beds = [Series.Hospital, Series.Icu];

    private static readonly Series[] States =
    [
        Series.Susceptible,
        Series.Exposed,
        Series.Infectious,
        Series.Recovered,
        Series.Vaccinated,
        Series.Dead,
    ];

    private static readonly Series[] WorthAPanel =
    [
        Series.NewInfections,
        .. Beds,
        Series.NewDeaths,
        Series.Fatal,
        Series.NewReported,
        Series.NewVariant,
    ];

    /// <summary>The infectious across the top, and below them in pairs everything else of note.</summary>
    public static IEnumerable<Figure[]> Rows(ScenarioCurves course, params Series[] leftOut)
    {
        var others = WorthAPanel
            .Intersect(course.Columns)
            .Union(course.Scenario.Observed.Select(observed => observed.Series))
            .Except([Series.Infectious, .. leftOut])
            .Select(series => Of(course, series));
        return others.Prepend(EveryState(course)).Chunk(2).Prepend([Of(course, Series.Infectious, isLeading: true)]);
    }

    /// <summary>One series. A leading figure is larger and explains the marks for those under it.</summary>
    public static Figure Of(ScenarioCurves course, Series series, bool isLeading = false, string? title = null)
    {
        var figure = new Figure(title ?? series.Title(), course.Days, series.Axis())
        {
            Height = isLeading ? 320 : SmallHeight,
        };
        string? Explained(string label) => isLeading ? label : null;
        double[] days = course.DayNumbers;
        var colour = Palette.Of(series);

        figure.AddAgents(
            course,
            series,
            colour,
            Explained(course.Agents?.Replicates == 1 ? "The agents" : "Median"),
            isLeading
        );
        if (course.Twin is { } twin)
        {
            var (kind, ink) = course.Agents is null ? (MarkKind.Line, colour) : (MarkKind.Dashed, Palette.Ink);
            figure.Add(kind, days, course.Values(twin.Curves, series), ink, Explained(twin.Label));
        }

        if (course.DailyModel is { } daily && daily.Has(series))
        {
            figure.Add(MarkKind.Dotted, days, course.Values(daily, series), Palette.Blue, Explained("Daily model"));
        }

        return figure
            .WithObserved(course.Scenario, series)
            .WithLevels([course.Scenario], series)
            .WithInterventions([course.Scenario], isNamed: isLeading);
    }

    public static Figure WithObserved(this Figure figure, Scenario scenario, Series series)
    {
        foreach (var (index, observed) in scenario.Observed.Where(observed => observed.Series == series).Index())
        {
            var points = observed.Points.Where(point => point.Day >= 0 && point.Day <= scenario.Days).ToList();
            figure.Add(
                index % 2 == 0 ? MarkKind.Points : MarkKind.Rings,
                points.Select(point => point.Day),
                points.Select(point => point.Value),
                index < 2 ? Palette.Ink : Palette.At(index),
                observed.Label
            );
        }

        return figure;
    }

    private static Figure EveryState(ScenarioCurves course)
    {
        var figure = new Figure("Everyone, by state", course.Days, Axis.FromZero("People")) { Height = SmallHeight };
        bool IsUsed(Series state) => state != Series.Exposed || !course.Scenario.Disease.Latent.IsNone;
        var states = States.Intersect(course.Columns).Where(IsUsed).ToList();
        states.ForEach(state =>
            figure.AddAgents(course, state, Palette.Of(state), state.Title(), explainsBands: false)
        );
        foreach (var state in course.Twin is null ? [] : states)
        {
            double[] days = course.DayNumbers,
                values = course.Values(course.Twin!.Curves, state);
            _ = course.Agents is null
                ? figure.Line(days, values, Palette.Of(state), state.Title())
                : figure.Dashed(days, values, Palette.Darker(Palette.Of(state)));
        }

        return figure.WithInterventions([course.Scenario], isNamed: false);
    }

    private static void AddAgents(
        this Figure figure,
        ScenarioCurves course,
        Series series,
        Color colour,
        string? label,
        bool explainsBands
    )
    {
        if (course.Agents is not { } agents)
        {
            return;
        }

        double[] days = course.DayNumbers;
        double[] Values(Curves curves) => course.Values(curves, series);
        figure.Key(MarkKind.Line, colour, label);
        if (agents.Replicates > 1)
        {
            figure
                .Band(days, Values(agents.Q25), Values(agents.Q75), colour, opacity: Figure.OuterBand * 1.25)
                .Key(MarkKind.Band, colour.WithAlpha(Figure.InnerBand), explainsBands ? "50% of replicates" : null)
                .Band(days, Values(agents.Q025), Values(agents.Q975), colour, explainsBands ? "95%" : null);
        }

        figure.Line(days, Values(agents.Median), colour);
    }
}
