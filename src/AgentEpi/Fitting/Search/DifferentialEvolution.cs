using AgentEpi.Fitting.Problems;

namespace AgentEpi.Fitting.Search;

/// <summary>
/// Differential evolution: each member moves towards one of the best, and by the gap between two others.
/// </summary>
/// <remarks>MathNet has only local searches, and this one must draw from the fit's own seeded streams.</remarks>
internal static class DifferentialEvolution
{
    private const int MostGenerations = 1_000;
    private const double Crossover = 0.9;

    /// <summary>It ends when the members' losses lie within this share of the best.</summary>
    private const double Agreement = 0.01;

    /// <summary>Every candidate that was tried, the best first.</summary>
    public static Candidate[] Explore(Objective objective, double[] start)
    {
        var draws = objective.Workers.DrawsFor(FitRandomPurpose.Evolution);
        double[][] points = [start, .. draws.SpreadPoints(Math.Max(30, 12 * objective.Size) - 1, objective.Size)];
        Candidate[] Try(double[][] trials) =>
            objective.Workers.Map(trials.Length, index => objective.Try(trials[index]));
        var members = Try(points);
        var tried = new List<Candidate>(members);
        for (int generation = 0; generation < MostGenerations; generation++)
        {
            members = [.. members.OrderBy(member => member.Loss)];
            if (members[^1].Loss <= (members[0].Loss * (1 + Agreement)) + 1e-12)
            {
                break;
            }

            var trials = Try([.. members.Select(member => Trial(member.Point, members, draws))]);
            tried.AddRange(trials);
            members = [.. members.Zip(trials, (member, trial) => trial.Loss <= member.Loss ? trial : member)];
        }

        return [.. tried.OrderBy(candidate => candidate.Loss)];
    }

    private static double[] Trial(double[] parent, Candidate[] ranked, FitRandom draws)
    {
        double[] leader = ranked[draws.Next(ranked.Length / 5)].Point;
        double[] first = ranked[draws.Next(ranked.Length)].Point,
            second = ranked[draws.Next(ranked.Length)].Point;
        double scale = 0.5 + (0.5 * draws.NextDouble());
        int certain = draws.Next(parent.Length);
        double[] trial = [.. parent];
        for (int key = 0; key < trial.Length; key++)
        {
            if (key == certain || draws.NextDouble() < Crossover)
            {
                double moved = parent[key] + (scale * (leader[key] - parent[key] + first[key] - second[key]));
                trial[key] =
                    moved < 0 ? parent[key] / 2
                    : moved > 1 ? (parent[key] + 1) / 2
                    : moved;
            }
        }

        return trial;
    }
}
