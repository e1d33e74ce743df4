using System.Globalization;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Observations;

/// <summary>Counts each case's offspring in a table of who infected whom, such as a run's tree.csv.</summary>
internal sealed class InfectionTree(Table table, int infector, int infectee)
{
    private const string InfectorTitles =
        "infector infectorid idinfector infectedby infectedbyid infectorcase sourcecase sourcecaseid sourceid "
        + "parentid infectante infectadopor from";

    private const string LooseInfectorTitles =
        "source parent ancestor index indexcase indexid primary primarycase donor";
    private const string PairTitles =
        "infectee infecteeid idinfectee to target targetid child recipient secondarycase secondaryid";
    private const string CaseTitles =
        "agent id case caseid idcase caseno person personid patient patientid caso name contact contactid";
    private const string NoInfector = "unknown unk imported import index seed community desconhecido desconocido";
    private const double ShareFollowedToTheEnd = 0.99;

    private readonly int? replicate = table.ColumnLike("replicate sim simulation run");

    /// <summary>Null where the table is of another kind.</summary>
    public static InfectionTree? Find(Table table, OffspringQuery query)
    {
        int? Titled(string titles, int? except = null) =>
            table.ColumnLike(titles, column => column != except && NameMatching.IsOneOf(table.Header[column], titles));
        int? sure = query.Infector is { } named ? table.ColumnNamed(named) : Titled(InfectorTitles);
        int? from = sure ?? Titled(LooseInfectorTitles);
        int? to = query.Infectee is { } given
            ? table.ColumnNamed(given)
            : Titled(PairTitles, from) ?? Titled(CaseTitles, from);

        // Under "infected" or "secondary" stand either ids, each once, or counts.
        if (
            to is null
            && Titled("infected secondary infectado") is int either
            && RowFilter.Group(table, table.Rows, either) is var ids
        )
        {
            to = ids.Count == table.RowCount && !ids.ContainsKey("0") ? either : null;
        }

        if (query.Infector is not null || query.Infectee is not null)
        {
            return from is not null && to is not null && from != to
                ? new(table, from.Value, to.Value)
                : throw table.Refusal(
                    $"name two columns, with --infector and --infectee: {table.List(table.Columns)}."
                );
        }

        return
            from is int source
            && to is int target
            && (sure is not null || Titled(PairTitles) == target || table.Overlap(source, target) > 0)
            ? new(table, source, target)
            : null;
    }

    public bool HasIdsIn(int column) => column == infector || column == infectee;

    /// <summary>How many people each case infected.</summary>
    /// <param name="lastDay">When the watching ended, if that is known.</param>
    public List<int> Offspring(double? lastDay)
    {
        int[] rows =
        [
            .. table
                .KeptRows()
                .Where(row =>
                    !NameMatching.IsTotal(table[row, 0])
                    || table.WidthOf(row) > 1 && !table[row, 1].IsEmpty && !HasIdsIn(0)
                ),
        ];
        RequireOneScenario(rows);
        double[]? times = Days("time day date infectiontime infectiondate onset dateonset onsetdate");
        var outbreaks = replicate is int column
            ? [.. RowFilter.Group(table, rows, column).Values]
            : new[] { rows.ToList() };
        bool zeroIsNobody = IsZeroNobody(rows);
        var cases = outbreaks.SelectMany(outbreak => Count(outbreak, times, zeroIsNobody)).ToList();
        table.Warn(
            $"read as who infected whom: {table.Quote(infector)} infected {table.Quote(infectee)}"
                + (outbreaks.Length > 1 ? $", in {outbreaks.Length} outbreaks by {table.Quote(replicate!.Value)}" : "")
                + (zeroIsNobody ? ", and the infector 0 is nobody" : "")
                + ". Everyone named is a case. To choose other columns, give --infector and --infectee."
        );
        return [.. FollowedUp(cases, times, lastDay).Select(found => found.Offspring)];
    }

    /// <summary>A comparison or a sweep puts what tells its scenarios apart before the replicate.</summary>
    private void RequireOneScenario(int[] rows)
    {
        int labels =
            replicate is int column && table.Header[column] == "replicate" && infectee == column + 1 ? column : 0;
        foreach (int label in Enumerable.Range(0, labels).Where(label => !table.IsRowNumbers(label)))
        {
            if (RowFilter.Group(table, rows, label) is { Count: > 1 } groups)
            {
                throw table.Refusal(
                    $"the table holds several scenarios: {NameMatching.List(groups.Keys)}. "
                        + $"Choose one, as in {table.Source.WhereSetting(table.NameOf(label), groups.Keys.First())}."
                );
            }
        }
    }

