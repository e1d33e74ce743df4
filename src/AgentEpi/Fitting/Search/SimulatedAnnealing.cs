using AgentEpi.Fitting.Problems;

namespace AgentEpi.Fitting.Search;

/// <summary>
/// Simulated annealing on the logarithm of the loss, so that one cooling schedule suits losses of any size.
/// </summary>
/// <remarks>MathNet has only local searches, and this one must draw from the fit's own seeded streams.</remarks>
internal static class SimulatedAnnealing
{
    private const int Steps = 15_000;
    private const double FirstTemperature = 1,
        LastTemperature = 1e-4;

    public static Candidate Minimise(Objective objective, double[] start)
    {
        var draws = objective.Workers.DrawsFor(FitRandomPurpose.Annealing);
        var current = objective.Try(start);
        var best = current;
        double[] reach = [.. start.Select(_ => 0.3)];
        for (int step = 0; step < Steps; step++)
        {
            double temperature = FirstTemperature * Math.Pow(LastTemperature / FirstTemperature, step / (Steps - 1.0));
            int key = step % start.Length;
            double[] point = [.. current.Point];

            // Cauchy steps are now and then long enough to leave a valley, even when it is cold.
            point[key] = Reflect(point[key] + (reach[key] * Math.Tan(Math.PI * (draws.NextDouble() - 0.5))));
            var trial = objective.Try(point);
            bool isTaken =
                trial.Loss <= current.Loss || draws.NextDouble() < Math.Pow(current.Loss / trial.Loss, 1 / temperature);
            reach[key] = Math.Clamp(reach[key] * (isTaken ? 1.06 : 0.96), 1e-9, 0.5);
            current = isTaken ? trial : current;
            best = current.Loss < best.Loss ? current : best;
        }

        return best;
    }

    private static double Reflect(double position) => Math.Abs(Math.IEEERemainder(position, 2));
}
