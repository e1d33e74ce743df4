using System.IO.Compression;

namespace AgentEpi.Tests.Tables;

/// <summary>Writes the least that makes an xlsx workbook.</summary>
internal static class Xlsx
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, object[][] Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                var entry = archive.CreateEntry($"xl/{name}");
                entry.LastWriteTime = new(2020, 3, 1, 0, 0, 0, TimeSpan.Zero);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }

            Add(
                "workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets>"
                    + Each(sheets, (sheet, n) => $"<sheet name='{sheet.Name}' sheetId='{n}' r:id='s{n}'/>")
                    + "</sheets></workbook>"
            );
            Add(
                "_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + Each(sheets, (_, n) =>
                        $"<Relationship Id='s{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>"
                    )
                    + "</Relationships>"
            );
            Add(
                "styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' "
                    + "applyNumberFormat='1'/></cellXfs></styleSheet>"
            );
            foreach (var (index, sheet) in sheets.Index())
            {
                Add(
                    $"worksheets/sheet{index + 1}.xml",
                    $"<worksheet {Main}><sheetData>"
                        + Each(sheet.Rows, (row, n) => $"<row r='{n}'>{string.Concat(row.Select(Cell))}</row>")
                        + "</sheetData></worksheet>"
                );
            }
        }

        return bytes.ToArray();
    }

    private static string Each<T>(T[] items, Func<T, int, string> xml) =>
        string.Concat(items.Select((item, index) => xml(item, index + 1)));

    private static string Cell(object value) =>
        value switch
        {
            string text => $"<c t='inlineStr'><is><t>{text}</t></is></c>",
            DateOnly date => $"<c s='1'><v>{(int)date.ToDateTime(TimeOnly.MinValue).ToOADate()}</v></c>",
            _ => FormattableString.Invariant($"<c><v>{value}</v></c>"),
        };
}
