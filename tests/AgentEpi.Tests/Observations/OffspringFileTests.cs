using System.Text;
using AgentEpi.Observations;
using AgentEpi.Tables;

namespace AgentEpi.Tests.Observations;

/// <summary>Offspring are counted from who infected whom, and never from ids or ages. A | ends a line.</summary>
public sealed class OffspringFileTests
{
    private const string Tree = "replicate,agent,infector,time,onset,end|";

    [Theory]
    [InlineData("infector,infectee|11,12|11,13|12,14", "2 1 1")]
    [InlineData("source,target|Al,Bo|Al,Cy|Bo,Di|Ed,", "3 1 1")]
    [InlineData("infector,infected|11,12|11,13|12,14", "2 1 1")]
    [InlineData("infector,infected|11,0|12,2|13,0|14,1", "2 1 1")]
    [InlineData("case_id,age,infected_by|4,30,2|1,41,NA|2,8,1.0|3,55,1.0", "2 1 1")]
    [InlineData("id,infector,secondary_cases|1,,0|2,9,2|3,9,0|4,9,1", "2 1 1")]
    [InlineData("id,infector|1,0|2,1|3,1|4,2", "2 1 1")]
    [InlineData("infector,infectee|0,1|0,2|1,3", "2 1 1")]
    [InlineData("case,place,secondary|A,x,0|B,x,2|Subtotal x,,2|C,y,0|D,y,1|Total,,3", "2 1 1")]
    [InlineData("case,secondary|A,0|B,2|C,0|D,1|,3", "2 1 1")]
    [InlineData(Tree + "0,1,,0,0,2|0,2,1,1,1,3|1,1,,0,0,2|1,2,1,1,1,3", "2 2")]
    [InlineData(Tree + "0,3,1,6,6,8|0,1,,0,0,2|0,2,1,1,1,6|0,1,2,5,5,7", "1 3")]
    public void Each_case_is_counted_once(string file, string histogram) =>
        Assert.Equal(
            histogram,
            string.Join(
                ' ',
                Read(file, new() { LastDay = file.StartsWith(Tree, StringComparison.Ordinal) ? 10 : null })
            )
        );

    [Fact]
    public void Late_cases_are_left_out_whether_or_not_they_have_ended()
    {
        // Infections last up to 5 days, so those after day 5 of 10 are late, the short one of agent 3 too.
        string file = Tree + "0,1,,0,0,5|0,2,1,4,4,9|0,3,2,7,7,8|0,4,2,8,8,12";
        Assert.Equal([0, 1, 1], Read(file, new() { LastDay = 10 }));
    }

    [Theory]
    [InlineData("case_id,age,sex|1,34,F|2,0,M", null, "\"age\" does not count offspring")]
    [InlineData("case_id,age,sex|1,34,F|2,0,M", "age", "\"age\" does not count offspring")]
    [InlineData("case_number,sex|1,F|2,F|3,M|4,F|5,M", null, "numbers the rows")]
    [InlineData("case,x|A,34|B,8|C,61|D,45|E,45", null, "no 0 or 1")]
    [InlineData("infector,infectee|11,12|11,13", "infector", "holds ids")]
    [InlineData("infector,infectee|11,13|12,13", null, ":3: \"13\" is infected twice")]
    [InlineData("scenario," + Tree + "a,0,1,,0,0,2|b,0,1,,0,0,2", null, "--where \"scenario=a\"")]
    public void What_cannot_be_offspring_is_refused(string file, string? column, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(file, new() { Column = column })).Message);

    private static long[] Read(string file, OffspringQuery query) =>
        OffspringFile.Read(Table.Parse(Encoding.UTF8.GetBytes(file.Replace('|', '\n')), "t.csv"), query);
}
