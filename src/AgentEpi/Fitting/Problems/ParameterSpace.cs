using AgentEpi.Deterministic;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Fitting.Problems;

/// <summary>A scenario with some keys left free. A point holds a position from 0 to 1 for each of them.</summary>
/// <param name="Scenario">The scenario, ending on the last day that is needed.</param>
/// <param name="Keys">The free keys.</param>
/// <param name="IsDaily">Whether curves come from the daily model in place of the twin.</param>
internal sealed record ParameterSpace(Scenario Scenario, KeyRange[] Keys, bool IsDaily = false)
{
    public int Size => Keys.Length;

    /// <summary>The scenario's own values, with the middle of the range for a key that it does not give.</summary>
    public double[] Start() =>
        [
            .. Keys.Select(key =>
                DocumentEdits.Get(Scenario.Document, key.Key) is NumberNode number ? key.PositionOf(number.Value) : 0.5
            ),
        ];

    public ParameterSpace Until(int day) => this with { Scenario = Scenario.With("days", Math.Max(1, day)) };

    /// <exception cref="BadInputException">The scenario does not allow these values together.</exception>
    public Scenario At(double[] point)
    {
        var changes = new (string, Node)[Size];
        for (int index = 0; index < Size; index++)
        {
            changes[index] = (
                Keys[index].Key,
                new NumberNode(KeyRange.Flag, Keys[index].ValueAt(point[index])) { IsEstimate = true }
            );
        }

        return Scenario.With(changes);
    }

    public Curves Solve(Scenario scenario) =>
        IsDaily
            ? DailyModels.Solve(scenario, scenario.DailyModel ?? new(RemovesAfterDelay: false, History: []))
            : DeterministicTwin.Solve(scenario).Curves;

    /// <summary>
    /// Null where the values cannot go together, as when one phase would start before another has ended.
    /// </summary>
    public Curves? TrySolve(double[] point)
    {
        try
        {
            return Solve(At(point));
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>Why the scenario refuses a point, or null where it takes it.</summary>
    public BadInputException? Objection(double[] point)
    {
        try
        {
            At(point);
            return null;
        }
        catch (BadInputException objection)
        {
            return objection;
        }
    }
}
