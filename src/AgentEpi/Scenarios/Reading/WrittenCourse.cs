using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Checks the graph that a user's stages form, and gives them their columns and their draws.</summary>
internal static class WrittenCourse
{
    /// <summary>Null where there is a problem, which is noted at the section of the stage that has it.</summary>
    public static Course? Of(List<Section> sections, List<Stage> stages, int ages) =>
        HasNoCycle(sections, stages) && ReachesAll(sections, stages) ? ToCourse(stages, ages) : null;

    private static bool HasNoCycle(List<Section> sections, List<Stage> stages)
    {
        var path = new List<int>();
        var cleared = new HashSet<int>();
        bool IsClear(int index)
        {
            if (path.Contains(index))
            {
                var round = path.SkipWhile(step => step != index).Append(index).Select(step => stages[step].Name);
                sections[path[^1]]
                    .Problem(
                        "next",
                        $"makes a cycle: {string.Join(" -> ", round)}. Give a relapse a stage of its own."
                    );
                return false;
            }

            path.Add(index);
            bool isClear =
                !cleared.Add(index) || Array.TrueForAll(stages[index].Next, way => way.To < 0 || IsClear(way.To));
            path.RemoveAt(path.Count - 1);
            return isClear;
        }

        return Enumerable.Range(0, stages.Count).All(IsClear);
    }

    /// <summary>
    /// The stages and endings that the first stage leads to. A share of 0 counts, so that a sweep can start from it.
    /// </summary>
    private static List<int> Reached(List<Stage> stages, Func<Stage, bool> goesOnFrom)
    {
        List<int> reached = [0];
        for (int done = 0; done < reached.Count; done++)
        {
            if (reached[done] >= 0 && goesOnFrom(stages[reached[done]]))
            {
                reached.AddRange([.. stages[reached[done]].Next.Select(way => way.To).Except(reached)]);
            }
        }

        return reached;
    }

    private static bool ReachesAll(List<Section> sections, List<Stage> stages)
    {
        var reached = Reached(stages, _ => true).FindAll(to => to >= 0);
        foreach (int index in Enumerable.Range(0, stages.Count).Except(reached))
        {
            sections[index]
                .Problem(
                    "name",
                    $"\"{stages[index].Name}\" is unreachable: no \"next\" leads there from \"{stages[0].Name}\"."
                );
        }

        return reached.Count == stages.Count;
    }

    /// <summary>
    /// Names the draws as the shorthand does, so that SEIR has the same bits whichever way it is written.
    /// </summary>
    private static Course ToCourse(List<Stage> stages, int ages)
    {
        int firstInfectious = stages.FindIndex(stage => stage.IsInfectious),
            streams = 0;
        stages =
        [
            .. stages.Select(
                (stage, index) =>
                    stage with
                    {
                        CountedIn = [SeriesColumns.Named(stage.Name)],
                        EntriesCountedIn = SeriesColumns.Named($"new_{stage.Name}"),
                        ContactStream = stage.IsInfectious ? streams++ : 0,
                        DurationDraw =
                            index == firstInfectious ? CourseDraw.Infectious
                            : index == 0 ? CourseDraw.Latent
                            : stage.DurationDraw,
                    }
            ),
        ];
        List<Series> columns = [.. stages.SelectMany(stage => stage.CountedIn.Append(stage.EntriesCountedIn!.Value))];
        if (stages.Exists(stage => Array.Exists(stage.Next, way => way.Ending == Ending.Dead)))
        {
            columns.AddRange(Series.Dead, Series.NewDeaths);
        }

        // Where all courses have their onset in one and the same stage, that stage's column says it.
        var firstIll = Reached(stages, stage => !stage.HasSymptoms).FindAll(to => to < 0 || stages[to].HasSymptoms);
        if (firstIll.Count > 1 && firstIll.Max() >= 0)
        {
            columns.Add(Series.NewSymptomatic);
        }

        if (firstInfectious == 0)
        {
            Branch[] Moved(Branch[] next) =>
                Array.ConvertAll(next, way => way.To < 0 ? way : way with { To = way.To + 1 });
            var start = new Stage
            {
                Name = "latent",
                Duration = Period.None,
                DurationDraw = CourseDraw.Latent,
                BranchDraw = CourseDraw.Symptoms,
                Next = [new(stages[0].Name, 1, new double[ages], [.. Enumerable.Repeat(1.0, ages)])],
            };
            stages = [start, .. stages.Select(stage => stage with { Next = Moved(stage.Next) })];
        }

        return new(stages) { Columns = columns, IsWrittenOut = true };
    }
}
