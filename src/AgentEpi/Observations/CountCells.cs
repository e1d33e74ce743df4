using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>Reads the cells of a series, among them the blanks, dashes and suppressed counts.</summary>
internal sealed class CountCells(CaseLayout layout, SeriesQuery query, Action<string> warn)
{
    private const string DecimalRemedy = "Add --decimal point or --decimal comma to name the decimal mark.";

    private readonly Dictionary<int, char?> decimalMarks = [];

    /// <summary>Whether a cell withholds a small count, as "&lt;5" and "*" do.</summary>
    public static bool IsSuppressed(ReadOnlySpan<char> cell) =>
        !cell.IsEmpty
        && !char.IsAsciiDigit(cell[0])
        && (
            cell.TrimStart('*').IsEmpty
            || (cell[0] is '<' or '≤' && NumberText.IsNumber(cell.TrimStart("<≤= ")))
            || NameMatching.IsOneOf(cell, "suppressed supp masked redacted")
        );

    /// <summary>The values, with NaN for each that is not known.</summary>
    /// <param name="wanted">The cells to read.</param>
    /// <param name="all">All of the series' cells, which may settle the decimal mark.</param>
    /// <param name="column">Their column.</param>
    /// <param name="quantity">What they hold.</param>
    public double[] Read(DatedCell[] wanted, DatedCell[] all, int column, Quantity quantity)
    {
        var cells = layout.CellsOf(wanted);
        double[] values = NumberColumn.Read(Plain(cells), DecimalMark(column, Plain(layout.CellsOf(all)), quantity));
        int[] blanks = [.. Enumerable.Range(0, values.Length).Where(index => double.IsNaN(values[index]))];
        if (blanks.Where(index => IsSuppressed(cells.Text(index))).ToList() is [var first, ..] suppressed)
        {
            warn(
                cells
                    .PlaceOf(first)
                    .Says(
                        $"{NameMatching.Count(suppressed.Count, "suppressed count")}, such as "
                            + $"{NameMatching.Quote(cells.Text(first))} here. Each is missing, and not zero."
                    )
            );
        }

        if (layout.IsTabNet && blanks.Where(index => cells.Text(index) is "-").ToList() is [var dash, ..] dashes)
        {
            warn(cells.PlaceOf(dash).Says("\"-\" is read as 0, which is what it means in TabNet's tables."));
            dashes.ForEach(index => values[index] = 0);
        }

        return values;
    }

    /// <summary>A blank says that nothing is new: it is 0, or in running totals the place's total before it.</summary>
    public void FillBlanks(DatedCell[] cells, double[] values, IEnumerable<int[]> places, bool areTotals)
    {
        foreach (int[] place in places)
        {
            double nothingNew = 0;
            foreach (int index in place)
            {
                if (!double.IsNaN(values[index]))
                {
                    nothingNew = areTotals ? values[index] : 0;
                }
                else if (!IsSuppressed(layout.Table[cells[index].Row, cells[index].Column]))
                {
                    values[index] = nothingNew;
                }
            }
        }
    }

    private static CellSelection Plain(CellSelection cells) =>
        cells with
        {
            Text = index => cells.Text(index) is var cell && !IsSuppressed(cell) ? cell : default,
        };

    private char DecimalMark(int column, CellSelection series, Quantity quantity)
    {
        if (query.DecimalMark is { } given)
        {
            return given;
        }

        lock (decimalMarks)
        {
            var whole = Plain(layout.WholeColumn(column));
            if (!decimalMarks.TryGetValue(column, out char? proven))
            {
                decimalMarks[column] = proven = DecimalMarks.Proven(whole);
            }

            return proven ?? DecimalMarks.Likely(series, whole, quantity, DecimalRemedy);
        }
    }
}
