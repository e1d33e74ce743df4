using System.Globalization;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Charts;

/// <summary>Numbers and states as the screen writes them, in any locale.</summary>
internal static class ScreenText
{
    public static string Number(double value, string format = "0.##") =>
        value.ToString(format, CultureInfo.InvariantCulture);

    public static string Count(double people) => Number(people, "N0");

    public static string Percent(double share) =>
        share is > 0 and < 0.0005 ? "<0.1%" : Number(100 * share, share is > 0 and < 0.0995 ? "0.0" : "0") + "%";

    /// <summary>For an axis: 250k, 1.5M.</summary>
    public static string Short(double value) =>
        value switch
        {
            >= 1e6 => Number(value / 1e6) + "M",
            >= 1e3 => Number(value / 1e3) + "k",
            _ => Number(value, "0.###"),
        };

    public static string Capital(string text) =>
        text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : text;

    public static string Plural(double count, string one, string many) => $"{Count(count)} {(count == 1 ? one : many)}";

    public static string? Date(Scenario scenario, double day) =>
        scenario.StartDate?.AddDays((int)day).ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    /// <summary>The states that a scenario has, each with its series.</summary>
    public static IEnumerable<(CellLook Look, Series Series)> StatesOf(Scenario scenario)
    {
        var columns = SeriesColumns.Of(scenario);
        var (disease, stages) = (scenario.Disease, scenario.Disease.Course.Stages);
        bool IsSpentIn(Series compartment) =>
            stages.Any(stage => stage.Compartment == compartment && !stage.Duration.IsNone);
        return MapCell.States.Where(state =>
            state.Look switch
            {
                CellLook.Exposed => IsSpentIn(Series.Exposed),
                CellLook.Recovered => IsSpentIn(Series.Recovered)
                    || (
                        disease.Immunity?.IsNone != true
                        && (disease.Course.CanEndIn(Ending.Recovered) || scenario.Initial.Recovered > 0)
                    ),
                _ => columns.Contains(state.Series),
            }
        );
    }

    /// <summary>R holds stages too, such as a pause before a relapse, in which nobody has recovered.</summary>
    public static string NameOf(CellLook look, Scenario scenario) =>
        look == CellLook.Recovered
        && scenario.Disease.Course is { IsWrittenOut: true } course
        && course.Stages.Any(stage => stage.Compartment == Series.Recovered)
            ? "Removed"
            : look.ToString();
}
