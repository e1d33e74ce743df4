using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>A number that sums up one outbreak: a column of outcomes.csv.</summary>
internal sealed class Outcome
{
    public static readonly Outcome FinalSize = new("final_size", "Final size", _ => true, (_, _) => double.NaN);
    public static readonly Outcome PeakInfectious = Peak("peak_infectious", "Peak infectious", Series.Infectious);
    public static readonly Outcome PeakDay = new(
        "peak_day",
        "Peak day",
        _ => true,
        (_, curves) => DayOfPeak(curves[Series.Infectious])
    );

    /// <summary>Counts a person once for each infection. Only a scenario with reinfection has it.</summary>
    public static readonly Outcome Infections = new(
        "infections",
        "Infections",
        scenario => scenario.Disease.Immunity is not null || scenario.Variant is not null,
        AllInfections
    );

    public static readonly Outcome Deaths = new("deaths", "Deaths", With(Series.Dead), (_, curves) =>
        curves[Series.Dead][^1]
    );
    public static readonly Outcome PeakHospital = Peak("peak_hospital", "Peak hospital beds", Series.Hospital);
    public static readonly Outcome PeakIcu = Peak("peak_icu", "Peak ICU beds", Series.Icu);

    public static readonly Outcome DaysOverHospitalBeds = DaysOver(
        "days_over_hospital_beds",
        "Days over hospital capacity",
        Series.Hospital,
        severity => severity.HospitalBeds
    );

    public static readonly Outcome DaysOverIcuBeds = DaysOver(
        "days_over_icu_beds",
        "Days over ICU capacity",
        Series.Icu,
        severity => severity.IcuBeds
    );

    public static readonly Outcome[] All =
    [
        FinalSize,
        PeakInfectious,
        PeakDay,
        Infections,
        Deaths,
        PeakHospital,
        PeakIcu,
        DaysOverHospitalBeds,
        DaysOverIcuBeds,
    ];

    private readonly Func<Scenario, bool> appliesTo;
    private readonly Func<Scenario, Curves, double> measure;

    private Outcome(
        string columnName,
        string label,
        Func<Scenario, bool> appliesTo,
        Func<Scenario, Curves, double> measure
    ) => (ColumnName, Label, this.appliesTo, this.measure) = (columnName, label, appliesTo, measure);

    public string ColumnName { get; }

    public string Label { get; }

    public bool IsInDays => this == PeakDay || this == DaysOverHospitalBeds || this == DaysOverIcuBeds;

    /// <summary>Those that mean something in the scenario.</summary>
    public static Outcome[] In(Scenario scenario) => Array.FindAll(All, outcome => outcome.appliesTo(scenario));

    public long Of(Scenario scenario, Replicate replicate) =>
        this == FinalSize ? replicate.FinalSize
        : this == Infections ? replicate.Infections
        : (long)measure(scenario, replicate.Curves);

    /// <summary>
    /// The same of a deterministic curve. A peak is that of the daily values, as it is for the agents.
    /// </summary>
    public double Of(Scenario scenario, Curves curves, double finalSize) =>
        this == FinalSize ? finalSize : measure(scenario, curves);

    /// <summary>Everyone ill at the start and every infection since.</summary>
    public static double AllInfections(Scenario scenario, Curves curves)
    {
        double total = scenario.Initial.Cases;
        foreach (double today in curves[Series.NewInfections])
        {
            total += today;
        }

        return total;
    }

    private static Func<Scenario, bool> With(Series series) =>
        scenario => Array.IndexOf(SeriesColumns.Of(scenario), series) >= 0;

    private static Outcome Peak(string columnName, string label, Series series) =>
        new(columnName, label, With(series), (_, curves) => curves[series][DayOfPeak(curves[series])]);

    private static Outcome DaysOver(string columnName, string label, Series series, Func<Severity, double?> bedsOf)
    {
        bool HasBeds(Scenario scenario) => bedsOf(scenario.Severity) is not null && With(series)(scenario);
        return new(columnName, label, HasBeds, (scenario, curves) =>
        {
            double beds = bedsOf(scenario.Severity)!.Value,
                days = 0;
            foreach (double inUse in curves[series])
            {
                days += inUse > beds ? 1 : 0;
            }

            return days;
        });
    }

    /// <summary>The first, where several days tie.</summary>
    private static int DayOfPeak(ReadOnlySpan<double> values)
    {
        int peak = 0;
        for (int day = 1; day < values.Length; day++)
        {
            peak = values[day] > values[peak] ? day : peak;
        }

        return peak;
    }
}
