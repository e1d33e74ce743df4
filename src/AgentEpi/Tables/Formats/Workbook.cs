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
    public static CellGrid Read(ArraySegment<byte> bytes, TableSource source)
    {
        var place = new SourceLocation(source.Path);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
            if (bytes[0] == 0x50)
            {
                CheckArchive(stream, place);
            }

            using var reader = ExcelReaderFactory.CreateReader(stream);
            return ChooseSheet(reader, place, source);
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

    private static CellGrid ChooseSheet(IExcelDataReader reader, SourceLocation place, TableSource source)
    {
        var sheets = new List<(string Name, bool IsShown)>();
        do
        {
            sheets.Add((reader.Name, reader.VisibleState == "visible" && reader.RowCount > 0));
        } while (reader.NextResult());

        CellGrid Sheet(int index)
        {
            reader.Reset();
            for (int skipped = 0; skipped < index; skipped++)
            {
                reader.NextResult();
            }

            return ReadSheet(reader, sheets.Count > 1 ? new($"{place.Source}[{reader.Name}]") : place);
        }

        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (source.Sheet is { } wanted)
        {
            return NameMatching.Find(wanted, names) is [var index, ..]
                ? Sheet(index)
                : throw new BadInputException(
                    place,
                    $"there is no sheet {NameMatching.Quote(wanted)}. {NameMatching.Hint(wanted, names)}"
                );
        }

        int[] shown = [.. Enumerable.Range(0, names.Length).Where(index => sheets[index].IsShown)];
        var filled = shown.Select(index => (Index: index, Grid: Sheet(index))).Where(sheet => sheet.Grid.RowCount > 0);
        var taken = filled.Where(sheet => HoldsValues(sheet.Grid)).Concat(filled).FirstOrDefault();
        if (taken.Grid is not null && shown.Length > 1)
        {
            var others = shown.Where(index => index != taken.Index).Select(index => names[index]);
            source.Warn(
                place.Says(
                    $"the sheet {NameMatching.Quote(names[taken.Index])} is read, and not "
                        + $"{NameMatching.List(others, most: 5)}. "
                        + $"To choose, write {source.Setting("sheet", "NAME")}."
                )
            );
        }

        return taken.Grid ?? throw new BadInputException(place, "the workbook is empty.");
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
                string cell = StoredValue.Text(reader.GetValue(column));
                size += cell.Length + 1;
                grid.AddCell(size <= Table.MaximumBytes ? cell : throw InputFile.TooLarge(place, Table.MaximumBytes));
            }

            grid.EndRow(line);
        }

        return grid;
    }
}
