using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace AgentEpi.Tables.Formats;

/// <summary>Reads one sheet of an xlsx or xls workbook.</summary>
internal static class Workbook
{
    public static bool IsOne(ReadOnlySpan<byte> bytes) =>
        bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheet with the given name, or else the first visible one that holds a table of values.</summary>
    public static CellGrid Read(ArraySegment<byte> bytes, SourceLocation place, string? sheet)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
            if (bytes[0] == 0x50)
            {
                CheckArchive(stream, place);
            }

            using var reader = ExcelReaderFactory.CreateReader(stream);
            return ChooseSheet(reader, place, sheet);
        }
        catch (Exception failure) when (failure is not (BadInputException or OutOfMemoryException))
        {
            // The library reports damage with whatever exception its parser happens to meet.
            throw new BadInputException(place, "the workbook is damaged or has a password. Save it again, or as CSV.");
        }
    }

    private static void CheckArchive(MemoryStream stream, SourceLocation place)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw new BadInputException(
                    place,
                    "this is a zip archive, but no xlsx workbook. Unpack it, or save it as CSV."
                );
            }

            if (archive.Entries.Sum(entry => entry.Length) > Table.MaximumBytes)
            {
                throw InputFile.TooLarge(place, Table.MaximumBytes);
            }
        }

        stream.Position = 0;
    }

    private static CellGrid ChooseSheet(IExcelDataReader reader, SourceLocation place, string? sheet)
    {
        var names = new List<string>();
        CellGrid? first = null;
        do
        {
            names.Add(reader.Name);
            if (
                sheet is null
                    ? reader.VisibleState == "visible"
                    : NameMatching.Fold(sheet) == NameMatching.Fold(reader.Name)
            )
            {
                var grid = ReadSheet(reader, reader.ResultsCount > 1 ? new($"{place.Source}[{reader.Name}]") : place);
                if (sheet is not null || HoldsValues(grid))
                {
                    return grid;
                }

                first ??= grid.RowCount > 0 ? grid : null;
            }
        } while (reader.NextResult());

        return first
            ?? throw new BadInputException(
                place,
                sheet is null
                    ? "the workbook is empty."
                    : $"there is no sheet {NameMatching.Quote(sheet)}. {NameMatching.Hint(sheet, names)}"
            );
    }

    private static bool HoldsValues(CellGrid grid) =>
        Enumerable.Range(0, grid.RowCount).Where(row => TableBounds.HasValue(grid.CellsOf(row))).Skip(1).Any();

    private static CellGrid ReadSheet(IExcelDataReader reader, SourceLocation place)
    {
        var grid = new CellGrid(place.Source, DelimitedText.None, []);
        long size = 0;
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                string cell = TextOf(reader.GetValue(column));
                size += cell.Length + 1;
                grid.AddCell(size <= Table.MaximumBytes ? cell : throw InputFile.TooLarge(place, Table.MaximumBytes));
            }

            grid.EndRow(line);
        }

        return grid;
    }

    private static string TextOf(object? value)
    {
        string text = value is DateTime date
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim();

        // A stored 1.546 is never one thousand five hundred and forty-six; a fourth decimal says so.
        return value is double && text is [.., '.', _, _, _] ? text + "0" : text;
    }
}
