using System.Text;
using AgentEpi.Fitting;
using AgentEpi.Observations;
using AgentEpi.Scenarios;
using AgentEpi.Tables;

namespace AgentEpi.Tests.Fitting;

public class FitDataTests
{
    private const string Cases = """
        date,total_cases,new_cases,cases
        2020-03-01,0,0,0
        2020-03-02,2,2,2
        2020-03-03,5,3,5
        2020-03-04,11,6,
        2020-03-05,20,9,20
        """;

    private static readonly Scenario School = Scenario.Load("boarding-school");
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("reported=total_cases", null, new double[] { 2, 5, 11, 20 })]
    [InlineData("reported=new_cases", null, new double[] { 2, 5, 11, 20 })]
    [InlineData("new_reported=total_cases", null, new double[] { 2, 3, 6, 9 })]
    [InlineData("new_reported=cases", null, new double[] { 2, 5, 20 })]
    [InlineData("new_reported=cases", true, new double[] { 2, 3, 7.5, 7.5 })]
    [InlineData("new_infections=new_cases", null, new double[] { 3, 6, 9 })]
    [InlineData("I=total_cases", null, new double[] { 2, 5, 11, 20 })]
    public void A_column_takes_the_form_of_its_series_where_its_title_or_a_flag_asks(
        string observe,
        bool? isCumulative,
        double[] values
    ) => Assert.Equal(values, Read(School, observe, isCumulative).Targets[0].Values);

    [Theory]
    [InlineData("I=total_cases", true)]
    [InlineData("I=cases", false)]
    [InlineData("R=total_cases", false)]
    public void A_running_total_matched_to_people_ill_now_gets_a_warning(string observe, bool warns)
    {
        Read(School, observe);

        Assert.Equal(warns, warnings.Exists(warning => warning.Contains("running totals", StringComparison.Ordinal)));
    }

    [Fact]
    public void Without_a_start_date_day_0_is_the_first_count_and_a_blank_stays_a_gap()
    {
        var data = Read(School, "I=cases");

        Assert.Equal(new DateOnly(2020, 3, 2), data.Scenario.StartDate);
        Assert.Equal([0, 1, 3], data.Targets[0].Days);
        Assert.Contains(warnings, warning => warning.Contains("day 0 is 2020-03-02", StringComparison.Ordinal));
    }

    [Fact]
    public void Dates_count_from_the_scenarios_start_unless_a_count_sets_it()
    {
        var dated = School.With("start_date", "2020-02-28");

        Assert.Equal([2, 3, 4, 6], Read(dated, "I=cases").Targets[0].Days);
        Assert.Equal(new DateOnly(2020, 3, 3), Read(dated, "I=cases", startAtCount: 4).Scenario.StartDate);
        Assert.Contains(
            "the values end before 2021-01-01",
            Assert.Throws<BadInputException>(() => Read(School.With("start_date", "2021-01-01"), "I=cases")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void One_row_of_a_wide_table_is_not_taken_for_two_series()
    {
        byte[] text = "Country,3/12/20,3/13/20,3/14/20\nChile,9,11,13\nPeru,1,2,3\n"u8.ToArray();
        var table = CaseTable.Of(Table.Parse(text, "wide.csv"), new() { Where = [("Country", "Chile")] }, warnings.Add);
        FittedColumn[] both = [FittedColumn.Parse("reported=cases"), FittedColumn.Parse("D=deaths")];

        var refusal = Assert.Throws<BadInputException>(() => FitData.Read(School, [table], both, null, warnings.Add));

        Assert.Contains("the same row", refusal.Message, StringComparison.Ordinal);
    }

    private FitData Read(Scenario scenario, string observe, bool? isCumulative = null, double? startAtCount = null)
    {
        var table = CaseTable.Of(
            Table.Parse(Encoding.UTF8.GetBytes(Cases), "cases.csv"),
            new() { IsCumulative = isCumulative },
            warnings.Add
        );
        return FitData.Read(scenario, [table], [FittedColumn.Parse(observe)], startAtCount, warnings.Add);
    }
}
