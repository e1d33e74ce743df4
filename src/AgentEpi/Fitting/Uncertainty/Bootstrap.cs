using AgentEpi.Estimates;
using AgentEpi.Fitting.Problems;
using AgentEpi.Fitting.Search;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Uncertainty;

/// <summary>Makes up data as the fit says they could have come out, and fits each set with the same loss.</summary>
internal sealed class Bootstrap(Optimum optimum, FisherInformation information)
{
    private const int PilotOutbreaks = 30,
        MostAgentsUnasked = 200_000;

    private readonly Objective objective = optimum.Objective;
    private readonly FitTarget[] targets = optimum.Objective.Loss.Targets;

    /// <summary>
    /// Whether the errors look like chance in transmission, in a population small enough to simulate unasked. In a
    /// state such as I, chance leaves runs of errors. In new cases it leaves little more than Poisson's scatter.
    /// </summary>
    public bool CallsForOutbreaks =>
        objective.Model is { IsDaily: false, Scenario: { PopulationSize: <= MostAgentsUnasked } scenario }
        && scenario.Layers.All(layer => layer is CommunityLayer)
        && targets
            .Zip(information.Noises, (target, noise) => noise.HasRuns || (noise.IsNearPoisson && target.CountsEvents))
            .Contains(true);

    /// <summary>
    /// An outbreak can start very late but not very early, and in new cases alone a late start looks like a slower
    /// disease. Refits that stray far below the estimate then mean that the truth may lie as far above it, so the
    /// interval takes its longer arm on both sides.
    /// </summary>
    public static Estimate WithEvenArms(Estimate interval) =>
        Estimate.Around(interval.Value, Math.Max(interval.Value - interval.Low, interval.High - interval.Value));

    /// <summary>Takes the curve as true, and the counts as scattered about it.</summary>
    public double[][] OfCounts(int count) =>
        objective.Workers.Map(count, index => Refit(information.Means, [.. targets.Select(_ => 1.0)], index));

    /// <summary>
    /// Takes outbreaks of the agents as true, so that chance in transmission widens the intervals as well.
    /// </summary>
    /// <returns>Null where hardly any of them takes off.</returns>
    public double[][]? OfOutbreaks(int count)
    {
        double[][][] outbreaks =
        [
            .. Outbreaks(count)
                .Take(count)
                .Select(curves => targets.Select(target => target.CountsIn(curves)).ToArray()),
        ];
        if (outbreaks.Length < count)
        {
            return null;
        }

        // Chance leaves errors of its own about a fitted curve. Only the rest of the observed scatter is added to it.
        double[] none = new double[targets.Length];
        var pilots = objective.Workers.Map(Math.Min(count, PilotOutbreaks), index =>
            objective.Model.TrySolve(Refit(outbreaks[index], none, index))!
        );
        double[] shares =
        [
            .. targets.Select(
                (target, series) =>
                    Math.Max(
                        0,
                        1
                            - pilots
                                .Select(
                                    (fitted, index) =>
                                        information
                                            .Noises[series]
                                            .ShareExplainedBy(outbreaks[index][series], target.CountsIn(fitted))
                                )
                                .Average()
                    )
            ),
        ];
        return objective.Workers.Map(count, index => Refit(outbreaks[index], shares, index));
    }

    /// <summary>An outbreak that died out early would not have been fitted, so those are passed over.</summary>
    private List<Curves> Outbreaks(int count)
    {
        const int MostRounds = 30,
            Batch = 20;
        var scenario = objective.Model.At(optimum.Best.Point);
        double least = objective.Model.Solve(scenario)[Series.NewInfections].ToArray().Sum() / 10;
        var outbreaks = new List<Curves>();
        int perRound = (count + Batch - 1) / Batch * Batch;
        for (int round = 0; round < MostRounds && outbreaks.Count < count; round++)
        {
            outbreaks.AddRange(
                objective
                    .Workers.Simulate(
                        perRound,
                        job => new(scenario, (round * perRound) + job),
                        (outbreak, _) => outbreak
                    )
                    .Where(outbreak => outbreak.FinalSize - scenario.Initial.Cases >= least)
                    .Select(outbreak => outbreak.Curves)
            );
        }

        return outbreaks;
    }

    private double[] Refit(double[][] means, double[] noiseShares, int index)
    {
        var draws = objective.Workers.DrawsFor(FitRandomPurpose.Bootstrap, index);
        FitTarget[] madeUp =
        [
            .. targets.Select(
                (target, series) =>
                    target.WithCounts(information.Noises[series].Scatter(means[series], noiseShares[series], draws))
            ),
        ];
        var again = objective with { Loss = new(objective.Loss.Kind, madeUp, objective.Loss.Dispersions) };

        // Descents that all began at the best fit would stay there along a ridge, and claim that the data fix it.
        double[] best = optimum.Best.Point,
            move = information.Wander(draws);
        double tolerance = 0.05 / again.Loss.Observed.Length,
            toBeat = again.Try(best).Loss * (1 + (20 * tolerance));
        foreach (double reach in (double[])[1, 0.3])
        {
            double[] start = [.. best.Select((position, key) => Math.Clamp(position + (reach * move[key]), 0, 1))];
            if (LevenbergMarquardt.Descend(again, start, tolerance, 12) is var found && found.Loss <= toBeat)
            {
                return found.Point;
            }
        }

        return LevenbergMarquardt.Descend(again, best, tolerance, 12).Point;
    }
}
