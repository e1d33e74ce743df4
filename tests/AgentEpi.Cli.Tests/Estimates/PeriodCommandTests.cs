using System.Text.Json.Nodes;

namespace AgentEpi.Cli.Tests.Estimates;

public sealed class PeriodCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Series_takes_the_period_the_year_and_the_zeros_from_its_flags()
    {
        scratch.Write("cases.csv", "week,cases\n9,70\n10,\n12,7\n");

        var result = scratch.Run("series cases.csv --period week --year 2022 --weeks iso --missing zero".Split(' '));

        Assert.Equal("date,value\n2022-02-28,70\n2022-03-07,0\n2022-03-14,0\n2022-03-21,7\n", result.Output);
    }

    [Fact]
    public void Rt_of_weekly_counts_leaves_out_the_imported_and_says_how_much_is_reported()
    {
        // A steady 7,000 cases a week, of whom 2,800 are imported: each case infects 0.6 others here.
        var weeks = Enumerable.Range(1, 6).Select(week => $"{week},7000,2800\n");
        scratch.Write("cases.csv", $"week,new_cases,abroad\n{string.Concat(weeks)}");
        const string Flags =
            "--si-mean 2.6 --si-sd 1.3 --imported abroad --reporting-delay 1 --as-of 99 --json --no-report";

        var last = JsonNode.Parse(scratch.Run($"rt cases.csv {Flags}".Split(' ')).Output)!["estimates"]!.AsArray()[^1]!;

        Assert.Equal(0.6, (double)last["rt"]!, tolerance: 0.001);
        Assert.Equal(1, (double)last["reported_share"]!, tolerance: 1e-9);
    }
}
