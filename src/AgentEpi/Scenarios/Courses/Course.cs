namespace AgentEpi.Scenarios.Courses;

/// <summary>
/// The course of an infection, as a graph of stages without cycles. The agents, the twin, R0, the tables and the
/// figures all read this one description.
/// </summary>
internal sealed class Course
{
    /// <summary>Takes stages that form no cycle. Every infection starts in the first.</summary>
    public Course(IReadOnlyList<Stage> stages, bool keepsUnreached = false)
    {
        GivenStages = stages;
        var found = new List<Stage>();
        var places = new Dictionary<(int, bool, bool), int>();

        // Depth first, so that read backwards each stage comes before all that it leads to.
        int Visit(int index, bool wasInfectious, bool hadSymptoms)
        {
            if (!places.TryGetValue((index, wasInfectious, hadSymptoms), out int place))
            {
                var stage = stages[index];
                var next = Array.FindAll(stage.Next, branch => keepsUnreached || branch.IsPossible);
                for (int way = next.Length - 1; way >= 0; way--)
                {
                    if (next[way].To is >= 0 and int to)
                    {
                        to = Visit(to, wasInfectious || stage.IsInfectious, hadSymptoms || stage.HasSymptoms);
                        next[way] = next[way] with { To = to };
                    }
                }

                places[(index, wasInfectious, hadSymptoms)] = place = found.Count;
                found.Add(
                    stage with
                    {
                        Next = next,
                        IsOnset = stage.HasSymptoms && !hadSymptoms,
                        Compartment =
                            stage.IsInfectious ? Series.Infectious
                            : wasInfectious ? Series.Recovered
                            : Series.Exposed,
                    }
                );
            }

            return place;
        }

        Visit(0, wasInfectious: false, hadSymptoms: false);
        var ordered = new Stage[found.Count];
        foreach (var (place, stage) in found.Index())
        {
            ordered[^(place + 1)] = stage with
            {
                Next = Array.ConvertAll(stage.Next, way =>
                    way.To < 0 ? way : way with { To = found.Count - 1 - way.To }
                ),
            };
        }

        Stages = ordered;
    }

    private Course(Stage[] ordered, Course like) =>
        (Stages, GivenStages, Columns, IsWrittenOut) = (ordered, ordered, like.Columns, like.IsWrittenOut);

    /// <summary>
    /// Those that can be reached, each before all that it leads to. The first is never infectious, and may take no
    /// time. A stage that can be reached both before and after infectiousness, or onset, stands here once for each, so
    /// that nothing about a stage depends on the way to it.
    /// </summary>
    public IReadOnlyList<Stage> Stages { get; }

    /// <summary>As they were given, with those that only a share of 0 leads to.</summary>
    public IReadOnlyList<Stage> GivenStages { get; }

    /// <summary>The columns that it adds to the tables. A stage that a share of 0 leads to keeps its own.</summary>
    public IReadOnlyList<Series> Columns { get; init; } = [];

    /// <summary>Whether some stage is more infectious in one layer than in another.</summary>
    public bool DiffersByLayer =>
        Stages.Any(stage => stage.Infectiousness is { } levels && levels.AsSpan().ContainsAnyExcept(levels[0]));

    /// <summary>Whether the user wrote the stages, and not <c>latent</c>, <c>infectious</c> and the paths.</summary>
    public bool IsWrittenOut { get; init; }

    /// <summary>Whether it is one latent and one infectious period, alike for all, and then recovery.</summary>
    public bool IsPlainSeir =>
        Stages is [{ Next.Length: 1 }, { DeathRatePerDay: 0, Next: [{ Ending: Ending.Recovered }] } ill]
        && Array.TrueForAll(ill.Infectiousness ?? [0], multiple => multiple == 1);

    public int Ages => Stages[0].Next[0].From.Length;

    public bool CanEndIn(Ending ending) => Stages.Any(stage => Array.Exists(stage.Next, way => way.Ending == ending));

    /// <summary>By stage, the share of an age band's infections that enter it.</summary>
    public double[] SharesReaching(int age, double otherDeathsPerDay = 0)
    {
        double[] shares = new double[Stages.Count];
        shares[0] = 1;
        for (int index = 0; index < shares.Length; index++)
        {
            var stage = Stages[index];
            double leaving = shares[index] * stage.ShareSurviving(otherDeathsPerDay);
            foreach (var branch in stage.Next)
            {
                if (branch.To >= 0)
                {
                    shares[branch.To] += leaving * stage.ShareOf(branch, age);
                }
            }
        }

        return shares;
    }

    /// <summary>
    /// The days that the average case of an age band is infectious, counted at an infectiousness of 1.
    /// </summary>
    public double InfectiousDays(int age, int layer, double otherDeathsPerDay) =>
        Contacts(perDay: 1, age, layer, otherDeathsPerDay);