    /// <summary>
    /// A line list that has a row for every other infector, and no blank, marks its first cases with 0.
    /// </summary>
    private bool IsZeroNobody(int[] rows) =>
        !NameMatching.IsOneOf(table.Header[infectee], PairTitles)
        && !rows.Any(row => table[row, infector].IsEmpty)
        && RowFilter.Group(table, rows, infector).Keys.Except(RowFilter.Group(table, rows, infectee).Keys).ToList()
            is ["0"];

    /// <summary>
    /// Each row's value in a column of days or ISO dates, NaN for a blank; null without such a column.
    /// </summary>
    private double[]? Days(string titles)
    {
        if (table.ColumnLike(titles, column => NameMatching.IsOneOf(table.Header[column], titles)) is not int days)
        {
            return null;
        }

        double Date(int row) =>
            DateOnly.TryParseExact(table[row, days], "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date)
                ? date.DayNumber
                : double.NaN;
        return table.IsNumeric(days)
            ? NumberColumn.Read(table.Column(days), Quantity.Measure)
            : [.. table.Rows.Select(Date)];
    }

    private List<TracedCase> Count(List<int> rows, double[]? times, bool zeroIsNobody)
    {
        var ids = new IdIndex(2 * rows.Count);
        var latest = new Dictionary<int, TracedCase>();
        var cases = new List<TracedCase>();
        var links = new List<(int Infector, int? Infectee, int Row)>();
        double TimeOf(int row) => times?[row] ?? double.NaN;
        foreach (int row in rows.OrderBy(TimeOf))
        {
            var source = table[row, infector];
            bool isKnown =
                !NumberText.IsMissing(source)
                && source is not "-1"
                && !(zeroIsNobody && source is "0")
                && !(char.IsLetter(source[0]) && NameMatching.IsOneOf(source, NoInfector));
            int from = isKnown ? ids.NumberOf(source) : -1;
            int? to = table[row, infectee] is "" or "NA" ? null : ids.NumberOf(table[row, infectee]);
            if (to is int person)
            {
                var earlier = latest.GetValueOrDefault(person);
                if (person == from || (earlier is not null && !(TimeOf(earlier.Row) < TimeOf(row))))
                {
                    throw table.Refusal(
                        row,
                        NameMatching.Quote(table[row, infectee])
                            + (
                                person == from
                                    ? " is its own infector."
                                    : " is infected twice. Keep one row, or tell reinfections apart by a column "
                                        + "\"time\"."
                            )
                    );
                }

                cases.Add(latest[person] = new(row, earlier));
            }

            links.Add((from, to, row));
        }

        foreach (var (from, to, row) in links.Where(link => link.Infector >= 0))
        {
            if (!latest.TryGetValue(from, out var parent))
            {
                cases.Add(parent = latest[from] = new(Row: -1, null));
            }

            while (parent.Earlier is not null && TimeOf(parent.Row) > TimeOf(row))
            {
                parent = parent.Earlier;
            }

            parent.Offspring += to is null ? 0 : 1;
        }

        if (replicate is null && ids.DescribeLookalikes() is { } lookalikes)
        {
            table.Warn(lookalikes);
        }

        return cases;
    }

    /// <summary>
    /// Cases are chosen by when they were infected. Choosing those that happen to have ended would favour short
    /// infections, and so understate the offspring.
    /// </summary>
    private List<TracedCase> FollowedUp(List<TracedCase> cases, double[]? times, double? lastDay)
    {
        if (times is null || Days("end") is not { } ends)
        {
            return lastDay is null ? cases : throw table.Refusal("--last-day needs the columns \"time\" and \"end\".");
        }

        var timed = cases.FindAll(found => found.Row >= 0 && ends[found.Row] >= times[found.Row]);
        double last = lastDay ?? timed.Select(found => times[found.Row]).DefaultIfEmpty().Max();
        if (timed.TrueForAll(found => ends[found.Row] <= last))
        {
            return cases;
        }

        double[] lengths = [.. timed.Select(found => ends[found.Row] - times[found.Row]).Order()];
        double length = lengths[(int)Math.Ceiling(ShareFollowedToTheEnd * lengths.Length) - 1];
        var kept = cases.FindAll(found => found.Row < 0 || times[found.Row] <= last - length);
        string reason =
            $"the table ends on day {NumberText.Show(Math.Round(last, 2))}"
            + (lastDay is null ? " (its last infection; --last-day gives another)" : "")
            + $", and 99% of infections take up to {NumberText.Show(Math.Round(length, 1))} days to end";
        if (kept.Count == 0)
        {
            throw table.Refusal($"no case was followed for long enough: {reason}. Run for more days.");
        }

        table.Warn(
            $"left out: {NameMatching.Count(cases.Count - kept.Count, "late case")}, whose offspring may be cut "
                + $"off, since {reason}."
        );
        return kept;
    }

    /// <summary>One infection. An infector who has no row of their own has row -1.</summary>
    private sealed record TracedCase(int Row, TracedCase? Earlier)
    {
        public int Offspring { get; set; }
    }
}
