using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Rates;

internal static class SusceptibleDays
{
    /// <summary>A case's infectious days, and the same with each counted by the share who were susceptible.</summary>
    public static (double Days, double Susceptible) While(in CaseRecord record, Curves curves, Scenario scenario)
    {
        var susceptible = curves[Series.Susceptible];
        double end = Math.Min(record.EndDay, scenario.Days),
            days = 0,
            peopleDays = 0;
        for (double from = record.InfectiousDay; from < end; from = Math.Floor(from) + 1)
        {
            int day = (int)from;
            double to = Math.Min(day + 1, end),
                middle = ((from + to) / 2) - day;
            days += to - from;

            // Not double.Lerp, which fuses its operations on some machines only.
            peopleDays += (to - from) * (susceptible[day] + (middle * (susceptible[day + 1] - susceptible[day])));
        }

        return (days, peopleDays / scenario.PopulationSize);
    }
}
