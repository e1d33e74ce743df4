using AgentEpi.Fitting.Problems;
using AgentEpi.Observations;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting.Forecasts;

/// <summary>
/// What is forecast: each observed series in its own periods, up to the end of the one that is asked for.
/// </summary>
internal sealed class ForecastHorizon
{
    private readonly Dictionary<Series, ReportingPeriod[]> periods = [];
    private readonly int lastDay;

    /// <param name="fitted">The data that the fit saw.</param>
    /// <param name="heldOut">For each of those, the values after them, whose periods come first.</param>
    /// <param name="daysAsked">The least number of days to look ahead.</param>
    /// <param name="startDate">The date of day 0, by which months follow the calendar.</param>
    public ForecastHorizon(FitTarget[] fitted, FitTarget[] heldOut, int daysAsked, DateOnly? startDate)
    {
        lastDay = fitted.Max(target => target.Days[^1]);
        int end = heldOut.SelectMany(target => target.Days).Append(lastDay + daysAsked).Max();
        foreach (
            var (past, later) in fitted.Zip(heldOut).Where(pair => pair.First.Periods is not null && end > lastDay)
        )
        {
            List<ReportingPeriod> all = [.. past.Periods!, .. later.Periods!];
            int usual = ReportingPeriod.UsualLength(all);
            while (all[^1].Last < end)
            {
                all.Add(all[^1].Next(usual, startDate?.DayNumber));
            }

            periods[past.Series] = [.. all.Skip(past.Days.Length).Where(period => period.Last > lastDay)];
        }

        Days = periods.Values.Select(own => own[^1].Last).Append(end).Max() - lastDay;
    }

    /// <summary>How far the model must run past the data; 0 without a forecast.</summary>
    public int Days { get; }

    public ReportingPeriod[] PeriodsOf(Series series) =>
        periods.GetValueOrDefault(series)
        ?? [.. Enumerable.Range(lastDay + 1, Days).Select(day => new ReportingPeriod(day, day))];
}
