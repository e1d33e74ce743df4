namespace AgentEpi.Tables.Values;

/// <summary>What a column holds, which is the last evidence for the meaning of "1.546".</summary>
internal enum Quantity
{
    /// <summary>People or cases: often in the thousands, seldom with three decimals.</summary>
    Count,

    /// <summary>Rates, factors and coordinates: often with decimals.</summary>
    Measure,

    /// <summary>Travellers: either counted in thousands, or averaged to decimals.</summary>
    Flow,
}

/// <summary>Decides whether a column has a decimal point or a decimal comma, and so what "1.546" means.</summary>
internal static class DecimalMarks
{
    private const int SampleRows = 200;

    /// <summary>The mark of the first cell that can be read in one way only, such as 0.546, 1.5 or 1.546.000.</summary>
    public static char? Proven(CellSelection cells)
    {
        for (int i = 0; i < cells.Count; i++)
        {
            var cell = cells.Text(i);
            if (
                cell.ContainsAny('.', ',')
                && NumberText.Parse(cell, '.').HasValue != NumberText.Parse(cell, ',').HasValue
            )
            {
                return NumberText.Parse(cell, '.').HasValue ? '.' : ',';
            }
        }

        return null;
    }

    /// <summary>
    /// The mark of cells that have none <see cref="Proven"/>: every mark in them has three digits after it.
    /// </summary>
    /// <param name="cells">The values, with neighbours in time next to each other.</param>
    /// <param name="column">The whole of their column, which may mix large places with small ones.</param>
    /// <param name="quantity">What they are.</param>
    /// <param name="remedy">What the user can do if nothing tells.</param>
    public static char Likely(CellSelection cells, CellSelection column, Quantity quantity, string remedy)
    {
        var table = cells.Table;
        int open = Enumerable
            .Range(0, cells.Count)
            .FirstOrDefault(i => cells.Text(i).ContainsAny('.', ',') && NumberText.IsNumber(cells.Text(i)), -1);
        if (open < 0)
        {
            return '.';
        }

        string example = cells.Text(open).ToString();
        string With(char decimalMark) => NumberText.Show(NumberText.Parse(example, decimalMark)!.Value);
        var (seen, other) = example.Contains('.') ? ('.', ',') : (',', '.');
        if (quantity != Quantity.Count && (seen == '.' || table.Separator == ';'))
        {
            bool? hasDecimals = quantity == Quantity.Flow ? IsDecimalByNeighbours(cells, seen) : true;
            char taken =
                hasDecimals == false && table.Corrects("travellers' thousands are no longer decimals") ? other : seen;
            if (hasDecimals != true)
            {
                table.Source.Warn(
                    cells.PlaceOf(open).Says($"{NameMatching.Quote(example)} is read as {With(taken)}. {remedy}")
                );
            }

            return taken;
        }

        if (IsDecimalByNeighbours(cells, seen) is { } isDecimal)
        {
            return isDecimal ? seen : other;
        }

        if (IsDecimalByNeighbours(column, seen) == false)
        {
            return other;
        }

        if (InOtherColumns(table) is { } mark)
        {
            return mark;
        }

        // Those who separate cells with commas write decimals with a point.
        return quantity == Quantity.Count && seen == table.Separator
            ? other
            : throw cells.Refusal(
                open,
                $"{NameMatching.Quote(example)} can be {With(seen)} or {With(other)}, and its column "
                    + $"does not say which. {remedy}"
            );
    }

    // Only a decimal comma is taken from other columns: coordinates keep their point in files that group with points.
    private static char? InOtherColumns(Table table) =>
        table.Columns.Any(column =>
            Proven(table.Select(Math.Min(table.RowCount, SampleRows), row => (row, column))) == ','
        )
            ? ','
            : null;

    /// <summary>
    /// 922 beside 1.142 means thousands. 1 beside 1.142, or a plain 1306 anywhere, means decimals. Null for both.
    /// </summary>
    private static bool? IsDecimalByNeighbours(CellSelection cells, char mark)
    {
        const double NearRatio = 3;
        const double FarRatio = 20;
        int forDecimals = 0;
        int forThousands = 0;
        bool hasUngrouped = false;
        (double Value, bool IsMarked)? previous = null;
        for (int i = 0; i < cells.Count; i++)
        {
            if (NumberText.Parse(cells.Text(i), mark) is not { } value || value == 0)
            {
                continue;
            }

            (double Value, bool IsMarked) current = (Math.Abs(value), cells.Text(i).Contains(mark));
            hasUngrouped |= current.Value >= 1000;
            if (previous is { } before && before.IsMarked != current.IsMarked)
            {
                double plainOverMarked = current.IsMarked ? before.Value / current.Value : current.Value / before.Value;
                forThousands += plainOverMarked > FarRatio ? 1 : 0;
                forDecimals += plainOverMarked is < NearRatio and > 1 / NearRatio ? 1 : 0;
            }

            previous = current;
        }

        return forThousands > 2 * forDecimals ? (hasUngrouped ? null : false)
            : hasUngrouped || (forDecimals > 1 && forThousands == 0) ? true
            : null;
    }
}
