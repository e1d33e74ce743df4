using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic;

/// <summary>Turns a census for each day, given in order from day 0, into a scenario's curves.</summary>
internal sealed class CurveBuilder(Series[] columns, Scenario scenario)
{
    private Census yesterday;
    private int day;

    public Curves Curves { get; } = new(columns, scenario.Days);

    public static double BedsInUse(Series kind, in Census census, Severity severity) =>
        kind == Series.Hospital
            ? severity.HospitalShare * census.Infectious ?? census.Hospital
            : severity.IcuShare * census.Infectious ?? census.Icu;

    public void Write(in Census today)
    {
        if (day == 0)
        {
            // Whoever is infected on day 0 is an initial case.
            (yesterday.Infections, yesterday.VariantInfections) = (today.Infections, today.VariantInfections);
        }

        foreach (var series in columns)
        {
            double value = series switch
            {
                Series.Susceptible => today.Susceptible,
                Series.Exposed => today.Exposed,
                Series.Infectious => today.Infectious,
                Series.Recovered => today.Recovered,
                Series.NewInfections => today.Infections - yesterday.Infections,
                Series.Vaccinated => today.Vaccinated,
                Series.Dead => today.Dead,
                Series.NewDeaths => today.Dead - yesterday.Dead,
                Series.Hospital or Series.Icu => BedsInUse(series, today, scenario.Severity),
                Series.Fatal => scenario.Severity.FatalShare.GetValueOrDefault() * today.Infectious,
                Series.NewSymptomatic => today.SymptomaticCases - yesterday.SymptomaticCases,
                Series.Reported => today.Reported,
                Series.NewReported => today.Reported - yesterday.Reported,
                _ => today.VariantInfections - yesterday.VariantInfections,
            };

            // Rounding can leave an empty state a hair below zero.
            Curves.Edit(series)[day] = value <= 0 ? 0 : value;
        }

        yesterday = today;
        day++;
    }
}
