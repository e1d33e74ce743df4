using Parquet;
using Parquet.Schema;

namespace AgentEpi.Tables.Formats;

/// <summary>Reads a Parquet file as the cells that the same table would have as text.</summary>
internal static class ParquetFile
{
    private const int MostCellsInGroup = 100_000_000;

    public static bool IsOne(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("PAR1\u0015"u8) || bytes.EndsWith("\0PAR1"u8);

    public static CellGrid Read(ArraySegment<byte> bytes, SourceLocation place)
    {
        try
        {
            return ReadAsync(bytes, place).GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is not BadInputException)
        {
            // The library reports damage with whatever exception its parser happens to meet.
            throw new BadInputException(place, "the Parquet file is damaged or cut short. Write it again, or as CSV.");
        }
    }

    private static async Task<CellGrid> ReadAsync(ArraySegment<byte> bytes, SourceLocation place)
    {
        using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
        await using var reader = await ParquetReader.CreateAsync(stream);

        // Lists and structures fit no cell. pandas stores an index without a name last, and it belongs first.
        DataField[] fields =
        [
            .. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).OrderBy(f => NameOf(f) != ""),
        ];
        var grid = new CellGrid(place.Source, DelimitedText.None, []) { StartsWithNames = true };
        Array.ForEach(fields, field => grid.AddCell(NameOf(field)));
        int line = 1;
        long size = 0;
        grid.EndRow(line);
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            if (group.RowCount * fields.Length > MostCellsInGroup)
            {
                throw InputFile.TooLarge(place, Table.MaximumBytes);
            }

            var columns = new List<Func<int, object?>>();
            foreach (var field in fields)
            {
                columns.Add(await ReadColumn(group, field));
            }

            for (int row = 0; row < group.RowCount; row++)
            {
                foreach (var column in columns)
                {
                    string cell = StoredValue.Text(column(row));
                    size += cell.Length + 1;
                    grid.AddCell(
                        size <= Table.MaximumBytes ? cell : throw InputFile.TooLarge(place, Table.MaximumBytes)
                    );
                }

                grid.EndRow(++line);
            }
        }

        return grid;
    }

    private static string NameOf(DataField field) => field.Name == "__index_level_0__" ? "" : field.Name.Trim();

    private static Task<Func<int, object?>> ReadColumn(ParquetRowGroupReader group, DataField field) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Boolean => Values<bool>(group, field),
            TypeCode.SByte => Values<sbyte>(group, field),
            TypeCode.Byte => Values<byte>(group, field),
            TypeCode.Int16 => Values<short>(group, field),
            TypeCode.UInt16 => Values<ushort>(group, field),
            TypeCode.Int32 => Values<int>(group, field),
            TypeCode.UInt32 => Values<uint>(group, field),
            TypeCode.Int64 => Values<long>(group, field),
            TypeCode.UInt64 => Values<ulong>(group, field),
            TypeCode.Single => Values<float>(group, field),
            TypeCode.Double => Values<double>(group, field),
            TypeCode.Decimal => Values<decimal>(group, field),
            TypeCode.DateTime => Values<DateTime>(group, field),
            _ when field.ClrType == typeof(DateOnly) => Values<DateOnly>(group, field),
            _ when field.ClrType == typeof(Guid) => Values<Guid>(group, field),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Texts(
                group,
                field
            ),
            _ => Task.FromResult<Func<int, object?>>(_ => "(binary)"),
        };

    private static async Task<Func<int, object?>> Texts(ParquetRowGroupReader group, DataField field)
    {
        string?[] texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory());
        return row => texts[row];
    }

    private static async Task<Func<int, object?>> Values<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync<T>(field, optional.AsMemory());
            return row => optional[row];
        }

        var values = new T[group.RowCount];
        await group.ReadAsync<T>(field, values.AsMemory());
        return row => values[row];
    }
}
