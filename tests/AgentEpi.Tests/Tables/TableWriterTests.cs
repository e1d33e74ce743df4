using System.Globalization;
using System.Text;
using AgentEpi.Tables.Writing;
using Parquet;

namespace AgentEpi.Tests.Tables;

public class TableWriterTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-5", "-5")]
    [InlineData("80+", "80+")]
    [InlineData("São Paulo, \"capital\"", "\"São Paulo, \"\"capital\"\"\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("two\nlines", "\"two\nlines\"")]
    public void Text_stays_text_in_a_spreadsheet(string text, string cell) =>
        Assert.Equal($"a\n{cell}\n", Csv(table => table.Text(text).EndRow()));

    [Fact]
    public void Numbers_and_dates_are_the_same_in_every_culture()
    {
        var usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("")
        {
            NumberFormat = new() { NumberDecimalSeparator = ",", NegativeSign = "−" },
        };
        try
        {
            Assert.Equal(
                "a\n-7,0.3,-0.333333333333,2000000000,,2020-03-01,\n",
                Csv(table =>
                    table
                        .Whole(-7)
                        .Number(0.1 + 0.2)
                        .Number(-1 / 3.0)
                        .Number(2e9)
                        .Number(double.NaN)
                        .Date(new(2020, 3, 1))
                        .Missing()
                        .EndRow()
                )
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Rows_and_cells_longer_than_the_buffer_come_out_whole()
    {
        string[] texts =
        [
            .. Enumerable.Range(0, 30_000).Select(row => new string('é', row == 500 ? 100_000 : row % 7)),
        ];
        Assert.Equal(
            $"a\n{string.Concat(texts.Select(text => $"{text},\n"))}",
            Csv(table => Array.ForEach(texts, text => table.Text(text).Missing().EndRow()))
        );
    }

    [Fact]
    public async Task Parquet_keeps_types_gaps_and_every_row_group()
    {
        const int Rows = 300_000;
        using var stream = new MemoryStream();
        var table = ParquetTableWriter.Open(
            stream,
            [
                new("n", ColumnType.Whole),
                new("x", ColumnType.Number),
                new("s", ColumnType.Text),
                new("d", ColumnType.Date),
            ]
        );
        for (int row = 0; row < Rows; row++)
        {
            table.Whole(row).Number(row % 2 == 0 ? double.NaN : 0.5).Text("=1+1").Date(new(2020, 3, 1)).EndRow();
        }

        table.Finish();
        await using var reader = await ParquetReader.CreateAsync(new MemoryStream(stream.ToArray()));
        Assert.Equal(2, reader.RowGroupCount);
        using var last = reader.OpenRowGroupReader(1);
        var (wholes, numbers, texts) = (
            new long?[last.RowCount],
            new double?[last.RowCount],
            new string?[last.RowCount]
        );
        await last.ReadAsync<long>(reader.Schema.DataFields[0], wholes);
        await last.ReadAsync<double>(reader.Schema.DataFields[1], numbers);
        await last.ReadAsync(reader.Schema.DataFields[2], texts);
        Assert.Equal((Rows - 1, null, 0.5, "=1+1"), (wholes[^1], numbers[^2], numbers[^1], texts[^1]));
    }

    private static string Csv(Action<TableWriter> write)
    {
        using var stream = new MemoryStream();
        var table = new CsvWriter(stream, ["a"]);
        write(table);
        table.Finish();
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
