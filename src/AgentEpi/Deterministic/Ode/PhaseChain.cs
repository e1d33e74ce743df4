using System.Runtime.CompilerServices;

namespace AgentEpi.Deterministic.Ode;

/// <summary>One period, as a row of exponential stages in the state vector. With no stages it takes no time.</summary>
internal readonly struct PhaseChain(int first, int stages, double ratePerDay)
{
    /// <summary>Puts people in the first stage, and returns those who pass at once because there is none.</summary>
    public double Start(double people, Span<double> state)
    {
        if (stages > 0)
        {
            state[first] = people;
        }

        return stages > 0 ? 0 : people;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Total(ReadOnlySpan<double> state)
    {
        double total = 0;
        for (int stage = first; stage < first + stages; stage++)
        {
            total += state[stage];
        }

        return total;
    }

    /// <summary>Sets the stages' slopes for an inflow, and returns the flow out of the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pass(double inflow, ReadOnlySpan<double> state, Span<double> slopes, double lossPerDay = 0)
    {
        for (int stage = first; stage < first + stages; stage++)
        {
            double outflow = ratePerDay * state[stage];
            slopes[stage] = inflow - outflow - (lossPerDay * state[stage]);
            inflow = outflow;
        }

        return inflow;
    }
}
