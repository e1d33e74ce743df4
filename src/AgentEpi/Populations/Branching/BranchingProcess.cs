using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using MathNet.Numerics.RootFinding;

namespace AgentEpi.Populations.Branching;

/// <summary>
/// The start of an outbreak, where ties form no loops but those within a group. A case's type is its age and the class
/// of tie by which it was infected. It passes the infection along all its other ties: to strangers, to each neighbour
/// at most once, and to each of its other groups, where it starts an outbreak. Pellis, Ball and Trapman (2012) count
/// generations so for households and workplaces.
/// </summary>
internal sealed class BranchingProcess
{
    private readonly TieCensus census;
    private readonly InfectiousCourse course;
    private readonly double[] rates;
    private readonly int ages,
        ties;

    // These and all vectors of cases are by type, which is tie × ages + age.
    private readonly (List<GroupCase> Cases, int Outbreaks)[] drawn;

    /// <param name="census">The ties.</param>
    /// <param name="course">The disease.</param>
    /// <param name="ratesPerWeight">As in <see cref="ContactRates"/>.</param>
    /// <param name="casesPerLayer">About how many cases to draw in each layer of groups.</param>
    public BranchingProcess(TieCensus census, InfectiousCourse course, double[] ratesPerWeight, int casesPerLayer)
    {
        (this.census, this.course, rates) = (census, course, ratesPerWeight);
        (ages, ties) = (census.PeopleByAge.Length, census.Ties.Count);
        drawn = new (List<GroupCase>, int)[ties * ages];
        foreach (var layer in census.Ties.Index().Where(t => t.Item.Kind == TieKind.Group).GroupBy(t => t.Item.Layer))
        {
            var outbreaks = new GroupOutbreaks(course, layer.Key, rates[layer.Key]);
            double members = layer.Sum(tie => tie.Item.Counts.Sum()),
                contacts = rates[layer.Key] * course.Days(layer.Key, 0).Average() * course.Susceptibility.Average();
            foreach (var (place, tie) in layer)
            {
                foreach (var (age, groups) in tie.Groups.Index().Where(groups => groups.Item.Count > 0))
                {
                    double cases = 1 / Math.Max(1 - contacts, 1.0 / groups[0].Length);
                    int count = 1 + (int)(casesPerLayer * tie.Counts[age] / members / cases),
                        type = (place * ages) + age;
                    drawn[type] = (outbreaks.Draw(groups, count, stream: type), count);
                }
            }
        }
    }

    /// <summary>
    /// The factor by which each generation exceeds the last. Outbreaks can take off where it is above 1.
    /// </summary>
    public double ThresholdNumber()
    {
        double[][] direct = DirectYields(0);
        double Excess(double logFactor)
        {
            double[] shrunk = Table(byte.MaxValue + 1, generation =>
                PortableMath.Exp(Math.Min(200, -logFactor * generation))
            );
            return PortableMath.Log(Dominant(Yields(direct, shrunk[1], each => shrunk[each.Generation])).Factor);
        }

        // The factor from one group outbreak to the next lies on the same side of 1, and further from it.
        double bound = Excess(0);
        return double.IsFinite(bound)
            ? PortableMath.Exp(Root(Excess, Math.Min(0, bound) - 0.01, Math.Max(0, bound) + 0.01))
            : 0;
    }

    /// <summary>Above 1 where the cases grow faster than the given rate, and 1 at their own.</summary>
    public double FactorOver(double growthPerDay) => Dominant(YieldsAt(growthPerDay)).Factor;

    /// <summary>
    /// The mean offspring of those who are infected on one day of steady growth. Where outbreaks die out, it is that of
    /// all who are infected in the chains that follow a case picked at random.
    /// </summary>
    public double RealisedR0()
    {
        double[][] direct = DirectYields(0),
            whole = Yields(direct, 1, _ => 1);
        if (Dominant(whole).Factor is <= 1 and double factor)
        {
            return OffspringInChains(direct, whole, factor);
        }

        double fastest = 0.25;
        while (FactorOver(fastest) > 1)
        {
            fastest *= 4;
        }

        double growth = Root(rate => PortableMath.Log(Math.Max(1e-100, FactorOver(rate))), 0, fastest);
        double[] discounts = Discounts(growth),
            cases = Dominant(YieldsAt(growth)).Cases;
        return Infect(OtherTies(cases), Yields(direct, 1, each => discounts[each.InfectorTime])).Sum() / cases.Sum();
    }

