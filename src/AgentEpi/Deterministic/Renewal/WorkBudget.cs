using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// Bounds the solver's time and memory. It counts operations and not seconds, so that a scenario is solved or refused
/// alike on every machine.
/// </summary>
internal sealed class WorkBudget(Scenario scenario)
{
    private const double MostOperations = 6e10;
    private const double MostNumbers = 250e6;

    private double operations;
    private double numbers;

    public void Spend(double count)
    {
        operations += count;
        Foresee(0);
    }

    /// <summary>Refuses at once what is known to be too much later.</summary>
    public void Foresee(double count)
    {
        if (operations + count > MostOperations)
        {
            throw Refusal("take too long to solve");
        }
    }

    /// <summary>Books memory for so many numbers, or frees it if the count is negative.</summary>
    public void Hold(double count)
    {
        numbers += count;
        if (numbers > MostNumbers)
        {
            throw Refusal("need more than 2 GB");
        }
    }

    public double[] Numbers(long count)
    {
        Hold(count);
        return new double[count];
    }

    private BadInputException Refusal(string cause) =>
        new(
            new SourceLocation(scenario.Name),
            $"the deterministic twin would {cause}. Use fewer days, regions, age bands or activity classes, "
                + "slower rates, or gamma periods with a whole shape."
                + (
                    scenario.Interventions.OfType<Trigger>().Any()
                        ? " It steps to every switch of a trigger, so keep \"on\" and \"off\" well apart."
                        : ""
                )
        );
}
