using AgentEpi.Engine;
using AgentEpi.Ensembles.Counting;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>
/// Sums up replicates as they pass. Each becomes one row: every series on every day, then its outcomes.
/// </summary>
internal sealed class SummaryBuilder
{
    /// <summary>32 MB for the quantiles of all days and series.</summary>
    private const int Words = 1 << 22;

    private readonly Scenario scenario;
    private readonly Series[] columns;
    private readonly Outcome[] outcomes;
    private readonly RunningMoments[] moments;
    private readonly ExactQuantiles quantiles;
    private readonly long[] row,
        sums;

    public SummaryBuilder(Scenario scenario, bool keepsDays = true)
    {
        this.scenario = scenario;
        columns = keepsDays ? SeriesColumns.Of(scenario) : [];
        outcomes = Outcome.In(scenario);
        moments = Array.ConvertAll(outcomes, _ => new RunningMoments());
        sums = new long[columns.Length * (scenario.Days + 1)];
        row = new long[sums.Length + outcomes.Length];

        // Counts seldom pass the population, so more bins than this would stay empty.
        long useful = Math.Max(1024, 2L * scenario.PopulationSize);
        quantiles = new(row.Length, (int)Math.Min(useful, Words / row.Length));
    }

    public int Replicates => moments[0].Count;

    public void Add(Replicate replicate)
    {
        quantiles.Add(RowOf(replicate));
        for (int cell = 0; cell < sums.Length; cell++)
        {
            sums[cell] += row[cell];
        }

        for (int outcome = 0; outcome < moments.Length; outcome++)
        {
            moments[outcome].Add(row[sums.Length + outcome]);
        }
    }

    /// <param name="replay">Hands over the same replicates again, should the quantiles need it.</param>
    public EnsembleSummary Build(Action<Action<Replicate>> replay)
    {
        double[][] found = quantiles.Find(take => replay(replicate => take(RowOf(replicate))));
        var distributions = new Dictionary<Outcome, Distribution>();
        for (int outcome = 0, cell = sums.Length; outcome < outcomes.Length; outcome++, cell++)
        {
            distributions[outcomes[outcome]] = new()
            {
                Mean = moments[outcome].Mean,
                StandardDeviation = Math.Sqrt(moments[outcome].Variance),
                Least = moments[outcome].Least,
                Q025 = found[0][cell],
                Q25 = found[1][cell],
                Median = found[2][cell],
                Q75 = found[3][cell],
                Q975 = found[4][cell],
                Most = moments[outcome].Most,
                Frequencies = quantiles[cell].Frequencies(),
            };
        }

        return new()
        {
            Replicates = Replicates,
            Mean = CurvesOf(cell => sums[cell] / (double)Replicates),
            Quantiles = Array.ConvertAll(found, level => CurvesOf(cell => level[cell])),
            Outcomes = distributions,
        };
    }

    private long[] RowOf(Replicate replicate)
    {
        int cell = 0;
        foreach (var series in columns)
        {
            foreach (double value in replicate.Curves[series])
            {
                row[cell++] = (long)value;
            }
        }

        foreach (var outcome in outcomes)
        {
            row[cell++] = outcome.Of(scenario, replicate);
        }

        return row;
    }

    private Curves CurvesOf(Func<int, double> valueOf)
    {
        var curves = new Curves(columns, scenario.Days);
        for (int cell = 0; cell < sums.Length; cell++)
        {
            curves.Set(cell / (scenario.Days + 1), cell % (scenario.Days + 1), valueOf(cell));
        }

        return curves;
    }
}
