namespace AgentEpi.Observations;

/// <summary>What a column holds, which is the last evidence for the meaning of "1.546".</summary>
internal enum Quantity
{
    /// <summary>People or cases: often in the thousands, seldom with three decimals.</summary>
    Count,

    /// <summary>Rates, factors and coordinates: often with decimals.</summary>
    Measure,
}

/// <summary>Reads numbers with the one decimal mark that fits all of them.</summary>
internal static class NumberColumn
{
    /// <summary>The numbers, with NaN for each blank.</summary>
    /// <param name="cells">The column.</param>
    /// <param name="quantity">What it holds.</param>
    /// <param name="decimalMark">The mark, where the user gave it.</param>
    /// <param name="remedy">What the user can do if the column does not settle the mark.</param>
    public static double[] Read(
        Cells cells, Quantity quantity, char? decimalMark = null, string remedy = "Write it without a thousands separator.")
    {
        char mark = decimalMark ?? Decide(cells, quantity, remedy);
        double[] values = new double[cells.Count];
        for (int i = 0; i < values.Length; i++)
        {
            var cell = cells.Text(i);
            values[i] = NumberText.IsMissing(cell) ? double.NaN
                : NumberText.Parse(cell, mark) ?? throw new BadInputException(cells.PlaceOf(i), NumberText.IsNumber(cell)
                    ? $"{Names.Quote(cell)} does not fit the decimal {(mark == ',' ? "comma" : "point")} of its column."
                    : $"{Names.Quote(cell)} is not a number.");
        }

        return values;
    }

    /// <summary>Numbers that must all be there, and not below zero.</summary>
    public static double[] ReadComplete(Cells cells, Quantity quantity, string what)
    {
        double[] values = Read(cells, quantity);
        int bad = Array.FindIndex(values, value => !(value >= 0));
        return bad < 0 ? values : throw new BadInputException(cells.PlaceOf(bad), double.IsNaN(values[bad])
            ? $"{what} is missing. A blank is never read as zero."
            : $"{what} is negative: {Names.Quote(cells.Text(bad))}.");
    }

    private static char Decide(Cells cells, Quantity quantity, string remedy)
    {
        int open = -1;
        for (int i = 0; i < cells.Count; i++)
        {
            var cell = cells.Text(i);
            if (cell.ContainsAny('.', ','))
            {
                switch (NumberText.Parse(cell, '.'), NumberText.Parse(cell, ','))
                {
                    case (not null, null):
                        return '.';
                    case (null, not null):
                        return ',';
                    case (not null, not null) when open < 0:
                        open = i;
                        break;
                }
            }
        }

        if (open < 0)
        {
            return '.';
        }

        var example = cells.Text(open);
        char seen = example.Contains('.') ? '.' : ',';
        bool? isDecimal = quantity == Quantity.Measure && (seen == '.' || cells.Separator == ';')
            ? true
            : IsDecimalByNeighbours(cells, seen) ?? (quantity == Quantity.Count && seen == cells.Separator ? false : null);
        return isDecimal switch
        {
            true => seen,
            false => seen == '.' ? ',' : '.',
            null => throw new BadInputException(cells.PlaceOf(open), $"{Names.Quote(example)} can be "
                + $"{NumberText.Show(NumberText.Parse(example, '.')!.Value)} or "
                + $"{NumberText.Show(NumberText.Parse(example, ',')!.Value)}, and its column does not say which. {remedy}"),
        };
    }

    /// <summary>
    /// Every marked number has three digits after its mark, so the unmarked ones must tell: 922 beside 1.142 means
    /// thousands, and 1 beside 1.142, or a plain 1306, means decimals.
    /// </summary>
    private static bool? IsDecimalByNeighbours(Cells cells, char mark)
    {
        const double Near = 10;
        int forDecimals = 0;
        int forThousands = 0;
        (double Value, bool IsMarked)? previous = null;
        for (int i = 0; i < cells.Count; i++)
        {
            if (NumberText.Parse(cells.Text(i), mark) is not { } value || value == 0)
            {
                continue;
            }

            (double Value, bool IsMarked) current = (Math.Abs(value), cells.Text(i).Contains(mark));
            if (current.Value >= 1000)
            {
                return true;
            }

            if (previous is { } before && before.IsMarked != current.IsMarked)
            {
                double plainOverMarked = current.IsMarked ? before.Value / current.Value : current.Value / before.Value;
                forThousands += plainOverMarked > 1000 / Near ? 1 : 0;
                forDecimals += plainOverMarked is < Near and > 1 / Near ? 1 : 0;
            }

            previous = current;
        }

        return forThousands > 2 * forDecimals ? false : forDecimals > 0 && forThousands == 0 ? true : null;
    }
}
