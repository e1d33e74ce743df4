using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>Which columns of an edge list hold the two ids and the weight.</summary>
internal sealed record EdgeColumns(Table Table, int From, int To, int? Weight)
{
    private const string FromTitles =
        "from source src i u a id1 ida node1 nodea person1 persona ego origin origem "
        + "origen fromnodeid fromid sourceid v1 de user1 agent1 p1";

    private const string ToTitles =
        "to target dst dest j v b id2 idb node2 nodeb person2 personb alter destination "
        + "destino tonodeid toid targetid v2 para user2 agent2 p2";

    private const string WeightTitles = "weight weights w peso duration strength count contacts n value v3";
    private const string TimeTitles = "t time timestamp date day";
    private const string Remedy =
        "Name them in the layer, as in columns = [2, 3] or columns = [\"from\", \"to\", \"weight\"].";
    private const int SampleRows = 2000;

    public static EdgeColumns Find(Table table)
    {
        table = WithItsHeader(table, []);
        return Listed(table) ?? ByHeader(table, []) ?? ByContent(table);
    }

    /// <summary>In a log with times, whose columns are neither ids nor weights.</summary>
    public static EdgeColumns FindBeside(Table table, ContactClock clock)
    {
        table = WithItsHeader(table, clock.ColumnNames());
        int[] times = [.. clock.ColumnNames().Select(table.ColumnNamed)];
        var found = Listed(table) ?? ByHeader(table, times) ?? FirstTwoBeside(table, times);
        return times.Distinct().Count() < times.Length || times.Contains(found.From) || times.Contains(found.To)
            ? throw table.Refusal("the two ids, the time and the duration or end must be different columns.")
            : found;
    }

    private static Table WithItsHeader(Table table, IEnumerable<string> alsoNamed)
    {
        if (table.Width < 2)
        {
            throw table.Refusal(0, "an edge list needs two columns of ids.");
        }

        bool namesColumns = alsoNamed.Concat(table.Source.Columns ?? []).Any(name => !name.All(char.IsAsciiDigit));
        return table.StartsWithNames || StartsWithHeader(table) ? table.WithHeader()
            : namesColumns ? table.WithHeaderIfAny()
            : table;
    }

    private static EdgeColumns? Listed(Table table) =>
        table.ListedColumns(2, 3, "two ids, and perhaps a weight") is { } listed
            ? new(table, listed[0], listed[1], listed.Length == 3 ? listed[2] : null)
            : null;

    private static EdgeColumns FirstTwoBeside(Table table, int[] times) =>
        table.Columns.Where(column => !times.Contains(column) && !table.IsRowNumbers(column)).ToList() switch
        {
            [var from, var to] => new(table, from, to, null),
            [var from, var to, .. var rest] when !rest.Exists(table.IsNumeric) && table.Overlap(from, to) > 0 =>
                Reported(
                    table,
                    from,
                    to,
                    null,
                    $"columns {table.NameOf(from)} and {table.NameOf(to)} are taken as the ids."
                ),
            _ => throw table.Refusal(0, $"it is not clear which columns hold the ids. {Remedy}"),
        };

    private static EdgeColumns Reported(Table table, int from, int to, int? weight, string choice)
    {
        table.Warn($"{choice} To choose others, set the layer's columns key.");
        return new(table, from, to, weight);
    }

    /// <summary>A third column that no title calls a weight may as well hold times.</summary>
    private static EdgeColumns WithThird(Table table, int from, int to, int third)
    {
        const double EarliestUnixTime = 1e8;
        double[] values = [.. table.Rows.Take(SampleRows).Select(row => NumberText.Parse(table[row, third], '.') ?? 0)];
        if (values.Min() >= EarliestUnixTime)
        {
            table.NoteCorrection("times are no longer taken for weights");
            return Reported(table, from, to, null, $"column {table.NameOf(third)} looks like times, and is not used.");
        }

        bool rises = values.Length > 3 && values[^1] > values[0] && values.Order().SequenceEqual(values);
        table.Warn(
            $"column {table.NameOf(third)} is taken as the "
                + $"weight{(rises ? ", though it only rises, as times do" : "")}. "
                + $"If it is none, write columns = [{from + 1}, {to + 1}]; "
                + $"columns = [{from + 1}, {to + 1}, {third + 1}] ends this warning."
        );
        return new(table, from, to, third);
    }

