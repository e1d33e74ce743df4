namespace AgentEpi.Tables.Values;

/// <summary>Reads numbers with the one decimal mark that fits all of them.</summary>
internal static class NumberColumn
{
    /// <summary>The numbers, with NaN for each blank.</summary>
    public static double[] Read(CellSelection cells, Quantity quantity) =>
        Read(
            cells,
            DecimalMarks.Proven(cells)
                ?? cells.Table.Source.DecimalMark
                ?? DecimalMarks.Likely(
                    cells,
                    cells,
                    quantity,
                    $"Give the decimal mark: {cells.Table.Source.Setting("decimal", "comma")}, or point."
                )
        );

    public static double[] Read(CellSelection cells, char decimalMark)
    {
        double[] values = new double[cells.Count];
        for (int i = 0; i < values.Length; i++)
        {
            var cell = cells.Text(i);
            values[i] = NumberText.IsMissing(cell)
                ? double.NaN
                : NumberText.Parse(cell, decimalMark) ?? throw Unreadable(cell, cells.PlaceOf(i), decimalMark);
        }

        return values;
    }

    /// <summary>Numbers that must all be there, and not below zero.</summary>
    public static double[] ReadComplete(CellSelection cells, Quantity quantity, string what)
    {
        double[] values = Read(cells, quantity);
        int bad = Array.FindIndex(values, value => !(value >= 0));
        return bad < 0
            ? values
            : throw cells.Refusal(
                bad,
                double.IsNaN(values[bad])
                    ? $"{what} is missing. A blank is never read as zero."
                    : $"{what} is negative: {NameMatching.Quote(cells.Text(bad))}."
            );
    }

    private static BadInputException Unreadable(ReadOnlySpan<char> cell, SourceLocation place, char decimalMark) =>
        new(
            place,
            NumberText.IsNumber(cell)
                ? $"{NameMatching.Quote(cell)} does not fit the decimal "
                    + $"{(decimalMark == ',' ? "comma" : "point")} of its column."
                : $"{NameMatching.Quote(cell)} is not a number."
        );
}
