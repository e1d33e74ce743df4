using AgentEpi.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using static AgentEpi.Numerics.PortableMath;

namespace AgentEpi.Deterministic;

/// <summary>When and how many a case infects on a course, among people who all mix alike.</summary>
internal sealed class OffspringTheory
{
    private readonly IReadOnlyList<Stage> stages;
    private readonly double turnoverPerDay;

    // By age band, its share of the infections. By stage, its infectiousness over all layers.
    private readonly double[] ages,
        levels;

    public OffspringTheory(Scenario scenario, Course course, double[] contactShares)
    {
        (stages, turnoverPerDay) = (course.Stages, scenario.People.TurnoverPerDay);
        ages = Populations.CommunityMixing.Normalised([
            .. scenario.People.Ages.Select((band, age) => band.Share * (scenario.People.Susceptibility?[age] ?? 1)),
        ]);
        levels =
        [
            .. stages.Select(stage =>
                stage.Infectiousness?.Zip(contactShares, (level, share) => level * share).Sum() ?? 0
            ),
        ];
        double[][] reaching = [.. ages.Select((_, age) => course.SharesReaching(age, turnoverPerDay))];
        double Mean(Func<int, double> ofAge) => ages.Select((share, age) => share * ofAge(age)).Sum();
        StageDays =
        [
            .. stages.Select((stage, index) => stage.MeanDays(turnoverPerDay) * Mean(age => reaching[age][index])),
        ];
        Endings = Enum.GetValues<Ending>()
            .ToDictionary(
                ending => ending,
                ending =>
                    stages
                        .SelectMany(
                            (stage, index) =>
                                stage
                                    .Next.Where(way => way.Ending == ending)
                                    .Select(way =>
                                        stage.ShareSurviving(turnoverPerDay)
                                        * Mean(age => reaching[age][index] * stage.ShareOf(way, age))
                                    )
                                    .Append(ending == Ending.Dead ? stage.DeathRatePerDay * StageDays[index] : 0)
                        )
                        .Sum()
            );
    }

    /// <summary>By stage, the days that the average infection spends in it.</summary>
    public double[] StageDays { get; }

    /// <summary>The share of infections that end in each way. The rest are replaced first.</summary>
    public Dictionary<Ending, double> Endings { get; }

    /// <summary>By stage, the same days counted at an infectiousness of 1.</summary>
    public double[] InfectiousDays => [.. StageDays.Zip(levels, (days, level) => days * level)];

    public double HighestLevel => levels.Max();

    /// <summary>Whether some contacts come so late that cases cannot fall exponentially.</summary>
    public bool HasLongTail =>
        stages
            .Index()
            .Any(stage =>
                stage.Item.Duration.Shape
                    is UnitMeanDistribution.UnitLognormal
                        or UnitMeanDistribution.UnitWeibull { Shape: < 1 }
                && LeadsToContacts(stage.Index)
            );

    /// <summary>
    /// The infectious days, each weighed by e^(−rate × the time since infection). They may be infinite.
    /// </summary>
    public double DiscountedDays(double ratePerDay) => Sum(index => ratePerDay + LossOf(index), index => levels[index]);

    /// <summary>That a case makes any contact of a kind that comes at this rate for an infectiousness of 1.</summary>
    public double ChanceOfAny(double ratePerDay) =>
        Sum(index => (ratePerDay * levels[index]) + LossOf(index), index => ratePerDay * levels[index]);

    /// <summary>Thin slices of a distribution, each with its own mean, so that the whole keeps its mean.</summary>
    public static List<(double Share, double Mean)> SlicesOf(UnitMeanDistribution distribution)
    {
        var slices = new List<(double Share, double Mean)>();
        double shareAbove = 1,
            meanAbove = 1;
        for (double edge = 1e-3; shareAbove > 1e-13; edge *= 1.015)
        {
            double share = distribution.Survival(edge),
                mean = distribution.MeanAbove(edge);
            if (shareAbove - share > 1e-13)
            {
                slices.Add((shareAbove - share, (meanAbove - mean) / (shareAbove - share)));
                (shareAbove, meanAbove) = (share, mean);
            }
        }

        return slices;
    }

    /// <summary>The mean of a period that a rate can end early. A negative rate can outrun the tail.</summary>
    private static double MeanDaysCompeting(Period period, double ratePerDay)
    {
        double x = ratePerDay * period.MeanDays;
        if (x > -1e-9)
        {
            return period.MeanDaysCompetingWith(ratePerDay);
        }

        double laplace = period.Shape switch
        {
            UnitMeanDistribution.UnitGamma { Shape: var shape } => x > -shape
                ? Pow(1 + (x / shape), -shape)
                : double.PositiveInfinity,
            UnitMeanDistribution.Constant => Exp(-x),
            _ => SlicesOf(period.Shape).Sum(slice => slice.Share * Exp(-x * slice.Mean)),
        };
        return (1 - laplace) / ratePerDay;
    }

    private double LossOf(int stage) => stages[stage].DeathRatePerDay + turnoverPerDay;

    private bool LeadsToContacts(int stage) =>
        stages[stage].Compartment != Series.Recovered || stages.Skip(stage).Any(later => later.IsInfectious);

    /// <summary>What a case gathers, at a rate in each stage, until its course ends or another rate stops it.</summary>
    private double Sum(Func<int, double> stopPerDay, Func<int, double> gainPerDay)
    {
        double[] days = [.. stages.Select((stage, index) => MeanDaysCompeting(stage.Duration, stopPerDay(index)))],
            rest = new double[stages.Count];
        static double Times(double one, double other) => one > 0 && other > 0 ? one * other : 0;
        double sum = 0;
        for (int age = 0; age < ages.Length; age++)
        {
            for (int index = stages.Count - 1; index >= 0; index--)
            {
                double later = 0;
                foreach (var way in stages[index].Next)
                {
                    later += way.To < 0 ? 0 : Times(stages[index].ShareOf(way, age), rest[way.To]);
                }

                rest[index] =
                    Times(gainPerDay(index), days[index]) + Times(1 - (stopPerDay(index) * days[index]), later);
            }

            sum += Times(ages[age], rest[0]);
        }

        return sum;
    }
}
