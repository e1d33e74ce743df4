using AgentEpi.Ensembles;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using static AgentEpi.Reports.Wording;

namespace AgentEpi.Reports.Courses;

/// <summary>A stage or an ending, in words.</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="State">The state that it counts as, which gives its colour.</param>
/// <param name="Details">A few short lines.</param>
/// <param name="Stage">Null for an ending.</param>
internal sealed record StageBox(string Name, Series State, IReadOnlyList<string> Details, Stage? Stage = null);

/// <summary>A branch between two places in the list of boxes. Its share is empty where all take it.</summary>
internal sealed record StageArrow(int From, int To, string Share);

/// <summary>A course as a reader should see it. <see cref="StageGraphLayout"/> says where each part goes.</summary>
internal sealed record StageGraph(IReadOnlyList<StageBox> Boxes, IReadOnlyList<StageArrow> Arrows)
{
    public static StageGraph Of(Scenario scenario)
    {
        var course = scenario.Disease.Course;
        var stages = course.Graph();
        int first = stages[0].IsPlaceholder() && stages[0].Next.Length == 1 ? 1 : 0;
        var ways = Enumerable
            .Range(first, stages.Count - first)
            .SelectMany(from => WaysOut(stages[from]).Select(way => (From: from, way.To, way.Share)))
            .ToList();
        List<int> endings = [.. ways.Select(way => way.To).Where(to => to < 0).Distinct().OrderDescending()];
        int PlaceOf(int to) => (to >= 0 ? to : stages.Count + endings.IndexOf(to)) - first;
        return new(
            [
                .. stages.Skip(first).Select(stage => BoxOf(stage, scenario)),
                .. endings.Select(ending => BoxOf((Ending)ending, scenario.Disease.Immunity)),
            ],
            [.. ways.Select(way => new StageArrow(PlaceOf(way.From), PlaceOf(way.To), way.Share))]
        );
    }

    /// <summary>One value, or the range of several.</summary>
    private static string Span(IEnumerable<double> values, Func<double, string> shown) =>
        (shown(values.Min()), shown(values.Max())) is var (low, high) && low == high
            ? low
            : $"{low.TrimEnd('%')}–{high}";

    /// <summary>Death at a rate is a way out too, which takes its share from the others.</summary>
    private static IEnumerable<(int To, string Share)> WaysOut(Stage stage)
    {
        int[] ages =
        [
            .. Enumerable
                .Range(0, stage.Next[0].From.Length)
                .Where(age => stage.Next.Any(way => stage.ShareOf(way, age) > 0)),
        ];
        double surviving = stage.ShareSurviving(0);
        double ShareTo(int to, int age) =>
            (surviving * stage.Next.Where(way => way.To == to).Sum(way => stage.ShareOf(way, age)))
            + (to == (int)Ending.Dead ? 1 - surviving : 0);

        int[] targets = [.. stage.Next.Select(way => way.To).Union(surviving < 1 ? [(int)Ending.Dead] : [])];
        return targets.Select(to =>
            (to, targets.Length == 1 ? "" : Span(ages.Select(age => ShareTo(to, age)).DefaultIfEmpty(), Percent))
        );
    }

    private static StageBox BoxOf(Stage stage, Scenario scenario)
    {
        var reached = scenario
            .Disease.Course.Stages.Where(other => other.Name == stage.Name && other.DurationDraw == stage.DurationDraw)
            .ToList();
        var levels = (stage.Infectiousness ?? []).Zip(scenario.Layers).Where(layer => layer.First > 0).ToList();
        string[] details =
        [
            stage.IsPlaceholder() ? "at once" : Counted(stage.Duration.MeanDays, "day"),
            levels.Count > 0 ? $"infectiousness {Span(levels.Select(layer => layer.First), Number)}" : "",
            levels.Count > 0 && levels.Count < scenario.Layers.Count
                ? $"in {string.Join(", ", levels.Select(layer => layer.Second.Name))}"
                : "",
            reached.Exists(other => other.IsOnset) ? "onset of symptoms"
            : stage.HasSymptoms ? "symptoms"
            : "",
        ];
        return new(
            stage.IsPlaceholder() ? "infection" : stage.Name,
            stage.IsInfectious ? Series.Infectious : reached.FirstOrDefault()?.Compartment ?? Series.Recovered,
            Array.FindAll(details, line => line.Length > 0),
            stage
        );
    }

    private static StageBox BoxOf(Ending ending, Period? immunity) =>
        ending switch
        {
            Ending.Dead => new("dead", Series.Dead, []),
            Ending.Recovered when immunity is null => new("recovered", Series.Recovered, []),
            Ending.Recovered when !immunity.IsNone => new(
                "recovered",
                Series.Recovered,
                [$"immune {Counted(immunity.MeanDays, "day")}"]
            ),
            Ending.Recovered => new("recovered", Series.Susceptible, ["not immune"]),
            _ => new("susceptible", Series.Susceptible, []),
        };
}
