namespace AgentEpi.Scenarios;

/// <summary>The series as columns of a table: their names, and which of them a scenario has.</summary>
internal static class SeriesColumns
{
    private static readonly string[] Names =
    [
        "S",
        "E",
        "I",
        "R",
        "new_infections",
        "V",
        "D",
        "new_deaths",
        "hospital",
        "icu",
        "fatal",
        "new_symptomatic",
        "reported",
        "new_reported",
        "new_variant",
    ];

    public static string ColumnName(this Series series) => Names[(int)series];

    /// <summary>The series with this column name, in any letter case.</summary>
    public static Series? Parse(string name)
    {
        int index = Array.FindIndex(Names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? null : (Series)index;
    }

    public static Series[] Of(Scenario scenario)
    {
        var severity = scenario.Severity;
        var columns = new List<Series>();
        for (var series = Series.Susceptible; (int)series < Names.Length; series++)
        {
            bool isPresent = series switch
            {
                Series.Vaccinated => scenario.Interventions.Any(intervention => intervention is Vaccination),
                Series.Dead or Series.NewDeaths => scenario.Disease.DeathRatePerDay > 0 || AnyAbove0(severity.Death),
                Series.Hospital => severity.HospitalShare is not null || AnyAbove0(severity.Hospital),
                Series.Icu => severity.IcuShare is not null || AnyAbove0(severity.Icu),
                Series.Fatal => severity.FatalShare is not null,
                Series.NewSymptomatic => AnyAbove0(severity.Asymptomatic),
                Series.Reported or Series.NewReported => scenario.Reporting is not null,
                Series.NewVariant => scenario.Variant is not null,
                _ => true,
            };
            if (isPresent)
            {
                columns.Add(series);
            }
        }

        return [.. columns];
    }

    private static bool AnyAbove0(double[] shares) => Array.Exists(shares, share => share > 0);
}
