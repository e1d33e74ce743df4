using AgentEpi.Fitting.Problems;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Forecasts;

/// <summary>Where an outbreak stands as the data end.</summary>
/// <param name="Drift">The factor on contacts in each recent block of days.</param>
/// <param name="LogLevels">For each target, the logarithm of its counts over the model's.</param>
internal sealed record CurrentState((int Day, double Factor)[] Drift, double[] LogLevels);

/// <summary>
/// A curve fitted to months of data is seldom right about the last weeks, and a forecast starts from those. So contacts
/// and the share of each series that is counted are taken to have drifted, as random walks. A path of both is drawn,
/// and then moved as little as it takes to agree with the recent counts: an ensemble smoother.
/// </summary>
internal sealed class Nowcast
{
    /// <summary>
    /// Testing and reporting change faster than contacts. docs/forecasts.md says how this was chosen.
    /// </summary>
    public const double LevelDriftPerContactDrift = 2;

    private const int MostBlocks = 5,
        BlocksForScatter = 8;

    // The first block's step stands for all the drift before it.
    private const double FirstStepInBlocks = 4;

    private readonly ParameterSpace model;
    private readonly FitTarget[] targets;
    private readonly int lastDay,
        blockDays,
        blocks;
    private readonly double[] stepVariances,
        firstLevelVariances,
        blockScatter;
    private readonly double levelVariance;
    private readonly Row[] rows;

    /// <param name="model">The model, ending with the data.</param>
    /// <param name="targets">The data.</param>
    /// <param name="fitted">The curves of the best fit.</param>
    /// <param name="driftPerWeek">The standard deviation of a week's change in the logarithm of contacts.</param>
    public Nowcast(ParameterSpace model, FitTarget[] targets, Curves fitted, double driftPerWeek)
    {
        (this.model, this.targets, lastDay) = (model, targets, model.Scenario.Days);

        // Whole weeks cancel the weekly rhythm of reports. A short outbreak has no weeks to spare.
        blockDays = lastDay >= 21 ? 7 : Math.Max(1, lastDay / 5);
        blockDays = Math.Min(lastDay, Math.Max(blockDays, targets.Max(target => target.UsualDays)));
        blocks = Math.Min(MostBlocks, lastDay / blockDays);
        double variance = driftPerWeek * driftPerWeek * blockDays / 7;
        stepVariances =
        [
            .. Enumerable.Range(0, blocks).Select(block => block == 0 ? FirstStepInBlocks * variance : variance),
        ];
        levelVariance = LevelDriftPerContactDrift * LevelDriftPerContactDrift * variance;
        rows = RowsOf(blocks);
        double[] errors = Errors(rows, fitted);
        firstLevelVariances =
        [
            .. targets.Select(
                (_, series) =>
                    errors
                        .Where((_, row) => rows[row].Series == series)
                        .DefaultIfEmpty()
                        .Average(error => error * error)
            ),
        ];
        blockScatter = [.. targets.Select((_, series) => BlockScatter(series, fitted))];
        CountScatter =
        [
            .. targets.Select(
                (target, series) =>
                    target.UsualDays > blockDays / 2.0 && target.UsualDays > 1
                        ? blockScatter[series]
                        : ScatterWithinBlocks(series, fitted)
            ),
        ];
    }

    /// <summary>For each target, the relative variance of one count beyond Poisson's.</summary>
    public double[] CountScatter { get; }

    /// <summary>The days by which the middle of the last block lies before the end of the data.</summary>
    public double DaysBehind => blockDays / 2.0;

    public CurrentState Draw(Scenario scenario, FitRandom draws)
    {
        double[] drawnSteps = [.. stepVariances.Select(variance => Math.Sqrt(variance) * draws.NextNormal())];
        double[][] levels = [.. firstLevelVariances.Select(first => Walk(first, draws))];
        double[] noise =
        [
            .. rows.Select(row => levels[row.Series][row.Block] + (Math.Sqrt(Scatter(row)) * draws.NextNormal())),
        ];
        double[] ErrorsWith(double[] steps) =>
            Errors(rows, model.Solve(ContactAdjustments.Scaled(scenario, DriftOf(steps))));

        const double Nudge = 0.01;
        double[] steps = drawnSteps,
            errors = ErrorsWith(steps),
            pull = [];
        double[][] effects =
        [
            .. steps.Select(
                (_, block) =>
                    errors
                        .Zip(
                            ErrorsWith([.. steps.Select((step, other) => other == block ? step + Nudge : step)]),
                            (before, after) => (before - after) / Nudge
                        )
                        .ToArray()
            ),
        ];
        var covariance = Covariance(effects);
        for (int round = 0; round < 2; round++)
        {
            pull = covariance.Solve([
                .. errors.Select(
                    (error, row) =>
                        error
                        - noise[row]
                        + effects.Select((effect, block) => effect[row] * (steps[block] - drawnSteps[block])).Sum()
                ),
            ]);
            steps =
            [
                .. drawnSteps.Select(
                    (step, block) =>
                        step
                        + (stepVariances[block] * effects[block].Zip(pull, (effect, force) => effect * force).Sum())
                ),
            ];
            errors = round == 0 ? ErrorsWith(steps) : errors;
        }

        return new(
            DriftOf(steps),
            [
                .. levels.Select(
                    (walk, series) =>
                        walk[^1]
                        + rows.Select(
                                (row, index) =>
                                    row.Series == series ? LevelCovariance(series, row.Block) * pull[index] : 0
                            )
                            .Sum()
                ),
            ]
        );
    }

