using Parquet;
using Parquet.Schema;

namespace AgentEpi.Tables.Writing;

/// <summary>A Parquet file, written a row group at a time so that memory does not grow with the table.</summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int CellsPerRowGroup = 1 << 20;

    private readonly ParquetWriter writer;
    private readonly ColumnBuffer[] columns;
    private readonly int rowsPerGroup;
    private int column,
        rows;

    private ParquetTableWriter(Stream stream, IReadOnlyList<Column> header)
    {
        columns =
        [
            .. header.Select(
                ColumnBuffer (column) =>
                    column.Type switch
                    {
                        ColumnType.Whole => new Values<long>(column.Name),
                        ColumnType.Number => new Values<double>(column.Name),
                        ColumnType.Date => new Values<DateOnly>(column.Name),
                        _ => new Texts(column.Name),
                    }
            ),
        ];
        rowsPerGroup = CellsPerRowGroup / columns.Length;
        writer = ParquetWriter
            .CreateAsync(new ParquetSchema(columns.Select(cells => cells.Field)), stream)
            .GetAwaiter()
            .GetResult();
    }

    /// <summary>A method of its own, so that a run which writes CSV never loads the Parquet library.</summary>
    public static TableWriter Open(Stream stream, IReadOnlyList<Column> header) =>
        new ParquetTableWriter(stream, header);

    public override TableWriter Whole(long value) => Add(value);

    public override TableWriter Number(double value) => double.IsFinite(value) ? Add(value) : Missing();

    public override TableWriter Date(DateOnly value) => Add(value);

    public override TableWriter Text(string value)
    {
        ((Texts)columns[column++]).Held.Add(value);
        return this;
    }

    public override TableWriter Missing()
    {
        columns[column++].AddMissing();
        return this;
    }

    public override void EndRow()
    {
        column = 0;
        if (++rows == rowsPerGroup)
        {
            WriteRowGroup();
        }
    }

    public override void Finish()
    {
        if (rows > 0)
        {
            WriteRowGroup();
        }

        writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private ParquetTableWriter Add<T>(T value)
        where T : struct
    {
        ((Values<T>)columns[column++]).Add(value);
        return this;
    }

    private void WriteRowGroup()
    {
        // Not disposed after a failure, since that would complain of missing columns and hide the cause.
        var group = writer.CreateRowGroup();
        Array.ForEach(columns, cells => cells.MoveTo(group));
        group.Dispose();
        rows = 0;
    }

    private abstract class ColumnBuffer(DataField dataField)
    {
        public DataField Field => dataField;

        public abstract void AddMissing();

        public abstract void MoveTo(ParquetRowGroupWriter group);
    }

    private sealed class Values<T>(string name) : ColumnBuffer(new(name, typeof(T), isNullable: true))
        where T : struct
    {
        // An array, which the library can read in place. A copy for each row group would be large garbage.
        private T?[] held = new T?[256];
        private int count;

        public void Add(T? value)
        {
            if (count == held.Length)
            {
                Array.Resize(ref held, 2 * count);
            }

            held[count++] = value;
        }

        public override void AddMissing() => Add(null);

        public override void MoveTo(ParquetRowGroupWriter group)
        {
            group.WriteAsync<T>(Field, new ReadOnlyMemory<T?>(held, 0, count)).GetAwaiter().GetResult();
            count = 0;
        }
    }

    private sealed class Texts(string name) : ColumnBuffer(new(name, typeof(string), isNullable: true))
    {
        public List<string?> Held { get; } = [];

        public override void AddMissing() => Held.Add(null);

        public override void MoveTo(ParquetRowGroupWriter group)
        {
            group.WriteAsync(Field, Held).GetAwaiter().GetResult();
            Held.Clear();
        }
    }
}
