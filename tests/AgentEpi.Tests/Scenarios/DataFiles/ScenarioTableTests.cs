using AgentEpi.Observations;
using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Tests.Scenarios.DataFiles;

/// <summary>The tables that a scenario names: matrices, age counts, regions, edges and daily values.</summary>
public sealed class ScenarioTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("7.5,2\n1.125,9\n", null)]
    [InlineData("7,5;2\n1,125;9\n", null)]
    [InlineData("7,5 2,0\n1,125 9,0\n", null)]
    [InlineData("young,old\n7.5,2\n1.125,9\n", "young old")]
    [InlineData("young,7.5,2\nold,1.125,9\n", "young old")]
    [InlineData("age,old,young\nyoung,2,7.5\nold,9,1.125\n", "young old")]
    [InlineData("young old\nyoung 7.5 2\nold 1.125 9\n", "young old")]
    [InlineData(",0,20\n0,7.5,2\n20,1.125,9\n", "0 20")]
    [InlineData("0,20\n7.5,2\n1.125,9\n", "0 20")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",7.5,2\n\"2\",1.125,9\n", null)]
    [InlineData("\"\",\"[0,5)\",\"5+\"\n\"1\",7.5,2\n\"2\",1.125,9\n", "[0,5) 5+")]
    [InlineData("Contacts a day\n\n,a,b,Total\na,7.5,2,9.5\nb,1.125,9,10.125\nTotal,8.625,11,19.625\n", "a b")]
    public void A_matrix_is_read_with_any_labels(string text, string? labels)
    {
        var matrix = MatrixFile.Read(new(File(text)));
        Assert.Equal(
            [
                [7.5, 2],
                [1.125, 9],
            ],
            matrix.Values
        );
        Assert.Equal(labels?.Split(' '), matrix.Labels);
    }

    [Theory]
    [InlineData("3,2,1\n4,5,6\n", ":2: the matrix is not square: it has 2 rows and 3 columns")]
    [InlineData("1,2,3\n4,5\n7,8,9\n", ":2: this row of the matrix has 2 values")]
    [InlineData("1,2\n3,-4\n", ":2: a value of the matrix is negative")]
    [InlineData(",4.25,0.5\n2,9,1\n0.7,3,2\n", ":1: a value of the matrix is missing")]
    [InlineData("inf,4.25,0.5\n2,9,1\n0.7,3,2\n", ":1: \"inf\" is not a number")]
    [InlineData("#REF!,4.25,0.5\n2,9,1\n0.7,3,2\n", ":1: \"#REF!\" is not a number")]
    public void A_bad_matrix_is_refused(string text, string message) =>
        Refused(message, () => MatrixFile.Read(new(File(text))));

    [Theory]
    [InlineData("0", 0)]
    [InlineData("5-9", 5)]
    [InlineData("05 to 09", 5)]
    [InlineData("[10,15)", 10)]
    [InlineData("84+", 84)]
    [InlineData("under 5", 0)]
    [InlineData("<1", 0)]
    [InlineData("X20.24", 20)]
    [InlineData("80 anos ou mais", 80)]
    [InlineData("Total", null)]
    [InlineData("Region 5", null)]
    [InlineData("2.5", null)]
    [InlineData("2020", null)]
    [InlineData("", null)]
    public void An_age_label_gives_its_lower_age(string label, int? age) => Assert.Equal(age, AgeLabel.LowerAge(label));

    [Theory]
    [InlineData("0,1200\n5,900\n65,300\n")]
    [InlineData("Faixa;Pessoas\n65+;300\n5 a 64;900\n0 a 4;1.200\nTotal;2.400\n")]
    [InlineData("Age,M,F\n0-4,700,500\n5-64,450,450\n65+,100,200\n")]
    [InlineData(",year,age,population\n1,2020,0,1200\n2,2020,5,900\n3,2020,65,300\n")]
    public void Age_counts_come_in_order_and_without_their_total(string text) =>
        Assert.Equal([(0, 1200), (5, 900), (65, 300)], AgeCountsFile.Read(new(File(text))));

    [Theory]
    [InlineData("age,n\n0-4,10\n9-May,20\n10-14,5\n", "turned the band into a date")]
    [InlineData("age,n\n0,10\n0,20\n", ":3: a second row starts at age 0")]
    [InlineData("age,n\n0,10\n5,\n", ":3: the number of people is missing")]
    public void Bad_age_counts_are_refused(string text, string message) =>
        Refused(message, () => AgeCountsFile.Read(new(File(text))));

    [Theory]
    [InlineData("name,population,latitude,longitude\nBelém,1499641,-1.456,-48.5\nMacapá,512902,0.03,-51.07\n")]
    [InlineData("Belém\t1499641\t-1.456\t-48.5\nMacapá\t512902\t0.03\t-51.07\n")]
    [InlineData(
        "UF;Long;Lat;Cidade;População\nPA;-48,5;-1,456;Belém;1.499.641\nPA;-51,07;0,03;Macapá;512.902\n"
            + ";;;Total;2.012.543\n"
    )]
    public void Regions_are_read_by_their_header_or_their_order(string text) =>
        Assert.Equal(
            [("Belém", 1499641, -1.456, -48.5), ("Macapá", 512902, 0.03, -51.07)],
            RegionsFile
                .Read(new(File(text)))
                .Select(region => (region.Name, region.People, region.Latitude, region.Longitude))
        );

    [Theory]
    [InlineData("name,population\nA,5\nA,6\n", ":3: the region \"A\" is listed twice")]
    [InlineData("name,population\nA,5\nB,7\nSão Paulo,\n", ":4: the population is missing")]
    [InlineData("name,population\nA,many\nB,7\nC,8\n", ":2: \"many\" is not a number")]
    [InlineData("name,pop,lat,lon\nA,5,95,0\n", ":2: \"95\" is not between -90 and 90")]
    public void Bad_regions_are_refused(string text, string message) =>
        Refused(message, () => RegionsFile.Read(new(File(text))));

    [Theory]
    [InlineData("UF;Nome;População\nPR;Paraná;11\nAC;Acre;1\n")]
    [InlineData("date,state,cases,population\n2020-05-27,PR,3,11\n2020-05-27,AC,4,1\n2020-05-28,PR,5,11\n")]
    public void Populations_are_looked_up_in_the_column_that_has_the_regions(string text) =>
        Assert.Equal(
            [("PR", 11), ("AC", 1)],
            RegionsFile.Read(new(File(text)), ["ac", "pr"]).Select(region => (region.Name, region.People))
        );

    [Theory]
    [InlineData("7,3\n3,90\n", null, "7-3 3-90", "")]
    [InlineData("# Nodes: 3\n  7   3\n3\t90 # late\n", null, "7-3 3-90", "")]
    [InlineData("7,3.0\n3,90.0\n07,7\n", null, "7-3 3-90 07-7", "\"7\" and \"07\"")]
    [InlineData("Ana,Bob\nBob,Eve\n", null, "Ana-Bob Bob-Eve", "")]
    [InlineData("a,b\nb,c\n", null, "a-b b-c", "")]
    [InlineData(
        "source,target\nAna,Bob\nBob,Bob\nAna,Bob\n",
        null,
        "Ana-Bob Ana-Bob",
        ":3: rows that join an id to itself"
    )]
    [InlineData("7 3 0.5\n3 3 1\n3 90 2\n", null, "7-3:0.5 3-90:2", "1 in all")]
    [InlineData("weight;to;from\n0,5;3;7\n2;90;3\n", null, "7-3:0.5 3-90:2", "")]
    [InlineData("t,i,j\n20,7,3\n40,3,90\n", null, "7-3 3-90", "not used: t")]
    [InlineData("20 7 3 MED NUR\n40 3 90 NUR PAT\n", null, "7-3 3-90", "columns 2 and 3")]
    [InlineData("20 7 3\n40 3 9\n40 9 7\n", null, "7-3 3-9 9-7", "columns 2 and 3")]
    [InlineData("5 7 3 2\n1 3 90 4\n", "2 3 4", "7-3:2 3-90:4", "")]
    [InlineData("x,y,z\n5,7,3\n1,3,90\n", "Z y", "3-7 90-3", "")]
    public void Edges_are_read_from_the_columns_that_are_meant(
        string text,
        string? columns,
        string expected,
        string warning
    )
    {
        var warnings = new List<string>();
        var edges = EdgeListFile.Read(new(File(text)) { Columns = columns?.Split(' '), Warn = warnings.Add });
        string Weight(int edge) => edges.Weights is null ? "" : $":{NumberText.Show(edges.Weights[edge])}";
        var shown = edges.From.Select((from, edge) => $"{edges.Ids[from]}-{edges.Ids[edges.To[edge]]}{Weight(edge)}");
        Assert.Equal(expected, string.Join(' ', shown));
        Assert.Equal(warning.Length > 0, warnings.Count > 0);
        Assert.Contains(warning, string.Concat(warnings));
    }

    [Theory]
    [InlineData("5 7 3 2\n1 3 90 4\n", "columns = [2, 3]")]
    [InlineData("1,2\n3\n4,5\n", ":2: an edge needs two ids")]
    [InlineData("1,2,1\n2,3,-1\n", ":2: the weight is negative")]
    [InlineData("from,to,weight\nAna,Bob,heavy\nEve,Tom,2\nTom,Kim,1\n", ":2: \"heavy\" is not a number")]
    [InlineData("1,1\n", "no row joins two different ids")]
    public void Bad_edges_are_refused(string text, string message) =>
        Refused(message, () => EdgeListFile.Read(new(File(text))));

    [Theory]
    [InlineData("1\n0.5\n1.125\n", null)]
    [InlineData("fator\n1\n0,5\n1,125\n", null)]
    [InlineData("2,1.125\n0,1\n1,0.5\n", null)]
    [InlineData("data;R\n20/03/2020;1,125\n19/03/2020;0,5\n18/03/2020;1\n21/03/2020;\n", null)]
    [InlineData("day,school,work\n0,9,1\n1,9,0.5\n2,9,1.125\n", "Work")]
    public void Daily_values_come_by_day_from_day_0(string text, string? column) =>
        Assert.Equal([(0, 1), (1, 0.5), (2, 1.125)], DailyValuesFile.Read(new(File(text)), column, new(2020, 3, 18)));

    [Theory]
    [InlineData("date,factor\n2020-03-18,1\n", "needs a start_date")]
    [InlineData("day,factor\n0,1\n0,2\n", ":3: this is a second row for day 0")]
    [InlineData("day,factor\n0,1\n1,-2\n", ":3: the value is negative")]
    [InlineData("day,school,work\n0,1,1\n", "column key")]
    [InlineData("week,factor\n0,1\n5,0.5\n", "give the time in one column")]
    public void Bad_daily_values_are_refused(string text, string message) =>
        Refused(message, () => DailyValuesFile.Read(new(File(text)), null, null));

    [Theory]
    [InlineData("0\n0\n3\n1\n0\n0\n", null)]
    [InlineData("0,0,3,1,0,0\n", null)]
    [InlineData("secondary cases\n0\n0\nNA\n3\n1\n0\n0\n", null)]
    [InlineData("0.0e+00 4.0e+00\n1.0e+00 1.0e+00\n3.0e+00 1.0e+00\n", null)]
    [InlineData("frequency;offspring\n1;3\n1;1\n4;0\n", null)]
    [InlineData("offspring,cases\n0,4\n1,1\n3,1\nTotal,6\n", null)]
    [InlineData("offspring,cases,percent\n0,4,66\n1,1,17\n3,1,17\n", null)]
    [InlineData("case,offspring\n0,0\n1,0\n2,3\n3,1\n4,0\n5,0\n", null)]
    [InlineData("age,spread\n30,0\n41,0\n30,3\n8,1\n77,0\n5,0\n", "spread")]
    public void Offspring_come_from_counts_or_a_frequency_table(string text, string? column) =>
        Assert.Equal([4, 1, 0, 1], OffspringFile.Read(Table.Read(File(text)), new() { Column = column }));

    [Theory]
    [InlineData("0\n1.5\n", ":2: \"1.5\" is not a whole number")]
    [InlineData("0\n-1\n", ":2: \"-1\" is not a whole number")]
    [InlineData("1,0\n2,0\n3,4\n", "--frequency")]
    public void Bad_offspring_are_refused(string text, string message) =>
        Refused(message, () => OffspringFile.Read(Table.Read(File(text)), new()));

    private static void Refused(string message, Func<object> read) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(read).Message);

    private string File(string text) => scratch.Write("table.csv", text);
}