    private static double[] Errors(Row[] rows, Curves curves) =>
        [.. rows.Select(row => Math.Log((row.Count + 0.5) / (row.CountIn(curves) + 0.5)))];

    private int StartOf(int block, int among) => lastDay - ((among - block) * blockDays);

    private (int, double)[] DriftOf(double[] steps)
    {
        double sum = 0;
        return [.. steps.Select((step, block) => (StartOf(block, blocks), Math.Exp(sum += step)))];
    }

    private double[] Walk(double firstVariance, FitRandom draws)
    {
        double level = Math.Sqrt(firstVariance) * draws.NextNormal();
        return [.. stepVariances.Select(_ => level += Math.Sqrt(levelVariance) * draws.NextNormal())];
    }

    private double LevelCovariance(int series, int earlierBlock) =>
        firstLevelVariances[series] + ((earlierBlock + 1) * levelVariance);

    private double Scatter(Row row) => (1 / (row.Count + 1)) + blockScatter[row.Series];

    private Cholesky Covariance(double[][] effects)
    {
        double[][] byRow = [.. rows.Select((_, row) => effects.Select(effect => effect[row]).ToArray())];
        double[,] matrix = new double[rows.Length, rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int other = 0; other <= row; other++)
            {
                matrix[row, other] =
                    Cholesky.Product(byRow[row], byRow[other], stepVariances)
                    + (
                        rows[row].Series == rows[other].Series
                            ? LevelCovariance(rows[row].Series, rows[other].Block)
                            : 0
                    )
                    + (row == other ? Scatter(rows[row]) : 0);
            }
        }

        return new(matrix);
    }

    private Row[] RowsOf(int count) =>
        [
            .. targets
                .SelectMany(
                    (target, series) =>
                        Enumerable
                            .Range(0, count)
                            .Select(block =>
                            {
                                int from = target.Days.Count(day => day <= StartOf(block, count)),
                                    to = target.Days.Count(day => day <= StartOf(block + 1, count));
                                return new Row(target, series, block, from..to, target.Counts()[from..to].Sum());
                            })
                )
                .Where(row => row.Points.End.Value > row.Points.Start.Value),
        ];

    /// <summary>
    /// The variance of a block's error beyond Poisson's, from its second differences, which drift hardly enters.
    /// </summary>
    private double BlockScatter(int series, Curves fitted)
    {
        Row[] own = [.. RowsOf(Math.Min(BlocksForScatter, lastDay / blockDays)).Where(row => row.Series == series)];
        double[] errors = Errors(own, fitted);
        return Math.Max(
            0,
            own.Skip(2)
                .Select(
                    (_, first) =>
                        (Math.Pow(errors[first] - (2 * errors[first + 1]) + errors[first + 2], 2) / 6)
                        - (1 / (own[first + 1].Count + 1))
                )
                .DefaultIfEmpty()
                .Average()
        );
    }

    private double ScatterWithinBlocks(int series, Curves fitted)
    {
        double[] counts = targets[series].Counts(),
            means = targets[series].CountsIn(fitted);
        double excess = 0,
            squares = 0;
        foreach (var row in rows.Where(row => row.Series == series))
        {
            double level = blockDays < 7 ? 1 : (row.Count + 0.5) / (row.CountIn(fitted) + 0.5);
            foreach (var (count, mean) in counts[row.Points].Zip(means[row.Points].Select(mean => mean * level)))
            {
                excess += (Math.Pow(count - mean, 2) - mean) / (mean + 1);
                squares += mean * mean / (mean + 1);
            }
        }

        return Math.Clamp(excess / (squares + 1e-9), 0, 4);
    }

    /// <summary>One target's counts in one block of days.</summary>
    private sealed record Row(FitTarget Target, int Series, int Block, Range Points, double Count)
    {
        public double CountIn(Curves curves)
        {
            var (days, first, end) = (Target.Days, Points.Start.Value, Points.End.Value);
            double sum =
                Target.IsRunningTotal && first > 0 ? -FitTarget.ValueIn(curves, Target.Series, days[first - 1]) : 0;
            for (int index = Target.IsRunningTotal ? end - 1 : first; index < end; index++)
            {
                sum += Target.ValueAt(index, curves);
            }

            return Math.Max(0, sum);
        }
    }
}
