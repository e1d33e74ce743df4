using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using AgentEpi.Viewer.Charts;

namespace AgentEpi.Viewer.Screens;

/// <summary>What can be changed about a disease, whichever way its course is written.</summary>
internal static class DiseaseSettings
{
    /// <summary>The mean of each written stage, or the shorthand's latent and infectious periods.</summary>
    public static List<(string Label, string Key, double Days, bool MayBeZero)> PeriodsOf(Scenario scenario)
    {
        var course = scenario.Disease.Course;
        return
        [
            .. course
                .GivenStages.Where(stage =>
                    course.IsWrittenOut ? stage.CountedIn.Length > 0 : stage.Name is "latent" or "infectious"
                )
                .Select(stage =>
                    (
                        ScreenText.Capital(stage.Name) + (course.IsWrittenOut ? "" : " period"),
                        course.IsWrittenOut ? $"stage.{stage.Name}.duration" : $"disease.{stage.Name}",
                        stage.Duration.MeanDays,
                        !stage.IsInfectious
                    )
                ),
        ];
    }

    /// <summary>The course alone spreads the offspring this much, so no higher k can be had.</summary>
    public static double LargestDispersion(Scenario scenario)
    {
        var course = scenario.Disease.Course;
        var spread = course.IsWrittenOut
            ? OffspringSpread.Of(course, scenario.People.Ages, scenario.Layers)
            : OffspringSpread.Of(course.GivenStages.First(stage => stage.IsInfectious).Duration);
        return Math.Min(50, spread.LargestDispersion);
    }
}
