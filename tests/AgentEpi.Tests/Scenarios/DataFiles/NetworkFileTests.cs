using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Scenarios.DataFiles;

/// <summary>The forms in which other tools write networks.</summary>
public sealed class NetworkFileTests : FileScenarios
{
    private const string Layer = "[[layer]]\ntype = 'network'\nfile = 't.csv'\n";
    private const string Market = "%%MatrixMarket matrix coordinate ";

    [Theory]
    [InlineData(Market + "pattern symmetric|%note|4 4 2|2 1|4 2", "2-1 4-2", "4 2 1 3", "", true)]
    [InlineData(Market + "real symmetric|3 3 2|2 1 0.5|3 2 2", "2-1:0.5 3-2:2", "3 2 1", "", false)]
    [InlineData(
        "*Vertices 3|1 \"A a\" 0.1 0.2|2 \"B\"|*Arcs|2 1 4|*Edges|1 3 c Blue",
        "B-A a:4 A a-3:1",
        "A a B 3",
        "",
        false
    )]
    [InlineData("*Network n|*vertices 4|*Edgeslist|1 2 3", "1-2 1-3", "1 2 3 4", "", false)]
    [InlineData("a b {'weight': 3, 'kind': 'home'}|b c {}", "a-b:3 b-c:1", "a b c", "", true)]
    [InlineData("a,b,{}|b,c,{}", "a-b b-c", "a b c", "", false)]
    [InlineData("0,1,0,0|1,0,1,0|0,1,0,0|0,0,0,0", "1-2 2-3", "1 2 3 4", "adjacency", true)]
    [InlineData(",a,c,b|a,0,0,2|b,2,3,0|c,0,0,1", "a-b:2 b-c:3", "a b c", "differ in 1 pair", true)]
    [InlineData("1 2 1|2 3 1|1 3 2", "1-2:1 2-3:1 1-3:2", "1 2 3", "column 3 is taken as the weight", false)]
    [InlineData("1 2 20|1 3 40|2 3 40|3 4 90", "1-2:20 1-3:40 2-3:40 3-4:90", "1 2 3 4", "as times do", false)]
    [InlineData("1 2 1600000020|1 3 1600000007", "1-2 1-3", "1 2 3", "column 3 looks like times", true)]
    [InlineData("from,to|José,Bo|Jose.,Bo", "José-Bo Jose.-Bo", "José Bo Jose.", "look alike", false)]
    [InlineData("from,to|Ana,Bo|ana,Bo", "Ana-Bo ana-Bo", "Ana Bo ana", "\"Ana\" and \"ana\"", false)]
    [InlineData("from,to|Zo\u00EB,Bo|Al,Zoe\u0308", "Zo\u00EB-Bo Al-Zo\u00EB", "Zo\u00EB Bo Al", "", true)]
    [InlineData("from,to,weight|b,a,0|a,b,9", "b-a:0 a-b:9", "b a", "b and a (0, 9)", true)]
    [InlineData("from,to,weight|a,b,9|b,a,0", "a-b:9 b-a:0", "a b", "a and b (9, 0)", false)]
    public void A_network_is_read_in_its_own_form(string file, string edges, string ids, string warning, bool differs)
    {
        var scenario = Load(Layer, file);
        var layer = (EdgeListLayer)scenario.Layers[0];
        var names = scenario.People.Ids!;
        string Weight(int edge) => layer.Weights is null ? "" : FormattableString.Invariant($":{layer.Weights[edge]}");
        Assert.Equal(
            edges,
            string.Join(' ', layer.From.Select((from, e) => $"{names[from]}-{names[layer.To[e]]}{Weight(e)}"))
        );
        Assert.Equal((ids, differs), (string.Join(' ', names), scenario.Corrections.Count > 0));
        AssertWarns(warning, scenario);
    }

    [Theory]
    [InlineData(Market + "pattern general|3 5 1|1 2", ":2: the matrix is not square")]
    [InlineData(Market + "pattern general|3 3 2|1 2", "2 entries")]
    [InlineData("*Vertices 2|*Edges|1 3", ":3: \"3\" is not a whole number from 1 to 2")]
    public void A_broken_network_is_refused(string file, string cause) => Assert.Contains(cause, Refusal(Layer, file));

    [Theory]
    [InlineData("b,a,0|a,b,9")]
    [InlineData("a,b,9|b,a,0")]
    public void A_pair_in_both_directions_has_its_larger_weight_in_any_order(string rows) =>
        Assert.Equal(9, Population.Build(Load(Layer, "from,to,weight|" + rows)).Layouts[0].LargestWeight);
}