    private static double[] Table(int length, Func<int, double> entry) =>
        [.. Enumerable.Range(0, length).Select(entry)];

    private static double[] Discounts(double growthPerDay) =>
        Table(TimeBin.Count, bin => PortableMath.Exp(-growthPerDay * TimeBin.Days(bin)));

    private static double Root(Func<double, double> falling, double low, double high) =>
        Brent.TryFindRoot(falling, low, high, 1e-8, 100, out double root)
            ? root
            : Roots.Between(low, high, falling, 30);

    private double OffspringInChains(double[][] direct, double[][] whole, double factor)
    {
        double[] firstTies = [.. census.Ties.SelectMany(tie => tie.Counts)],
            cases = Infect(firstTies, whole);
        double ofFirstCase = Infect(firstTies, Yields(direct, 1, each => each.InfectorTime == 0 ? 1 : 0)).Sum(),
            all = 0;
        for (int turn = 0; turn < 100; turn++, cases = Infect(OtherTies(cases), whole))
        {
            all += cases.Sum();
        }

        return all > 0 ? Math.Max(0, 1 - (ofFirstCase / (all + (cases.Sum() / (1 - factor))))) : 0;
    }

    private double[][] YieldsAt(double growthPerDay)
    {
        double[] discounts = drawn.Any(type => type.Outbreaks > 0) ? Discounts(growthPerDay) : [];
        return Yields(DirectYields(growthPerDay), 1, each => discounts[each.Time]);
    }

    /// <summary>By type and then age, the cases that one tie gives, outside groups.</summary>
    private double[][] DirectYields(double growthPerDay) =>
        [
            .. census.Ties.SelectMany(tie =>
            {
                double rate = rates[tie.Layer];
                double[] days = course.Days(tie.Layer, growthPerDay),
                    proportional = CommunityMixing.Normalised(tie.Counts);
                var bySusceptibility = course
                    .Susceptibility.Distinct()
                    .ToDictionary(
                        share => share,
                        share =>
                            tie.Kind == TieKind.Pair && tie.TotalWeight > 0
                                ? course.ChanceOfInfecting(tie.Layer, rate * tie.MeanWeight * share, growthPerDay)
                                : Table(ages, age => tie.Kind == TieKind.Mixing ? rate * share * days[age] : 0)
                    );
                return days.Select(
                    (_, age) =>
                        Table(ages, other =>
                            (tie.AgeChoice?[age] ?? proportional)[other]
                            * bySusceptibility[course.Susceptibility[other]][age]
                        )
                );
            }),
        ];

    /// <summary>
    /// The same with the groups added, each of their cases counted as <paramref name="weightOf"/> says.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] Yields(double[][] direct, double directWeight, Func<GroupCase, double> weightOf)
    {
        double[][] yields = [.. direct.Select(row => Array.ConvertAll(row, cases => cases * directWeight))];
        for (int type = 0; type < yields.Length; type++)
        {
            var (cases, outbreaks) = drawn[type];
            for (int index = 0; outbreaks > 0 && index < cases.Count; index++)
            {
                yields[type][cases[index].Age] += weightOf(cases[index]) / outbreaks;
            }
        }

        return yields;
    }

    /// <summary>The ties that cases have besides the one that infected them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] OtherTies(double[] cases)
    {
        double[] open = new double[cases.Length];
        for (int type = 0; type < cases.Length; type++)
        {
            var (place, age) = Math.DivRem(type, ages);
            var tie = census.Ties[place];
            for (int other = 0; other < tie.Products[age].Length && tie.Counts[age] > 0; other++)
            {
                open[(other * ages) + age] += cases[type] * Math.Max(0, tie.Products[age][other]) / tie.Counts[age];
            }
        }

        return open;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Infect(double[] openTies, double[][] yields)
    {
        double[] cases = new double[openTies.Length];
        for (int type = 0; type < cases.Length; type++)
        {
            for (int age = 0, first = type - (type % ages); age < ages; age++)
            {
                cases[first + age] += openTies[type] * yields[type][age];
            }
        }

        return cases;
    }

    private (double Factor, double[] Cases) Dominant(double[][] yields) =>
        PowerIteration.Of(ties * ages, cases => Infect(OtherTies(cases), yields));
}
