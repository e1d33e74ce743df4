using AgentEpi.Observations;

namespace AgentEpi.Tests.Observations;

public class CaseTableTests
{
    private const string States = """
        day,state,cases,deaths
        1,SP,4,0
        1,RJ,1,0
        1,TOTAL,5,0
        2,SP,6,1
        2,RJ,3,
        2,TOTAL,9,1
        """;

    [Fact]
    public void Rows_that_share_a_date_are_never_added_up_silently()
    {
        string message = Reading.Refusal(States, column: "cases");
        Assert.StartsWith("cases.csv:3: 3 rows have a value for day 1", message);
        Assert.Contains("--where \"state=...\" (SP, RJ, TOTAL), or add them up with --sum", message);
    }

    [Fact]
    public void A_sum_leaves_out_the_total_rows_and_says_so()
    {
        var reading = new Reading(States, new() { Sum = true });
        Assert.Equal("1=5 2=9", reading.Show("cases"));
        Assert.Contains("\"TOTAL\"", reading.Warnings);
    }

    [Fact]
    public void A_total_under_another_name_is_left_out_of_a_sum()
    {
        var days = Enumerable.Range(1, 5).Select(day => $"{day},North,{day}\n{day},South,3\n{day},Brasil,{day + 3}\n");
        var reading = new Reading($"day,place,cases\n{string.Concat(days)}", new() { Sum = true });
        Assert.Equal("1=4 2=5 3=6 4=7 5=8", reading.Show());
        Assert.Contains("\"Brasil\"", reading.Warnings);
    }

    [Fact]
    public void A_blank_is_never_zero_not_even_in_a_sum()
    {
        var reading = new Reading(States, new() { Sum = true, Where = [("state", "sp"), ("state", "rj")] });
        Assert.Equal("1=0", reading.Show("deaths"));
        Assert.Contains("1 day with a blank (2)", reading.Warnings);
    }

    [Fact]
    public void A_place_that_skips_a_day_makes_no_dip_in_a_sum_of_running_totals()
    {
        const string Text = "day,city,cases\n1,A,10\n2,A,12\n2,B,50\n3,A,14\n4,A,16\n4,B,56\n";
        var reading = new Reading(Text, new() { Sum = true, IsCumulative = true });
        Assert.Equal("1=10 2=62 4=72", reading.Show());
        Assert.Contains("rows missing from the sum (3)", reading.Warnings);
    }

    [Fact]
    public void Identical_rows_count_once_and_differing_ones_are_refused()
    {
        var reading = new Reading("day,cases\n1,4\n1,4\n2,5\n");
        Assert.Equal("1=4 2=5", reading.Show());
        Assert.Contains("identical", reading.Warnings);
        Assert.Contains("--sum", Reading.Refusal("day,cases\n1,4\n1,6\n"));
        Assert.Contains("--sum", Reading.Refusal("day,state,cases\n1,A,4\n1,B,4\n"));
    }

    [Fact]
    public void Every_group_and_column_comes_from_one_reading() =>
        Assert.Equal(
            ["SP 10 1", "RJ 4 0", "TOTAL 14 1"],
            new Reading(States)
                .Cases.GroupBy("State")
                .Select(group =>
                    $"{group.Name} {group.Table.Series("cases").Values.Sum()} "
                    + $"{group.Table.Series("deaths").Values.Sum()}"
                )
        );

    [Fact]
    public void NA_is_a_name_in_a_column_of_codes() =>
        Assert.Equal(
            "1=3",
            new Reading("day,code,cases\n1,NA,3\n1,BR,9\n1,,2\n", new() { Where = [("code", "na")] }).Show()
        );

    [Fact]
    public void An_unknown_value_gets_the_nearest_one() =>
        Assert.Contains(
            "no row has \"TOTL\" in the column \"state\". Did you mean \"TOTAL\"?",
            Reading.Refusal(States, new() { Where = [("state", "TOTL")] })
        );

    [Theory]
    [InlineData("5|8|12", true, "5 3 4", "")]
    [InlineData("5|||14", true, "5 3 3 3", "spread evenly")]
    [InlineData("2|NA|6", false, "2 4 6", "1 missing day (2020-03-14)")]
    [InlineData("10|20|19|25", true, "10 9 0 6", "1 downward correction (-1 on 2020-03-15)")]
    [InlineData("10|1100|120|150", true, "10 110 0 30", "-980 on 2020-03-15")]
    [InlineData("40|40|20|-50|8", false, "20 20 10 0 8", "in proportion")]
    [InlineData("3|-10|4", false, "0 0 4", "-10 on 2020-03-14")]
    public void Daily_counts_fill_gaps_and_settle_corrections(
        string cells,
        bool isCumulative,
        string counts,
        string warning
    )
    {
        var reading = new Reading(Reading.Dated("cases", cells.Split('|')), new() { IsCumulative = isCumulative });
        Assert.Equal(counts, string.Join(' ', reading.Cases.Series(null, SeriesForm.Daily).Values));
        Assert.Contains(warning, reading.Warnings);
    }

