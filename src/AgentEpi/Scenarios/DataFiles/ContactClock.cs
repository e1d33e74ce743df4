using AgentEpi.Tables;
using AgentEpi.Tables.Values;
using static System.FormattableString;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>What a scenario says about the times in a log of contacts, and the reading of them.</summary>
/// <param name="Time">The column in which each row starts.</param>
internal sealed record ContactClock(string Time)
{
    private const double Day = TimestampColumn.SecondsPerDay;

    /// <summary>Ten years. A log that starts later than this has a clock of its own, such as Unix time.</summary>
    private const double LatestFirstDay = 3_650;

    /// <summary>How long every row lasts, where no column says.</summary>
    public double? Duration { get; init; }

    public string? DurationColumn { get; init; }

    public string? EndColumn { get; init; }

    /// <summary>The unit of numbers that are times or durations; null is days.</summary>
    public double? SecondsPerUnit { get; init; }

    /// <summary>The number on the log's clock that is day 0.</summary>
    public double? StartNumber { get; init; }

    /// <summary>The timestamp that is day 0, as <see cref="TimestampColumn"/> counts.</summary>
    public double? StartTimestamp { get; init; }

    public bool StartsWithFirstRow { get; init; }

    /// <summary>The day number of the scenario's start date.</summary>
    public int? StartDay { get; init; }

    public double? RepeatDays { get; init; }

    public IEnumerable<string> ColumnNames() => new[] { Time, DurationColumn, EndColumn }.OfType<string>();

    /// <summary>The times of the rows that are not over before day 0, and which of the rows given those are.</summary>
    public (ContactTimes Times, int[] Kept) Read(Table table, int[] rows)
    {
        var (starts, ends) = Days(table, rows);
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(row => starts[row] >= 0 || ends[row] > 0)];
        if (Array.FindIndex(starts, start => start < 0) is >= 0 and int early)
        {
            string cause = Invariant($"this contact starts {-starts[early]:G4} days before day 0.");
            if (kept.Length == 0 || (StartNumber ?? StartTimestamp ?? StartDay) is null)
            {
                throw table.Refusal(rows[early], $"{cause} Give the time that is day 0 as the layer's start.");
            }

            table.Warn(rows[early], $"{cause} What lies before day 0 is left out.");
        }

        // A sum of two times may pass the end of the period by a rounding error.
        if (Array.FindIndex(ends, end => end > RepeatDays * (1 + 1e-12)) is >= 0 and int late)
        {
            throw table.Refusal(
                rows[late],
                Invariant($"this contact lasts until day {ends[late]:G6}, but the log repeats after {RepeatDays} days.")
                    + " Check the layer's repeat, time_unit and start, or split the contact in two."
            );
        }

        double last = RepeatDays ?? double.MaxValue;
        var times = new ContactTimes(
            Array.ConvertAll(kept, row => Math.Clamp(starts[row], 0, last)),
            Array.ConvertAll(kept, row => Math.Min(ends[row], last)),
            RepeatDays
        );
        if (times.StartDays.Min() is > LatestFirstDay and double first)
        {
            throw table.Refusal(
                Invariant($"the first contact is on day {first:N0}. Check the layer's time_unit, and give the time ")
                    + "that is day 0 as its start, or write start = \"first\"."
            );
        }

        return times.StartDays.SequenceEqual(times.EndDays)
            ? throw table.Refusal("no contact lasts any time, so none can transmit.")
            : (times, kept);
    }

    private static double[] Numbers(CellSelection cells, string what)
    {
        double[] values = NumberColumn.Read(cells, Quantity.Measure);
        return Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and int blank
            ? throw cells.Refusal(blank, $"{what} is missing.")
            : values;
    }

    private (double[] Starts, double[] Ends) Days(Table table, int[] rows)
    {
        CellSelection Cells(string name) => table.Column(table.ColumnNamed(name), rows);
        bool areStamps = table.IsMostly(table.ColumnNamed(Time), cell =>
            !NumberText.IsNumber(cell) && DateText.IsDate(cell)
        );
        if (areStamps && EndColumn is null && SecondsPerUnit is null)
        {
            throw table.Refusal("the times are dates, so the duration needs a time_unit, such as \"seconds\".");
        }

        double unit = SecondsPerUnit ?? Day;
        double? zone = null;
        double[] Seconds(string name, string what)
        {
            if (!areStamps)
            {
                return Array.ConvertAll(Numbers(Cells(name), what), time => time * unit);
            }

            // The clock of the earliest row holds throughout, so a change to summer time moves no contact.
            var (seconds, zones) = TimestampColumn.Read(Cells(name));
            zone ??= seconds.Zip(zones).Min().Second;
            return [.. seconds.Zip(zones, (time, own) => time + (zone.Value - own))];
        }

        double[] starts = Seconds(Time, "the time");
        double origin = Origin(table, areStamps, starts.Min());
        double[] lengths =
            EndColumn is not null ? [.. Seconds(EndColumn, "the end").Zip(starts, (end, start) => end - start)]
            : DurationColumn is not null ? [.. Numbers(Cells(DurationColumn), "the duration").Select(d => d * unit)]
            : Array.ConvertAll(starts, _ => Duration!.Value * unit);
        if (Array.FindIndex(lengths, length => length < 0) is >= 0 and int backwards)
        {
            string cell = NameMatching.Quote(Cells((EndColumn ?? DurationColumn)!).Text(backwards));
            throw table.Refusal(
                rows[backwards],
                $"this contact ends before it starts: its {(EndColumn is null ? "duration" : "end")} is {cell}."
            );
        }

        return (
            Array.ConvertAll(starts, start => (start - origin) / Day),
            [.. starts.Zip(lengths, (start, length) => (start - origin + length) / Day)]
        );
    }

    /// <summary>Day 0 in seconds on the log's clock.</summary>
    private double Origin(Table table, bool areStamps, double earliest) =>
        (areStamps, StartNumber, StartTimestamp) switch
        {
            _ when StartsWithFirstRow => earliest,
            (true, not null, _) => throw table.Refusal(
                "the times are dates, so the layer's start must be one too, as in \"2020-03-18 08:00\"."
            ),
            (true, _, _) => StartTimestamp ?? ((StartDay ?? Math.Floor(earliest / Day)) * Day),
            (false, _, double stamp) => stamp - (DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber * Day),
            _ => (StartNumber ?? 0) * (SecondsPerUnit ?? Day),
        };
}
