using System.Globalization;
using System.Text;
using AgentEpi.Tables;

namespace AgentEpi.Observations;

public sealed partial class CaseTable
{
    /// <summary>The gaps, corrections and assumptions met so far. Reading a series may add to them.</summary>
    public IReadOnlyList<string> Warnings => [.. log.Said];

    /// <summary>Reads a file: CSV or other text, xlsx, Parquet or gzip. docs/data.md lists the layouts.</summary>
    /// <param name="path">The file.</param>
    /// <param name="query">What the file does not say about itself, and which rows to use.</param>
    /// <exception cref="BadInputException">The file cannot be read as a table of cases.</exception>
    public static CaseTable Load(string path, SeriesQuery? query = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ForCaller(query ?? new(), warn => new TableSource(path) { Sheet = query?.Sheet, Warn = warn }.Open());
    }

    /// <summary>A table of one column, from values on dates.</summary>
    /// <param name="name">The column's title, which is read as a file's would be.</param>
    /// <param name="values">The values. NaN is a blank.</param>
    /// <param name="query">What they are, such as running totals or counts of weeks.</param>
    /// <exception cref="BadInputException">They cannot be read as a series.</exception>
    public static CaseTable FromDates(
        string name,
        IEnumerable<(DateOnly Date, double Value)> values,
        SeriesQuery? query = null
    ) =>
        FromRows(
            "date",
            name,
            values.Select(row => (row.Date.ToString("O", CultureInfo.InvariantCulture), row.Value)),
            query
        );

    /// <summary>A table of one column, from values on numbered days.</summary>
    /// <inheritdoc cref="FromDates"/>
    public static CaseTable FromDays(
        string name,
        IEnumerable<(int Day, double Value)> values,
        SeriesQuery? query = null
    ) =>
        FromRows("day", name, values.Select(row => (row.Day.ToString(CultureInfo.InvariantCulture), row.Value)), query);

    /// <param name="table">The file.</param>
    /// <param name="query">What the user said about it.</param>
    /// <param name="warn">Takes each report of a gap, a correction or an assumption, now and as series are
    /// read.</param>
    internal static CaseTable Of(Table table, SeriesQuery query, Action<string> warn) =>
        Of(table, query, new WarningLog(warn, isForCaller: false));

    /// <summary>Adds a warning about one of its series.</summary>
    internal void Warn(string warning) => log.Add(warning);

    /// <summary>Does some work on its series, whose refusals are worded for whoever loaded it.</summary>
    internal T Worded<T>(Func<T> work) => log.IsForCaller ? CallerWording.Around(work) : work();

    /// <summary>The same table, where one column holds something else and is not to be taken for the series.</summary>
    internal CaseTable Without(string? column) =>
        column is null ? this : new(layout, query with { OtherColumn = column }, rows, log, (this, groupName));

    private static CaseTable Of(Table table, SeriesQuery query, WarningLog log)
    {
        var layout = CaseLayout.Find(table, query, log.Add);

        // In a list of cases, a day without a row is a day without a case.
        query = query with { MissingIsZero = query.MissingIsZero || query.CountRows };
        return new(layout, query, RowFilter.Where(layout.Table, layout.Rows, query.Where), log, group: null);
    }

    private static CaseTable ForCaller(SeriesQuery query, Func<Action<string>, Table> open)
    {
        var log = new WarningLog(_ => { }, isForCaller: true);
        return CallerWording.Around(() => Of(open(log.Add), query, log));
    }

    // Written out as a file, values in memory get every check that a file's do.
    private static CaseTable FromRows(
        string time,
        string name,
        IEnumerable<(string Time, double Value)> rows,
        SeriesQuery? query
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var text = new StringBuilder($"{time},\"{name.Replace("\"", "\"\"")}\"\n");
        foreach (var (when, value) in rows)
        {
            string cell = double.IsNaN(value) ? "" : value.ToString("R", CultureInfo.InvariantCulture);
            text.Append(when).Append(',').Append(cell).Append('\n');
        }

        return ForCaller((query ?? new()) with { DecimalMark = '.' }, warn =>
            Table.Parse(Encoding.UTF8.GetBytes(text.ToString()), new TableSource("the values") { Warn = warn })
        );
    }

    /// <summary>A column may be read in two forms, and what is wrong with it is said once.</summary>
    private sealed class WarningLog(Action<string> warn, bool isForCaller)
    {
        private readonly HashSet<string> seen = [];

        public List<string> Said { get; } = [];

        public bool IsForCaller => isForCaller;

        public void Add(string warning)
        {
            if (seen.Add(warning))
            {
                Said.Add(isForCaller ? CallerWording.Of(warning) : warning);
                warn(warning);
            }
        }
    }
}