    private static bool StartsWithHeader(Table table)
    {
        string[] top = table.RowAt(0);
        if (TableBounds.HasValue(top))
        {
            return false;
        }

        if (table.Columns.Any(table.IsNumeric))
        {
            return true;
        }

        // Where the ids are words too, a header is known by its words, which no other row repeats.
        bool hasTitles =
            (
                top.Any(cell => cell.Length > 1 && NameMatching.IsOneOf(cell, FromTitles))
                && top.Any(cell => NameMatching.IsOneOf(cell, ToTitles))
            )
            || top is ["i", "j", ..] or ["u", "v", ..]
            || top.Count(cell =>
                NameMatching.HasWord(cell, "id name person node contact source target from to")
                && !cell.Any(char.IsAsciiDigit)
            ) >= 2;
        return hasTitles
            && !Enumerable
                .Range(1, Math.Min(table.RowCount - 1, SampleRows))
                .Any(row => table.RowAt(row).Intersect(top).Any(cell => cell.Length > 0));
    }

    private static EdgeColumns? ByHeader(Table table, int[] times)
    {
        int? Titled(string titles) =>
            table.ColumnLike(titles, column =>
                !times.Contains(column) && NameMatching.IsOneOf(table.Header[column], titles)
            );
        if (Titled(FromTitles) is not { } from || Titled(ToTitles) is not { } to)
        {
            return null;
        }

        int? weight = table.ColumnLike(WeightTitles, column =>
            column != from
            && column != to
            && table.IsNumeric(column)
            && (
                times is []
                || (!times.Contains(column) && NameMatching.IsOneOf(table.Header[column], "weight weights w peso"))
            )
        );
        var unused = table
            .Columns.Except(times)
            .Where(column => column != from && column != to && column != weight && !table.IsRowNumbers(column))
            .ToList();
        if (
            weight is null
            && times is []
            && unused is [var third]
            && table.IsNumeric(third)
            && !NameMatching.HasWord(table.Header[third], TimeTitles)
        )
        {
            return WithThird(table, from, to, third);
        }

        string taken = weight is int column ? $"the weight is {table.Quote(column)}, and " : "";
        return unused.Count == 0
            ? new(table, from, to, weight)
            : Reported(table, from, to, weight, $"{taken}these columns are not used: {table.List(unused)}.");
    }

    private static EdgeColumns ByContent(Table table)
    {
        int first = table.Width > 2 && table.IsRowNumbers(0) ? 1 : 0;
        int width = table.Width - first;
        if (width == 2)
        {
            return new(table, first, first + 1, null);
        }

        if (StartsWithTimes(table, first))
        {
            return Reported(
                table,
                first + 1,
                first + 2,
                null,
                $"column {first + 1} looks like a time, so columns {first + 2} and "
                    + $"{first + 3} are taken as the ids."
            );
        }

        if (width == 3 && table.IsNumeric(first + 2) && !NameMatching.HasWord(table.Header[first + 2], TimeTitles))
        {
            bool mayBeIds =
                !table.HasHeader && table.Overlap(first, first + 1) == 0 && table.Overlap(first + 1, first + 2) > 0.5;
            return mayBeIds ? throw table.Refusal(0, $"the ids can be in columns 1 and 2, or in 2 and 3. {Remedy}")
                : NameMatching.HasWord(table.Header[first + 2], WeightTitles) ? new(table, first, first + 1, first + 2)
                : WithThird(table, first, first + 1, first + 2);
        }

        return Enumerable.Range(first + 2, width - 2).Any(table.IsNumeric) || table.Overlap(first, first + 1) == 0
            ? throw table.Refusal(0, $"it is not clear which of the {width} columns hold the ids. {Remedy}")
            : Reported(
                table,
                first,
                first + 1,
                null,
                "the first two columns are taken as the ids, and the others are not used."
            );
    }

    /// <summary>
    /// Proximity sensors write time, id, id. Their times never fall and come in steps of the sensor's interval, and
    /// the other two columns share their values, which the ids and the weights of a sorted edge list seldom do.
    /// </summary>
    private static bool StartsWithTimes(Table table, int column)
    {
        if (
            NameMatching.IsOneOf(table.Header[column], TimeTitles)
            || table.IsMostly(column, cell => !NumberText.IsNumber(cell) && DateText.IsDate(cell))
        )
        {
            return true;
        }

        double[] times =
        [
            .. Enumerable
                .Range(0, Math.Min(table.RowCount, SampleRows))
                .Select(row => NumberText.Parse(table[row, column], '.') ?? double.NaN),
        ];
        bool hasSteps = times[^1] > times[0] && times.All(time => (time - times[0]) % 10 == 0);
        double shared = table.Overlap(column + 1, column + 2);
        return !table.HasHeader
            && times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second)
            && (
                hasSteps
                    ? shared > table.Overlap(column, column + 1) || (table.Width == 5 && !table.IsNumeric(3))
                    : shared > 0.5 && table.Overlap(column, column + 1) < shared / 4
            );
    }
}