    /// <summary>The infectious contacts that it makes, at so many a day for an infectiousness of 1.</summary>
    public double Contacts(double perDay, int age, int layer, double otherDeathsPerDay)
    {
        double[] shares = SharesReaching(age, otherDeathsPerDay);
        double contacts = 0;

        // Stages that share a duration are summed first, and by what they fall short. Published seeds rest on the last
        // bit of this.
        foreach (var alike in Stages.Index().Where(s => s.Item.IsInfectious).GroupBy(s => s.Item.DurationDraw))
        {
            double shortfall = alike.Sum(s => shares[s.Index] * (1 - s.Item.Infectiousness![layer]));
            contacts +=
                perDay * alike.First().Item.MeanDays(otherDeathsPerDay) * (alike.Sum(s => shares[s.Index]) - shortfall);
        }

        return Math.Max(0, contacts);
    }

    /// <summary>The days that the average case of an age band spends in E, I or the stages that count as R.</summary>
    public double MeanDaysIn(Series compartment, int age, double otherDeathsPerDay = 0) =>
        SharesReaching(age, otherDeathsPerDay)
            .Zip(Stages, (share, stage) =>
                stage.Compartment == compartment ? share * stage.MeanDays(otherDeathsPerDay) : 0
            )
            .Sum();

    /// <summary>
    /// The course of <c>initial.infectious</c>: its stages before the first infectious one take no time, and are
    /// those of a case that gets that far.
    /// </summary>
    public Course OfInitialInfectious()
    {
        int ages = Ages;
        var reaches = new double[Stages.Count][];
        var stages = Stages.ToArray();
        for (int index = stages.Length - 1; index >= 0; index--)
        {
            var stage = stages[index];
            reaches[index] = new double[ages];
            if (stage.Compartment != Series.Exposed)
            {
                Array.Fill(reaches[index], 1);
                continue;
            }

            double Weight(Branch way, int age) => way.To < 0 ? 0 : stage.ShareOf(way, age) * reaches[way.To][age];
            for (int age = 0; age < ages; age++)
            {
                reaches[index][age] = stage.Next.Sum(way => Weight(way, age));
            }

            stages[index] = stage with { Duration = Period.None };
            if (Array.Exists(reaches[index], share => share < 1))
            {
                double[] total = reaches[index];
                stages[index] = stages[index] with
                {
                    Next = Reshared(stage, stage.Next[0].From, stage.Next[^1].Below, (way, age) =>
                        total[age] > 0 ? Weight(way, age) / total[age] : stage.ShareOf(way, age)
                    ),
                };
            }
        }

        return new(stages, this);
    }

    /// <summary>
    /// The course of someone whom a vaccine spares the named branches, each with its efficacy. The spared recover
    /// where the stage can lead to that, and otherwise take its other branches in proportion. Stages and branches keep
    /// their positions.
    /// </summary>
    public Course Spared(IReadOnlyDictionary<string, double> efficacies)
    {
        var stages = Stages.ToArray();
        var ledHereBy = new Branch?[stages.Length];
        foreach (var (index, stage) in Stages.Index())
        {
            var others = Array.FindAll(stage.Next, way => !efficacies.ContainsKey(way.Name));
            var mild = Array.FindAll(others, way => way.Ending is Ending.Recovered or Ending.Susceptible);
            var takers = mild.Length > 0 ? mild : others;
            double Lost(Branch way, int age) =>
                takers.Length == 0 ? 0 : stage.ShareOf(way, age) * efficacies.GetValueOrDefault(way.Name);
            double Gained(Branch way, int age) =>
                !takers.Contains(way) ? 0
                : takers.Sum(taker => stage.ShareOf(taker, age)) is > 0 and double all ? stage.ShareOf(way, age) / all
                : 1.0 / takers.Length;

            var next = Reshared(
                stage,
                ledHereBy[index]?.From ?? stage.Next[0].From,
                ledHereBy[index]?.Below ?? stage.Next[^1].Below,
                (way, age) =>
                    stage.ShareOf(way, age) - Lost(way, age) + (Gained(way, age) * stage.Next.Sum(w => Lost(w, age)))
            );
            stages[index] = stage with { Next = next };
            foreach (var way in next.Where(way => way.To >= 0 && Stages[way.To].BranchDraw == stage.BranchDraw))
            {
                ledHereBy[way.To] = way;
            }
        }

        return new(stages, this);
    }

    private static Branch[] Reshared(Stage stage, double[] from, double[] below, Func<Branch, int, double> share) =>
        Branch.ByShares(
            from,
            below,
            [.. stage.Next.Select(way => (way.Name, way.To, from.Select((_, age) => share(way, age)).ToArray()))]
        );
}
