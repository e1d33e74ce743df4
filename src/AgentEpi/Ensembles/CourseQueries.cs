using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Ensembles;

/// <summary>What tables and figures need to know of a course.</summary>
internal static class CourseQueries
{
    /// <summary>Each stage once. Written ones keep their order, and a share of 0 does not remove them.</summary>
    public static IReadOnlyList<Stage> Graph(this Course course) =>
        course.IsWrittenOut ? course.GivenStages : course.Stages;

    /// <summary>Whether it only gives a course that is infectious at once a stage to start in.</summary>
    public static bool IsPlaceholder(this Stage stage) =>
        stage is { DurationDraw: CourseDraw.Latent, Duration.IsNone: true, EntriesCountedIn: null };

    /// <summary>The stages that the user wrote. The first column that counts each is its own.</summary>
    public static IEnumerable<Stage> WrittenStages(this Course course) =>
        course.GivenStages.Where(stage => stage.EntriesCountedIn is not null);

    /// <summary>The latent and the infectious stage of the shorthand, whose cases all share those periods.</summary>
    public static (Stage Latent, Stage Infectious) ShorthandStages(this Course course) =>
        (course.Stages[0], course.Stages.First(stage => stage.IsInfectious));

    /// <summary>By stage, the share of an age band's cases in it that are infectious or will be.</summary>
    public static double[] SharesYetToTransmit(this Course course, int age)
    {
        double[] shares = new double[course.Stages.Count];
        for (int index = shares.Length - 1; index >= 0; index--)
        {
            var stage = course.Stages[index];
            shares[index] = stage.IsInfectious
                ? 1
                : stage.Next.Where(way => way.To >= 0).Sum(way => stage.ShareOf(way, age) * shares[way.To]);
        }

        return shares;
    }

    /// <summary>Columns that between them count all who are infectious or can still become so.</summary>
    public static Series[] ColumnsYetToTransmit(this Course course) =>
        course.IsWrittenOut
            ?
            [
                .. Enumerable
                    .Range(0, course.Ages)
                    .SelectMany(age => course.Stages.Zip(course.SharesYetToTransmit(age)))
                    .Where(stage => stage.Second > 0)
                    .SelectMany(stage => stage.First.CountedIn.Take(1))
                    .Distinct(),
            ]
            : [Series.Exposed, Series.Infectious];
}
