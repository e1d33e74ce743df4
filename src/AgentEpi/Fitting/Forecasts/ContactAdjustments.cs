using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Forecasts;

internal static class ContactAdjustments
{
    // Keeps a wild path of a long forecast within what the engine and the twin can step.
    private const double MostFactor = 6;

    /// <summary>The scenario with a further factor on all contacts, from each of the days until the next.</summary>
    public static Scenario Scaled(Scenario scenario, IEnumerable<(int Day, double Factor)> steps)
    {
        FactorCurve.Piece[] pieces =
        [
            .. steps.Select(step => new FactorCurve.Piece(step.Day, Math.Min(MostFactor, step.Factor), 0)),
        ];
        var change = new ContactChange(new(pieces, double.PositiveInfinity), new())
        {
            Name = "drift",
            Day = pieces[0].Day,
        };
        return scenario with { Interventions = [.. scenario.Interventions, change] };
    }
}
