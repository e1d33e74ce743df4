using AgentEpi.Observations;
using MathNet.Numerics.RootFinding;

namespace AgentEpi.Estimates;

/// <summary>
/// The cases and the infection pressure of each day, counted from the series' first. Where counts cover longer
/// periods, the days are reconstructed by expectation-maximisation (Nash, Cori and Nouvellet): a period's cases are
/// spread as the renewal equation expects for its R, and its R is the likeliest for that spread. A period depends on
/// earlier ones alone, so each is solved in turn for the point where those two steps agree.
/// </summary>
internal sealed class RenewalDays
{
    // Beyond this many serial intervals, one R for a whole period overcorrects the last, and the errors swing wider.
    private const double LongestInSerialIntervals = 4;
    private const double MostReproduction = 50;
    private const double LeastPressure = 0.1;

    private readonly double[] weights,
        imported;

    /// <param name="incidence">The counts.</param>
    /// <param name="weights">The serial interval's probability of each number of days.</param>
    /// <param name="reportedShares">For each day, the share of its cases that has been reported.</param>
    public RenewalDays(Incidence incidence, double[] weights, double[] reportedShares)
    {
        var counts = incidence.Local;
        (this.weights, ReportedShares) = (weights, reportedShares);
        Periods = [.. counts.AllPeriods.Select(period => period.Shifted(-counts.PeriodAt(0).First))];
        double[] Spread(double[] values) =>
            counts.Periods is null
                ? [.. values.Zip(reportedShares, (count, share) => count / share)]
                : SmoothDays.Of(counts with { Values = values }, reportedShares);
        Local = Spread(counts.Values);
        imported = incidence.Imported is { } imports ? Spread(imports) : new double[Local.Length];
        (Pressure, GuessedPressure, IsKnown) = (
            new double[Local.Length],
            new double[Local.Length],
            new bool[Local.Length]
        );
        AddCasesBeforeTheFirst();

        double longest = LongestInSerialIntervals * weights.Select((weight, days) => weight * days).Sum();
        int next = 0;
        foreach (var (period, count) in Periods.Zip(counts.Values))
        {
            for (; next < period.First; next++)
            {
                Infect(next, GuessedPressure);
                Infect(next, Pressure);
            }

            bool isKnown =
                period.Length == 1 || (period.First > 0 && (count == 0 || Reconstruct(period, count, longest)));
            for (; next <= period.Last; next++)
            {
                IsKnown[next] = isKnown;
                Infect(next, Pressure);
            }
        }
    }

    public ReportingPeriod[] Periods { get; }

    /// <summary>The cases infected here, reported yet or not.</summary>
    public double[] Local { get; }

    public double[] ReportedShares { get; }

    /// <summary>The cases that a day would have if Rt were 1.</summary>
    public double[] Pressure { get; }

    /// <summary>The part of <see cref="Pressure"/> that comes from days which no count covers.</summary>
    public double[] GuessedPressure { get; }

    /// <summary>
    /// Whether a day's cases say anything of Rt: not in a gap, or in a period that starts an outbreak.
    /// </summary>
    public bool[] IsKnown { get; }

    private void Infect(int day, double[] pressure) => Infect(day, Local[day] + imported[day], pressure);

    private void Infect(int day, double cases, double[] pressure)
    {
        for (int lag = Math.Max(1, -day); lag < weights.Length && day + lag < pressure.Length; lag++)
        {
            pressure[day + lag] += cases * weights[lag];
        }
    }

    // A series of periods seldom starts with its outbreak, and without earlier cases the first Rt would be too high.
    private void AddCasesBeforeTheFirst()
    {
        if (Periods[0].Length == 1 || Local[0] == 0)
        {
            return;
        }

        double dayBefore = Math.Min(1, Local[0] / Local[1]);
        for (int day = -1; day > -weights.Length; day--)
        {
            double cases = Local[0] * Math.Pow(dayBefore, -day);
            Infect(day, cases, Pressure);
            Infect(day, cases, GuessedPressure);
        }
    }

    /// <summary>False if no earlier case accounts for the period's, which then keep their smooth spread.</summary>
    private bool Reconstruct(ReportingPeriod period, double count, double longest)
    {
        if (period.Days.Sum(day => Pressure[day] + imported[day]) < LeastPressure)
        {
            return false;
        }

        if (period.Length > longest)
        {
            return true;
        }

        double[] expected = new double[period.Length];
        double Excess(double reproduction)
        {
            double reported = 0;
            for (int day = 0; day < expected.Length; day++)
            {
                double pressure = Pressure[period.First + day];
                for (int lag = 1; lag <= day && lag < weights.Length; lag++)
                {
                    pressure += (expected[day - lag] + imported[period.First + day - lag]) * weights[lag];
                }

                expected[day] = reproduction * pressure;
                reported += expected[day] * ReportedShares[period.First + day];
            }

            return (reported - count) / (reported + count);
        }

        if (
            !(Excess(MostReproduction) > 0)
            || !Brent.TryFindRoot(Excess, 0, MostReproduction, 1e-10, 200, out double root)
        )
        {
            return false;
        }

        Excess(root);
        expected.CopyTo(Local, period.First);
        return true;
    }
}
