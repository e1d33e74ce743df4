using AgentEpi.Observations;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>A table of real counts for a scenario: values of single instants, or a series of periods.</summary>
/// <param name="Points">The values where each belongs to an instant, which need not be a whole day.</param>
/// <param name="Series">Otherwise the series, on the scenario's clock.</param>
internal sealed record ObservedFile((double Day, double Value)[]? Points, CaseSeries? Series)
{
    /// <param name="source">The file.</param>
    /// <param name="column">The column of values, where there is more than one.</param>
    /// <param name="query">The scenario's keys. What is not new counts is read as totals are: on a day.</param>
    /// <param name="startDate">The date of day 0.</param>
    public static ObservedFile Read(TableSource source, string? column, SeriesQuery query, DateOnly? startDate)
    {
        var table = source.Open(mayBeOneColumn: true);
        var titled = table.WithHeaderIfAny();
        bool namesPeriods =
            PeriodHeader.Find(table) is not null
            || (
                TimeColumn.Dated(titled) is []
                && PeriodColumn
                    .All(titled)
                    .Any(period => TimeColumn.Counted(titled) is not { } days || days == period.Column)
            );
        if (!namesPeriods && query is { Period: null, Mark: null, MissingIsZero: false })
        {
            var points = DailyValuesFile.Of(titled, column, startDate, source.Warn);
            if (query.IsCumulative == true || !points.All(point => double.IsInteger(point.Day)) || AreDaily(points))
            {
                return new(points, null);
            }
        }

        // Without a start_date, a table that has both dates and days is read by its days.
        query =
            startDate is null && !namesPeriods && TimeColumn.Counted(titled) is { } counted
                ? query with
                {
                    DateColumn = titled.NameOf(counted),
                }
                : query;
        var series = CaseTable.Of(table, query, source.Warn).Reported(column);
        int origin = !series.HasDates
            ? 0
            : startDate?.DayNumber ?? throw table.Refusal("the table has dates, so the scenario needs a start_date.");
        return series.Values.Min() < 0
            ? throw series.Refusal("a value is negative.")
            : new(
                null,
                series with
                {
                    HasDates = false,
                    Days = [.. series.Days.Select(day => day - origin)],
                    Periods = series.Periods?.Select(period => period.Shifted(-origin)).ToArray(),
                }
            );
    }

    private static bool AreDaily((double Day, double Value)[] points)
    {
        var byDay = points.ToDictionary(point => (int)point.Day, point => point.Value);
        return PeriodSpacing
            .Of([.. points.Select(point => (int)point.Day)], day => byDay.GetValueOrDefault(day, double.NaN))
            .All(gap => gap.Kind == PeriodKind.Day);
    }
}
