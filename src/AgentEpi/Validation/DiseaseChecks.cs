using AgentEpi.Deterministic;
using AgentEpi.Scenarios;

namespace AgentEpi.Validation;

/// <summary>The course of disease, at 1,000,000 agents.</summary>
internal static class DiseaseChecks
{
    public static Check[] All =>
        [
            TwinComparison.Of(
                "disease/exponential",
                "Exponential periods, SIR, against the twin",
                "disease.latent = 0"
            ),
            TwinComparison.Of(
                "disease/gamma",
                "Gamma periods against the twin",
                """
                disease.latent = { mean = 3, shape = 0.6 }
                disease.infectious = { mean = 5, shape = 4 }
                """
            ),
            TwinComparison.Of(
                "disease/lognormal",
                "Lognormal periods against the twin",
                """
                disease.latent = { mean = 3, distribution = 'lognormal', sd = 2 }
                disease.infectious = { mean = 5, distribution = 'lognormal', sd = 4 }
                """
            ),
            TwinComparison.Of(
                "disease/fixed",
                "Fixed periods against the twin",
                """
                disease.latent = { mean = 3, distribution = 'fixed' }
                disease.infectious = { mean = 5, distribution = 'fixed' }
                """
            ),
            TwinComparison.Of(
                "disease/superspreading",
                "Superspreaders leave the twin's curve as it is",
                "disease.dispersion = 0.3",
                16
            ),
            new(
                "disease/severity",
                "Symptoms, hospital, ICU, both kinds of death, and reports against the twin",
                Severity
            ),
            new("disease/endemic", "The endemic level under waning immunity against its closed form", Endemic),
            new("disease/variant", "A variant that escapes waning immunity and a vaccine, against the twin", Variant),
        ];

    /// <summary>
    /// The risks are far above any real disease's, so that every count is large enough to check to 1%.
    /// </summary>
    private static Measurement[] Severity(ValidationRuns agents)
    {
        var beside = new TwinComparison(
            agents,
            ValidationRuns.Outbreak(
                """
                disease.death_rate = 0.02
                reporting = { fraction = 0.4, delay = { mean = 6, shape = 2.5 } }
                [severity]
                asymptomatic = 0.2
                asymptomatic_infectiousness = 0.4
                hospital = 0.6
                icu = 0.35
                death = 0.7
                to_hospital = { mean = 3, distribution = 'fixed' }
                hospital_stay = { mean = 8, shape = 2 }
                to_icu = 2
                icu_stay = { mean = 12, distribution = 'lognormal', sd = 6 }
                to_death = 20
                """
            )
        );
        return
        [
            .. beside.Usual(),
            beside.Total(Series.NewSymptomatic),
            beside.Peak(Series.Hospital),
            beside.MeanDay(Series.Hospital),
            beside.Peak(Series.Icu),
            beside.MeanDay(Series.Icu),
            beside.Last(Series.Dead),
            beside.MeanDay(Series.NewDeaths),
            beside.Last(Series.Reported),
            beside.MeanDay(Series.NewReported),
        ];
    }

    private static IEnumerable<Measurement> Endemic(ValidationRuns agents)
    {
        const int SettledDay = 200;
        var scenario = ValidationRuns.Outbreak("days = 400\npopulation.size = 200_000\ndisease.immunity = 22");

        // Rt is 1, so 1 / R0 are susceptible. The rest are shared out by the days that each state lasts.
        double susceptible = 200_000 / 2.5,
            infectious = (200_000 - susceptible) * 5 / (3 + 5 + 22);
        var twin = DeterministicTwin.Solve(scenario).Curves;
        var ensemble = agents.Run(scenario, 8, replicate => replicate.Curves);
        foreach (var (series, level) in new[] { (Series.Susceptible, susceptible), (Series.Infectious, infectious) })
        {
            yield return new($"{series.ColumnName()}, twin", level, twin[series][^1], 2e-4 * level);
            var means = IndependentDraws.Of(
                ensemble.Select(curves => curves[series][SettledDay..].ToArray().Average())
            );
            yield return Measurement.InTheLimit($"{series.ColumnName()}, agents", level, means);
        }
    }

    private static Measurement[] Variant(ValidationRuns agents)
    {
        var beside = new TwinComparison(
            agents,
            ValidationRuns.Outbreak(
                """
                days = 110
                initial.recovered = 100_000
                disease.immunity = { mean = 90, shape = 2.5 }
                variant = { day = 40, cases = 20_000, transmissibility = 1.4, immune_escape = 0.4 }
                intervention = [{ type = 'vaccination', day = 20, doses_per_day = 8_000, efficacy = 0.8 }]
                """
            )
        );
        return
        [
            .. beside.Usual(),
            beside.Total(Series.NewVariant),
            beside.MeanDay(Series.NewVariant),
            beside.Last(Series.Vaccinated),
        ];
    }
}
