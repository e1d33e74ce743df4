using AgentEpi.Engine.Steps;
using AgentEpi.Ensembles;
using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Tabulation;

/// <summary>A column that says which scenario a row belongs to.</summary>
/// <param name="Column">Its name and type.</param>
/// <param name="Write">Writes its cell for the scenario of that index.</param>
internal sealed record KeyColumn(Column Column, Action<TableWriter, int> Write);

/// <summary>
/// The tables of one folder while they are written. Several scenarios share each table, which has the columns of them
/// all. A table is begun when first asked for, and none gets its name before <see cref="Commit"/>.
/// </summary>
internal sealed class TableSet : IDisposable
{
    private readonly Dictionary<string, (PendingFile File, TableWriter Writer)> open = [];
    private readonly OutputFolder folder;
    private readonly KeyColumn[] keys;
    private readonly bool hasDates,
        hasIds;

    public TableSet(OutputFolder folder, TableChoice choice, IReadOnlyList<Scenario> scenarios, KeyColumn[] keys)
    {
        (this.folder, Choice, Scenarios, this.keys) = (folder, choice, scenarios, keys);
        hasDates = scenarios.Any(scenario => scenario.StartDate is not null);
        Outcomes = Outcome.InAny(scenarios);
        hasIds = scenarios.Any(scenario => scenario.People.Ids is not null);
        Series = SeriesColumns.OfAny(scenarios);
        UncertainKeys = [.. scenarios.SelectMany(each => each.Uncertain?.Keys ?? []).Select(key => key.Key).Distinct()];
    }

    public TableChoice Choice { get; }

    public IReadOnlyList<Scenario> Scenarios { get; }

    public Series[] Series { get; }

    public Outcome[] Outcomes { get; }

    public string[] UncertainKeys { get; }

    public Column[] DayColumns =>
        hasDates ? [new("day", ColumnType.Whole), new("date", ColumnType.Date)] : [new("day", ColumnType.Whole)];

    /// <summary>What a table with a row for each infection begins with.</summary>
    public Column[] CaseColumns =>
        [
            new("replicate", ColumnType.Whole),
            .. Columns(hasIds ? ColumnType.Text : ColumnType.Whole, "agent", "infector"),
        ];

    public static Column[] Columns(ColumnType type, params string[] names) =>
        Array.ConvertAll(names, name => new Column(name, type));

    public Column[] SeriesColumnsAs(ColumnType type)
    {
        var columns = new Column[Series.Length];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = new(Series[column].ColumnName(), type);
        }

        return columns;
    }

    /// <summary>The table of that name, whose columns follow the keys.</summary>
    public TableWriter Table(string name, Func<TableSet, Column[]> columns)
    {
        if (!open.TryGetValue(name, out var table))
        {
            Column[] header = [.. keys.Select(key => key.Column), .. columns(this)];
            var file = folder.Begin(Choice.FileName(name));
            try
            {
                open[name] = table = (
                    file,
                    Choice.IsParquet
                        ? ParquetTableWriter.Open(file.Stream, header)
                        : new CsvWriter(file.Stream, header.Select(column => column.Name))
                );
            }
            catch
            {
                file.Dispose();
                throw;
            }
        }

        return table.Writer;
    }

    /// <summary>Begins a row with the keys of a scenario.</summary>
    public TableWriter Row(TableWriter table, int member)
    {
        foreach (var key in keys)
        {
            key.Write(table, member);
        }

        return table;
    }

    /// <summary>Begins a row with the keys of a scenario and the <see cref="CaseColumns"/>.</summary>
    public TableWriter CaseRow(TableWriter table, int member, int replicate, in CaseRecord record)
    {
        TableWriter Agent(int? agent) =>
            agent is not int known ? table.Missing()
            : hasIds ? table.Text(Scenarios[member].People.NameOf(known))
            : table.Whole(known);

        Row(table, member).Whole(replicate);
        Agent(record.Agent);
        return Agent(record.Infector);
    }

    public TableWriter Day(TableWriter table, int member, int day) =>
        !hasDates ? table.Whole(day)
        : Scenarios[member].StartDate is { } start ? table.Whole(day).Date(start.AddDays(day))
        : table.Whole(day).Missing();

    /// <summary>Ends a row with the day and every series on it.</summary>
    public void EndWithDay(TableWriter table, int member, Curves curves, int day, bool areWhole)
    {
        Day(table, member, day);
        foreach (var series in Series)
        {
            _ =
                !curves.Has(series) ? table.Missing()
                : areWhole ? table.Whole((long)curves[series][day])
                : table.Number(curves[series][day]);
        }

        table.EndRow();
    }

    public void Commit()
    {
        foreach (var (file, writer) in open.Values)
        {
            writer.Finish();
            file.Commit();
        }
    }

    public void Dispose()
    {
        foreach (var (file, _) in open.Values)
        {
            file.Dispose();
        }
    }
}
