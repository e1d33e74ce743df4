using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>How likely one scenario of a comparison is to have the least of an outcome. Ties are shared.</summary>
public sealed class Ranking
{
    private Ranking(Scenario scenario, Outcome outcome, double best, double bestOnAverage) =>
        (Scenario, Outcome, ProbabilityBest, ProbabilityBestOnAverage) = (scenario, outcome, best, bestOnAverage);

    /// <summary>The baseline or another.</summary>
    public Scenario Scenario { get; }

    /// <summary>What is to be least.</summary>
    public Outcome Outcome { get; }

    /// <summary>The share of replicates in which it has the least: the doubt of the parameters, and chance.</summary>
    public double ProbabilityBest { get; }

    /// <summary>
    /// The share of draws at whose values its mean is the least: the doubt of the parameters alone. Not a number
    /// without uncertain keys, or with too few replicates.
    /// </summary>
    public double ProbabilityBestOnAverage { get; }

    internal static List<Ranking> Of(List<Scenario> scenarios, List<PairedDifference> differences) =>
        [
            .. differences
                .GroupBy(difference => difference.Outcome)
                .Where(alike => alike.Count() == scenarios.Count - 1)
                .SelectMany(alike =>
                    scenarios.Zip(
                        SharesBest([.. alike.Select(difference => difference.EachAverted)])
                            .Zip(SharesBest([.. alike.Select(difference => difference.EachExpected)])),
                        (scenario, shares) => new Ranking(scenario, alike.Key, shares.First, shares.Second)
                    )
                ),
        ];

    /// <summary>Takes what each other scenario averts, by replicate. The baseline averts 0.</summary>
    private static double[] SharesBest(List<IReadOnlyList<double>> averted)
    {
        double[] wins = new double[averted.Count + 1];
        for (int row = 0; row < averted[0].Count; row++)
        {
            double[] each = [0, .. averted.Select(values => values[row])];
            double most = each.Max(),
                share = 1.0 / each.Count(value => value == most);
            for (int scenario = 0; scenario < wins.Length; scenario++)
            {
                wins[scenario] += each[scenario] == most ? share : 0;
            }
        }

        return Array.ConvertAll(wins, count => count / averted[0].Count);
    }
}
