using AgentEpi.Tests.Observations;

namespace AgentEpi.Tests.Tables;

public class DateAndNumberTests
{
    [Theory]
    [InlineData("2020-03-18")]
    [InlineData("2020/3/18")]
    [InlineData("20200318")]
    [InlineData("18/03/2020")]
    [InlineData("3/18/20")]
    [InlineData("18.3.2020")]
    [InlineData("18-Mar-20")]
    [InlineData("18MAR2020")]
    [InlineData("Wednesday, March 18th, 2020")]
    [InlineData("18 de março de 2020")]
    [InlineData("18. März 2020")]
    [InlineData("2020年3月18日")]
    [InlineData("2020-03-18T23:30:00-03:00")]
    [InlineData("2020-03-18 00:00:00.000 UTC")]
    [InlineData("3/18/2020 11:59 PM")]
    [InlineData("Wed, 18 Mar 2020 10:00:00 GMT")]
    [InlineData("43908")]
    [InlineData("1584532800")]
    [InlineData("1584532800000")]
    public void The_usual_spellings_of_a_date_are_read(string date) =>
        Assert.Equal("2020-03-18=5", new Reading($"date;cases\n{date};5\n").Show());

    [Theory]
    [InlineData("01/02/2020", "13/02/2020", null, "2020-02-01")]
    [InlineData("01/02/2020", "01/13/2020", null, "2020-01-02")]
    [InlineData("20-02-01", "20-02-13", null, "2020-02-01")]
    [InlineData("01/02/2020", "02/02/2020", "dd/mm/yyyy", "2020-02-01")]
    [InlineData("01/02/2020", "02/02/2020", "%m/%d/%Y", "2020-01-02")]
    [InlineData("1/2/20", "2/2/20", "MM/dd/yyyy", "2020-01-02")]
    [InlineData("01/02/2020", "02/02/2020", "dmy", "2020-02-01")]
    [InlineData("01022020", "02022020", "ddMMyyyy", "2020-02-01")]
    public void The_whole_column_or_the_format_settles_day_and_month(
        string first,
        string second,
        string? format,
        string expected
    ) =>
        Assert.StartsWith(
            $"{expected}=1",
            new Reading($"date,cases\n{first},1\n{second},2\n", new() { DateFormat = format }).Show()
        );

    [Fact]
    public void Rows_that_are_filtered_out_still_settle_the_order() =>
        Assert.Equal(
            "2020-02-01=1",
            new Reading("date,state,cases\n01/02/2020,A,1\n13/02/2020,B,2\n", new() { Where = [("state", "A")] }).Show()
        );

    [Theory]
    [InlineData("01/02/2020", "02/02/2020", null, ":2: \"01/02/2020\" can be 2020-02-01 or 2020-01-02")]
    [InlineData("01/02/2020", "02/02/2020", null, "--date-format")]
    [InlineData("13/02/2020", "02/14/2020", null, "as the rest of its column is")]
    [InlineData("2020-02-28", "2020-02-30", null, ":3: \"2020-02-30\" is not a date")]
    [InlineData("12/02/2020", "13/02/2020", "mdy", ":3: \"13/02/2020\" is not a date when read as month, day, year")]
    [InlineData("12/02/2020", "13/02/2020", "HH", "--date-format: \"HH\"")]
    [InlineData("18-Mar", "19-Mar", null, ":2: \"18-Mar\" is not a date with a day, a month and a year")]
    public void Dates_that_stay_open_or_are_wrong_are_refused(
        string first,
        string second,
        string? format,
        string message
    ) =>
        Assert.Contains(
            message,
            Reading.Refusal($"date,cases\n{first},1\n{second},2\n", new() { DateFormat = format })
        );

    [Theory]
    [InlineData("1.546|0.5", 1.546)]
    [InlineData("1.546|2.25", 1.546)]
    [InlineData("1.546|2,5", 1546)]
    [InlineData("1.546|1.200.300", 1546)]
    [InlineData("1.546|922", 1546)]
    [InlineData("1.546|2|1306", 1.546)]
    [InlineData("1.546|2|2.143", 1.546)]
    [InlineData("1,546|0,5", 1.546)]
    [InlineData("1,546|922", 1546)]
    [InlineData("12,34,567.5|1", 1234567.5)]
    [InlineData("1'546|1", 1546)]
    [InlineData("1\u00A0546,5|1", 1546.5)]
    [InlineData("−12|1", -12)]
    [InlineData("(12)|1", -12)]
    [InlineData("41,5 %|40%", 0.415)]
    public void The_whole_column_settles_the_decimal_mark(string cells, double first) =>
        Assert.Equal(first, new Reading(Reading.Dated("cases", cells.Split('|'))).Cases.Series(null).Values[0]);

    [Fact]
    public void A_column_that_does_not_settle_it_needs_the_flag_or_another_column()
    {
        string text = Reading.Dated("cases", "1.546", "2.100");
        Assert.Contains(":2: \"1.546\" can be 1.546 or 1546", Reading.Refusal(text));
        Assert.Contains("--decimal", Reading.Refusal(text));
        Assert.Equal([1546, 2100], new Reading(text, new() { DecimalMark = ',' }).Cases.Series(null).Values);
        Assert.Equal(
            [1546, 2100],
            new Reading(Reading.Dated("cases;rate", "1.546;0,5", "2.100;0,7")).Cases.Series("cases").Values
        );
    }

    [Fact]
    public void A_column_that_groups_thousands_only_now_and_then_needs_the_flag() =>
        Assert.Contains("--decimal", Reading.Refusal(Reading.Dated("cases", "922", "1.142", "1306", "1.610")));

    [Fact]
    public void Another_state_that_passes_a_thousand_settles_it() =>
        Assert.Equal(
            "1=1546",
            new Reading("day;state;cases\n1;A;922\n2;A;1.142\n1;B;1.546\n", new() { Where = [("state", "B")] }).Show()
        );

    [Fact]
    public void A_small_state_beside_a_large_one_does_not_turn_thousands_into_decimals() =>
        Assert.Contains(
            "can be 1.546 or 1546",
            Reading.Refusal("day;state;cases\n1;A;2\n1;B;1.546\n2;A;3\n2;B;2.100\n", new() { Where = [("state", "B")] })
        );

    [Theory]
    [InlineData("1.5|2,5", "does not fit the decimal point")]
    [InlineData("1|1e999", "not a number")]
    [InlineData("1|1 2", "not a number")]
    [InlineData("1|Infinity", "not a number")]
    public void Numbers_that_fit_no_reading_are_refused(string cells, string message) =>
        Assert.Contains(message, Reading.Refusal(Reading.Dated("cases", cells.Split('|'))));
}
