using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Viewer.Playback;

/// <summary>
/// How much each stage counts towards Rt. Counting all the infectious alike would mistake an outbreak whose cases are
/// mostly early, or mostly carriers, for a change in transmission.
/// </summary>
internal sealed class Infectivity
{
    private readonly Course course;

    public Infectivity(Scenario scenario)
    {
        var (people, layers) = (scenario.People, scenario.Layers);
        course = scenario.Disease.Course;
        double[] shares = [.. layers.Select(layer => layer.RatePerDay is null ? layer.Share : 1.0 / layers.Count)];

        // The shorthand's two infectious stages have one period, so their mix never changes.
        double Weight(Stage stage) =>
            !stage.IsInfectious ? 0
            : course.IsWrittenOut ? stage.Infectiousness!.Zip(shares, (level, share) => level * share).Sum()
            : 1;
        ByStage = [.. course.Stages.Select(Weight)];
        double[] days = new double[ByStage.Length];
        foreach (var (age, band) in people.Ages.Index())
        {
            foreach (var (stage, share) in course.SharesReaching(age, people.TurnoverPerDay).Index())
            {
                days[stage] += band.Share * share * course.Stages[stage].MeanDays(people.TurnoverPerDay);
            }
        }

        CanLeadToContacts = new bool[days.Length];
        for (int stage = days.Length - 1; stage >= 0; stage--)
        {
            CanLeadToContacts[stage] =
                course.Stages[stage].IsInfectious
                || Array.Exists(course.Stages[stage].Next, way => way.To >= 0 && CanLeadToContacts[way.To]);
        }

        DaysPerCase = days.Zip(ByStage, (time, weight) => time * weight).Sum();
        InfectiousDays = days.Where((_, stage) => course.Stages[stage].IsInfectious).Sum();
    }

    public double[] ByStage { get; }

    /// <summary>By stage, whether it or any later one is infectious.</summary>
    public bool[] CanLeadToContacts { get; }

    /// <summary>The days that the average case spends in each stage, times that stage's weight.</summary>
    public double DaysPerCase { get; }

    public double InfectiousDays { get; }

    /// <summary>The weighted number of the infectious on a day of a table.</summary>
    public double On(Curves curves, int day) =>
        course.IsWrittenOut
            ? course
                .Stages.Index()
                .Where(stage => stage.Item.IsInfectious)
                .DistinctBy(stage => stage.Item.Name)
                .Sum(stage => ByStage[stage.Index] * curves[stage.Item.CountedIn[0]][day])
            : curves[Series.Infectious][day];
}
