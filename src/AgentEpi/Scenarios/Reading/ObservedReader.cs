using AgentEpi.Observations;
using AgentEpi.Scenarios.DataFiles;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads one <c>[[observed]]</c> table.</summary>
internal static class ObservedReader
{
    public static IEnumerable<ObservedSeries> Read(Section observed, Scenario scenario)
    {
        var columns = SeriesColumns.Of(scenario);
        observed.Require("series", "Name the column that the counts measure, such as \"I\".");
        int? column = observed.Choice("series", [.. columns.Select(series => series.ColumnName())]);
        string label = observed.Text("label")?.Value ?? "Observed";
        observed.AllowOneOf("file", "values");
        observed.AllowOneOf("period", "period_days");
        observed.AllowOneOf("file", "period_days");

        // Only what is new each day adds up over a period. Any other series has the value of the period's last day.
        bool addsUp = column is int index && columns[index].IsDaily();
        var query = new SeriesQuery
        {
            IsInScenario = true,
            IsCumulative = !addsUp,
            Period = (PeriodKind?)observed.Choice("period", SeriesQuery.PeriodNames),
        };
        if (
            !addsUp
            && column is int level
            && columns[level] is not (Series.Reported or Series.Dead)
            && observed.Has("missing")
        )
        {
            observed.Problem("missing", $"says that nothing was new, so it is for new counts and running totals.");
        }

        string? valueColumn = observed.Text("column")?.Value;
        double firstDay = observed.Day("first_day") ?? 0;
        var read = observed.Has("file") ? FromFile(observed, valueColumn, query) : Listed(observed, firstDay, query);
        return (column, read) switch
        {
            (int found, { Points: { } points }) => [new(columns[found], label, points)],
            (int found, { Series: { } series }) => [ObservedSeries.Of(columns[found], label, series)],
            _ => [],
        };
    }

    private static ObservedFile? FromFile(Section observed, string? column, SeriesQuery query)
    {
        query = query with
        {
            Mark = (PeriodMark?)observed.Choice("dated", "start", "end"),
            Weeks = (WeekSystem?)observed.Choice("weeks", "iso", "cdc"),
            Year = observed.Whole("year", new(1500, 2199)),
            MissingIsZero = observed.Choice("missing", "zero") is not null,
        };
        var start = observed.Findings.StartDate;
        return observed.DataFile(
            "file",
            source => ObservedFile.Read(source, column, query, start),
            options: [],
            $"{column} {start?.DayNumber} {query}"
        );
    }

    private static ObservedFile? Listed(Section observed, double firstDay, SeriesQuery query)
    {
        observed.Require("values", "Give a list with one number a day or period, or a file.");
        double[]? lengths = observed.Numbers("period_days", new(1, Limits.Days));
        if (observed.Numbers("values", NumberBounds.Amount) is not { } values)
        {
            return null;
        }

        if (values is [] || (lengths is null && query.Period is null or PeriodKind.Day))
        {
            return new([.. values.Select((value, index) => (firstDay + index, value))], null);
        }

        if (
            query.Period == PeriodKind.Uneven
            || (lengths is not null && (lengths.Length != values.Length || !lengths.All(double.IsInteger)))
        )
        {
            observed.Problem(
                lengths is null ? "period" : "period_days",
                $"needs a whole number of days for each value, in \"period_days\"."
            );
            return null;
        }

        var start = observed.Findings.StartDate?.AddDays(Math.Min((int)firstDay, Limits.Days));
        int DaysUpTo(int periods) =>
            lengths is not null ? (int)lengths.Take(periods).Sum()
            : query.Period == PeriodKind.Month && start is { } date
                ? date.AddMonths(Math.Min(periods, Limits.Days / 28)).DayNumber - date.DayNumber
            : (int)Math.Round(periods * ReportingPeriod.DaysIn(query.Period!.Value));
        ReportingPeriod[] periods =
        [
            .. values.Select(
                (_, index) => new ReportingPeriod(DaysUpTo(index), DaysUpTo(index + 1) - 1).Shifted((int)firstDay)
            ),
        ];
        var series = new CaseSeries(
            "values",
            observed.Place,
            HasDates: false,
            [.. periods.Select(period => period.Last)],
            values
        )
        {
            Periods = periods,
            IsRunningTotal = query.IsCumulative == true,
        };
        return new(null, series);
    }
}
