using AgentEpi.Observations;
using AgentEpi.Tables;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace AgentEpi.Estimates;

/// <summary>
/// The negative binomial that fits the numbers of people whom cases infected, by maximum likelihood, with 95%
/// profile-likelihood intervals. The dispersion k is infinite where the counts vary no more than Poisson's.
/// </summary>
public sealed record OffspringFit
{
    // Half the 95% point of chi-squared with one degree of freedom.
    private const double LikelihoodDrop = 1.920729410347062;
    private const double SmallestDispersion = 1e-9;
    private const double LargestDispersion = 1e6;

    private OffspringFit(IReadOnlyList<long> casesByOffspring, Estimate mean, Estimate dispersion) =>
        (CasesByOffspring, Cases, Mean, Dispersion) = ([.. casesByOffspring], casesByOffspring.Sum(), mean, dispersion);

    /// <summary>At index n, how many cases infected n others.</summary>
    public IReadOnlyList<long> CasesByOffspring { get; }

    /// <summary>The number of cases.</summary>
    public long Cases { get; }

    /// <summary>How many people a case infects on average.</summary>
    public Estimate Mean { get; }

    /// <summary>The k: the smaller it is, the more of the transmission comes from a few cases.</summary>
    public Estimate Dispersion { get; }

    /// <summary>What was assumed or left out in reading the file.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>Fits a file with one count for each case, a frequency table, or who infected whom.</summary>
    /// <exception cref="BadInputException">The file cannot be read as any of those.</exception>
    public static OffspringFit Load(string path, OffspringQuery? query = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        List<string> warnings = [];
        var fit = CallerWording.Around(() =>
            Load(path, query ?? new(), source => (source with { Warn = warnings.Add }).Open())
        );
        return fit with { Warnings = warnings.ConvertAll(CallerWording.Of) };
    }

    /// <summary>Fits counts in memory.</summary>
    /// <exception cref="BadInputException">There is no case, or a negative number of them.</exception>
    /// <param name="casesByOffspringCount">At index n, how many cases infected n others. At least one case.</param>
    public static OffspringFit Of(IReadOnlyList<long> casesByOffspringCount)
    {
        if (casesByOffspringCount.Any(cases => cases < 0) || casesByOffspringCount.All(cases => cases == 0))
        {
            throw new BadInputException("The counts of cases must be 0 or more, and not all 0.");
        }

        var sample = new Sample(casesByOffspringCount);
        double mean = sample.Mean;
        if (mean == 0)
        {
            // Without any offspring k is free, and the bound on the mean is Poisson's.
            return new(
                casesByOffspringCount,
                new(0, 0, LikelihoodDrop / sample.Cases),
                new(double.PositiveInfinity, 0, double.PositiveInfinity)
            );
        }

        // The sample mean is the best mean for every k, which makes the profile of k a plain section.
        double best = sample.BestDispersion(mean);
        double threshold = sample.LogLikelihood(mean, best) - LikelihoodDrop;
        double AtDispersion(double k) => sample.LogLikelihood(mean, k) - threshold;
        double AtMean(double m) => sample.LogLikelihood(m, sample.BestDispersion(m)) - threshold;
        return new(
            casesByOffspringCount,
            new(
                mean,
                Crossing(AtMean, mean, mean * 1e-6) ?? 0,
                Crossing(AtMean, mean, mean * 1e6) ?? double.PositiveInfinity
            ),
            new(
                best < LargestDispersion ? best : double.PositiveInfinity,
                Crossing(AtDispersion, best, SmallestDispersion) ?? 0,
                Crossing(AtDispersion, best, LargestDispersion) ?? double.PositiveInfinity
            )
        );
    }

    /// <summary>The smallest share of the cases that caused a given share of all the infections.</summary>
    /// <exception cref="BadInputException">The share is not from 0 to 1.</exception>
    public double ShareOfCasesBehind(double shareOfInfections)
    {
        SettingRange.Require(shareOfInfections, 0, 1);
        return ShareOfCasesBehind(shareOfInfections, CasesByOffspring);
    }

