using AgentEpi.Tables;

namespace AgentEpi.Observations;

/// <summary>Finds the totals and subtotals among the rows of a sum, by their names or by their values.</summary>
internal sealed class CaseTotals(CaseLayout layout, SeriesQuery query, Action<string> warn)
{
    // Small counts are each other's sums by chance.
    private const double LeastTotal = 20;

    private readonly int[] labelColumns = [.. layout.LabelColumns];

    private Table Table => layout.Table;

    public static bool IsNamed(ReadOnlySpan<char> label) =>
        NameMatching.IsTotal(label) || NameMatching.HasWord(label, "total totals totale subtotal subtotals");

    /// <summary>Leaves out rows such as TOTAL where they stand beside the rows that they add up.</summary>
    public int[] WithoutNamed(int[] rows)
    {
        foreach (int column in labelColumns)
        {
            var groups = RowFilter.Group(Table, rows, column);
            var totals = groups.Keys.Where(value => IsNamed(value)).ToList();
            if (totals.Count > 0 && totals.Count < groups.Count)
            {
                warn(
                    Table
                        .PlaceOf(groups[totals[0]][0])
                        .Says(
                            $"rows with {NameMatching.List(totals.Select(total => NameMatching.Quote(total)), 5)} "
                                + $"in the column {Table.Quote(column)} are left out of the sum, or "
                                + "everyone would count twice."
                        )
                );
                rows = [.. rows.Except(totals.SelectMany(value => groups[value]))];
            }
        }

        return rows;
    }

    /// <summary>The positions of the cells of each place, which is whatever has the same labels.</summary>
    public List<int[]> Places(DatedCell[] cells)
    {
        // Each column of labels splits the places that the columns before it have made.
        int[] placeOfRow = new int[Table.RowCount];
        var chosen = layout.IsWide ? cells.Select(cell => cell.Row).Distinct() : cells.Select(cell => cell.Row);
        foreach (int column in labelColumns)
        {
            var split = new Dictionary<(int Place, int Label), int>();
            foreach (var (label, rows) in RowFilter.Group(Table, chosen, column).Values.Index())
            {
                foreach (int row in rows)
                {
                    split.TryAdd((placeOfRow[row], label), split.Count);
                    placeOfRow[row] = split[(placeOfRow[row], label)];
                }
            }
        }

        return
        [
            .. Enumerable
                .Range(0, cells.Length)
                .GroupBy(index => placeOfRow[cells[index].Row])
                .Select(place => place.ToArray()),
        ];
    }

    /// <summary>
    /// The positions of the cells of places that are, on every date, the sum of those that share a label with them,
    /// or of all the others. Places that the user picked by name are parts.
    /// </summary>
    public HashSet<int> SumsOfOthers(DatedCell[] cells, double[] values)
    {
        double Known(int index) => double.IsNaN(values[index]) ? 0 : values[index];
        var places = Places(cells)
            .ConvertAll(own => (Cells: own, Sum: own.Sum(Known), Labels: LabelsOf(cells[own[0]].Row)));
        var families = places
            .SelectMany((place, index) => place.Labels.Select(label => (Label: label, Index: index)))
            .GroupBy(member => member.Label, member => member.Index)
            .Select(family => family.ToArray())
            .Append([.. Enumerable.Range(0, places.Count)])
            .Where(family => family.Length > 2)
            .OrderBy(family => family.Length);
        var picked = query.Where.CountBy(condition => condition.Column).Any(column => column.Value > 2);
        var totals = new HashSet<int>();
        foreach (int[] family in families.Where(_ => !picked))
        {
            // The family may hold a total of its own and the grand total too, which a later, wider family finds.
            int[] left =
            [
                .. family
                    .Where(place => !totals.Contains(place) && places[place].Sum > 0)
                    .OrderByDescending(place => places[place].Sum),
            ];
            if (
                left.Length < 3
                || places[left[0]].Sum < LeastTotal
                || Math.Abs(left.Sum(place => places[place].Sum) - (2 * places[left[0]].Sum)) > 1e-6
            )
            {
                continue;
            }

            var excess = left.SelectMany(place =>
                    places[place]
                        .Cells.Select(cell => (cells[cell].Day, Value: place == left[0] ? -Known(cell) : Known(cell)))
                )
                .GroupBy(cell => cell.Day, cell => cell.Value)
                .Select(day => day.Sum())
                .ToList();
            if (excess.Count > 1 && excess.TrueForAll(value => Math.Abs(value) < 1e-6))
            {
                totals.Add(left[0]);
            }
        }

        if (totals.Count > 0)
        {
            var names = totals
                .Select(place => NameMatching.Quote(string.Join(' ', places[place].Labels)))
                .Order(StringComparer.Ordinal);
            warn(
                Table.Place.Says(
                    $"left out of the sum, or everyone would count twice: {NameMatching.List(names, 5)}. Each is the "
                        + "total of other rows on every date. To add it all the same, name every part with --where."
                )
            );
        }

        return [.. totals.SelectMany(place => places[place].Cells)];
    }

    private string[] LabelsOf(int row) =>
        [.. labelColumns.Select(column => Table[row, column].ToString()).Where(label => label.Length > 0).Distinct()];
}
