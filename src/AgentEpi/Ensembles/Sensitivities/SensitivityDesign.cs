using AgentEpi.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Scenarios.Uncertainty;

namespace AgentEpi.Ensembles.Sensitivities;

/// <summary>
/// The points at which a scenario is run, in blocks of one for each draw. Correlations take one block, whose points
/// are an ensemble's replicates. Sobol's method takes two, and for each key the first with that key from the second.
/// </summary>
internal sealed class SensitivityDesign
{
    private const int UsualDraws = 1_000,
        FewestOwnDraws = 100,
        MostPoints = 5_000_000;

    private readonly Scenario scenario;
    private readonly UncertainKeys uncertain;
    private readonly HaltonSequence? sequence;

    /// <exception cref="BadInputException">The scenario does not suit the method, or refuses a point.</exception>
    public SensitivityDesign(Scenario scenario, SensitivityOptions options)
    {
        this.scenario = scenario;
        uncertain = scenario.Uncertain
            ?? throw new BadInputException(
                $"{scenario.Name}: no key is uncertain. Add an [[uncertain]] table with a key, low and high."
            );
        sequence = options.Method == SensitivityMethod.Sobol ? new(scenario.Seed, 2 * Keys.Count) : null;
        if (sequence is not null && Keys.FirstOrDefault(key => key.Prior is null) is { } column)
        {
            throw new BadInputException(
                column.Place,
                "Sobol indices need keys that vary independently, which the rows of a table need not. "
                    + "Give each key a prior, or use the method prcc."
            );
        }

        // A row that is run again says nothing new of the keys, and would make the intervals too narrow.
        int wanted = options.Draws ?? (scenario.Replicates < FewestOwnDraws ? UsualDraws : scenario.Replicates);
        Draws = Math.Min(wanted, uncertain.Period);
        var (fewest, most) = (Keys.Count + 10, MostPoints / Blocks);
        if (Draws < fewest || Draws > most)
        {
            throw new BadInputException(
                FormattableString.Invariant(
                    $"This analysis takes from {fewest:N0} to {most:N0} draws, one for each replicate, not {Draws:N0}."
                )
            );
        }

        for (int point = 0; point < Points; point++)
        {
            At(point);
        }
    }

    public IReadOnlyList<UncertainKey> Keys => uncertain.Keys;

    public int Draws { get; }

    public int Blocks => sequence is null ? 1 : Keys.Count + 2;

    public int Points => Draws * Blocks;

    /// <summary>Each key's values in a design of one block.</summary>
    public double[][] Inputs =>
        [.. Keys.Select(key => Enumerable.Range(0, Draws).Select(draw => key.In(draw, scenario.Seed).Value).ToArray())];

    public Scenario At(int point)
    {
        var (block, draw) = Math.DivRem(point, Draws);
        NumberNode ValueOf(UncertainKey key, int index) =>
            key.At(sequence[draw, (2 * index) + (block == 1 || block == index + 2 ? 1 : 0)]);
        return sequence is null
            ? scenario.ForReplicate(draw)
            : uncertain.With([.. Keys.Select(ValueOf)], scenario, draw);
    }

    /// <summary>
    /// The replicate whose luck a run takes. Blocks that differ in one key share it, so that chance mostly cancels in
    /// their difference. The second block has its own.
    /// </summary>
    public int LuckOf(int point, int repeat) => (point % Draws) + (Draws * (repeat + (point / Draws == 1 ? 2 : 0)));
}