    [Fact]
    public void A_range_keeps_the_total_before_it_and_ignores_corrections_after_it()
    {
        var query = new SeriesQuery
        {
            IsCumulative = true,
            From = "2020-03-14",
            To = "15/03/2020",
        };
        var reading = new Reading(Reading.Dated("cases", "100", "110", "130", "65"), query);
        Assert.Equal("2020-03-14=110 2020-03-15=130", reading.Show());
        Assert.Equal("2020-03-14=10 2020-03-15=20", reading.Show(form: SeriesForm.Daily));
        Assert.Equal("2020-03-14=110 2020-03-15=130", reading.Show(form: SeriesForm.Cumulative));
    }

    [Theory]
    [InlineData("2020-04-01", null, "The series runs from 2020-03-13 to 2020-03-14")]
    [InlineData("2020-03-14", "2020-03-13", "lies after --to")]
    [InlineData("01/03/2020", null, "--from: \"01/03/2020\" is not one certain date")]
    public void A_range_that_selects_nothing_is_refused(string from, string? to, string message) =>
        Assert.Contains(message, Reading.Refusal(Reading.Dated("cases", "1", "2"), new() { From = from, To = to }));

    [Theory]
    [InlineData("casosAcumulados", "1|2|4", true)]
    [InlineData("Casos nuevos totales", "1|2|4", false)]
    [InlineData("cases", "1|2|3|4|5|6|7|8|9|10|11|12|13|14|15", true)]
    [InlineData("New York", "1|2|3|4|5|6|7|8|9|10|11|12|13|14|15", true)]
    [InlineData("new_cases", "1|2|3|4|5|6|7|8|9|10|11|12|13|14|15", false)]
    [InlineData("Cumulative daily cases", "1|2|4", true)]
    [InlineData("cases", "1|5|3|8|6|9", false)]
    [InlineData("cases", "1|2|4", null)]
    [InlineData("total", "1|5|3|8|6|9", null)]
    public void Running_totals_are_known_by_name_and_shape_or_else_asked_for(
        string name,
        string cells,
        bool? isCumulative
    )
    {
        var cases = new Reading(Reading.Dated(name, cells.Split('|'))).Cases;
        Assert.Equal(isCumulative, DailyCounts.LooksCumulative(cases.Series(null)));
        Assert.Equal(isCumulative is null, Record.Exception(() => cases.NewCounts(null)) is BadInputException);
    }

    [Fact]
    public void A_regions_name_says_nothing_of_the_form_and_its_spellings_are_one_region()
    {
        const string Text = "day,state,total_cases\n0,New York,1\n1,NEW YORK,4\n2,New York,9\n";

        var (name, region) = Assert.Single(new Reading(Text).Cases.GroupBy("state"));

        Assert.Equal("New York", name);
        Assert.Equal([1, 3, 5], region.NewCounts(null).Values);
    }

    [Fact]
    public void Weekly_counts_keep_their_total()
    {
        var reading = new Reading("day,new_cases\n7,70\n14,140\n21,700\n");

        var totals = reading.Cases.Series(null, SeriesForm.Cumulative);

        Assert.Equal([1, 21], [totals.Days[0], totals.Days[^1]]);
        Assert.Equal([10, 70, 210, 910], [totals.Values[0], totals.Values[6], totals.Values[13], totals.Values[20]]);
        Assert.Contains("one count a week", reading.Warnings);
    }

    [Theory]
    [InlineData("0,,12\n0,A,5\n0,B,7\n", true)]
    [InlineData("0,Brasil,122\n0,A,50\n0,B,70\n", true)]
    [InlineData("0,,20\n0,A,5\n0,B,7\n", false)]
    public void A_row_near_the_sum_of_the_others_is_noticed_even_on_one_day(string rows, bool warns)
    {
        var reading = new Reading("day,place,cases\n" + rows, new() { Sum = true });

        reading.Show();

        Assert.Equal(warns, reading.Warnings.Contains("twice", StringComparison.Ordinal));
    }

    [Fact]
    public void A_place_that_skips_a_day_is_no_correction_where_the_title_says_totals() =>
        Assert.Equal(
            "0=110 1=20 2=20",
            new Reading("day,place,total_cases\n0,A,100\n0,B,10\n1,B,20\n2,A,120\n2,B,30\n", new() { Sum = true }).Show(
                form: SeriesForm.Daily
            )
        );
}
