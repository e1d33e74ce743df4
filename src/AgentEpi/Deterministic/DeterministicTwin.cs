using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>The mean-field curve of a scenario: what the agents tend to as their number grows.</summary>
public static class DeterministicTwin
{
    /// <summary>Solves the scenario up to its last day.</summary>
    public static TwinSolution Solve(Scenario scenario) => Solve(scenario, population: null);

    /// <summary>Takes the agents where they are built already, since a layer with a rate needs them for R0.</summary>
    internal static TwinSolution Solve(Scenario scenario, Population? population)
    {
        const int StepsPerDay = 64;
        var disease = scenario.Disease;
        double r0 = disease.R0 ?? Transmission.Of(scenario, new(scenario.People), population).R0;
        double size = scenario.People.Size, e = scenario.Initial.Exposed, i = scenario.Initial.Infectious;
        double s = size - e - i - scenario.Initial.Recovered, peak = i, peakDay = 0, before = s;
        var curves = new Curves(SeriesColumns.Of(scenario), scenario.Days);
        double[] factors = new double[scenario.Days + 1], rt = new double[scenario.Days + 1];
        for (int step = 0; step <= scenario.Days * StepsPerDay; step++)
        {
            double time = (double)step / StepsPerDay;
            double factor = scenario.Interventions.OfType<ContactChange>().Aggregate(1.0, (f, c) => f * c.Factor.At(time));
            if (step % StepsPerDay == 0)
            {
                int day = step / StepsPerDay;
                curves.Edit(Series.Susceptible)[day] = s;
                curves.Edit(Series.Exposed)[day] = e;
                curves.Edit(Series.Infectious)[day] = i;
                curves.Edit(Series.Recovered)[day] = size - s - e - i;
                curves.Edit(Series.NewInfections)[day] = before - s;
                (before, factors[day], rt[day]) = (s, factor, r0 * factor * s / size);
            }

            double infected = Math.Min(s, r0 / disease.MeanInfectiousDays * factor * s * i / size / StepsPerDay);
            double onsets = disease.Latent.IsNone ? e + infected : e / disease.Latent.MeanDays / StepsPerDay;
            (s, e, i) = (s - infected, e + infected - onsets, i + onsets - (i / disease.MeanInfectiousDays / StepsPerDay));
            (peak, peakDay) = i > peak ? (i, time) : (peak, peakDay);
        }

        return new()
        {
            Curves = curves,
            PeakInfectious = peak,
            PeakDay = peakDay,
            FinalSize = size - before - scenario.Initial.Recovered,
            R0 = r0,
            IsHomogeneousStandIn = !Transmission.IsByGroups(scenario),
            ContactFactor = factors,
            Rt = rt,
        };
    }
}