    internal static OffspringFit Load(string path, OffspringQuery query, Func<TableSource, Table> open) =>
        Of(
            OffspringFile.Read(
                open(query.SourceAt(path)),
                query with
                {
                    LastDay = query.LastDay ?? OffspringFile.LastDayOfRun(path),
                }
            )
        );

    internal static double ShareOfCasesBehind(double shareOfInfections, IReadOnlyList<long> casesByOffspringCount)
    {
        double infections = casesByOffspringCount.Select((cases, offspring) => (double)cases * offspring).Sum();
        double left = shareOfInfections * infections;
        double spreaders = 0;
        for (int offspring = casesByOffspringCount.Count - 1; offspring > 0 && left > 0; offspring--)
        {
            double taken = Math.Min(casesByOffspringCount[offspring], left / offspring);
            spreaders += taken;
            left -= taken * offspring;
        }

        return spreaders / casesByOffspringCount.Sum();
    }

    /// <summary>The fitted probability that a case infects exactly so many others.</summary>
    public double Probability(int offspring) =>
        Mean.Value == 0 || offspring < 0
            ? offspring == 0
                ? 1
                : 0
            : Math.Exp(LogProbability(offspring, Mean.Value, Math.Min(Dispersion.Value, LargestDispersion)));

    private static double LogProbability(int n, double mean, double k) =>
        LogRising(k, n)
        - SpecialFunctions.FactorialLn(n)
        + (n * Math.Log(mean / (k + mean)))
        - (k * SpecialFunctions.Log1p(mean / k));

    // The difference of two log-gammas loses its digits at large k, so short products are taken in full.
    private static double LogRising(double k, int n) =>
        n <= 50
            ? Enumerable.Range(0, n).Sum(i => Math.Log(k + i))
            : SpecialFunctions.GammaLn(k + n) - SpecialFunctions.GammaLn(k);

    /// <summary>
    /// Where a function that is positive at one end turns negative, on a log scale; null if it never does.
    /// </summary>
    private static double? Crossing(Func<double, double> function, double inside, double outside)
    {
        if (function(outside) >= 0)
        {
            return null;
        }

        var (from, to) = (Math.Log(Math.Min(inside, outside)), Math.Log(Math.Max(inside, outside)));
        Brent.TryFindRoot(x => function(Math.Exp(x)), from, to, 1e-10, 200, out double root);
        return Math.Exp(root);
    }

    private sealed class Sample
    {
        private readonly (int Offspring, long Cases)[] counts;

        public Sample(IReadOnlyList<long> casesByOffspringCount)
        {
            counts = [.. casesByOffspringCount.Index().Where(count => count.Item > 0)];
            Cases = counts.Sum(count => count.Cases);
            Mean = counts.Sum(count => (double)count.Offspring * count.Cases) / Cases;
        }

        public long Cases { get; }

        public double Mean { get; }

        public double LogLikelihood(double mean, double k) =>
            counts.Sum(count => count.Cases * LogProbability(count.Offspring, mean, k));

        public double BestDispersion(double mean)
        {
            // Twice the slope of the likelihood in 1/k at the Poisson limit.
            double excess = counts.Sum(count => count.Cases * (Math.Pow(count.Offspring - mean, 2) - count.Offspring));
            double Slope(double k) =>
                k
                * counts.Sum(count =>
                    count.Cases
                    * (
                        SpecialFunctions.DiGamma(k + count.Offspring)
                        - SpecialFunctions.DiGamma(k)
                        - SpecialFunctions.Log1p(mean / k)
                        + ((mean - count.Offspring) / (k + mean))
                    )
                );
            const double LargestResolved = 1e4;
            return excess <= 0 ? LargestDispersion
                : Slope(SmallestDispersion) <= 0 ? SmallestDispersion
                : Crossing(Slope, SmallestDispersion, LargestResolved) ?? LargestDispersion;
        }
    }
}
