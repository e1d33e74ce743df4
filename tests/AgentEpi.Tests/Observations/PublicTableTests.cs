using AgentEpi.Observations;
using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Tables;
using MathNet.Numerics.LinearAlgebra;

namespace AgentEpi.Tests.Observations;

/// <summary>Files as their producers published them.</summary>
public class PublicTableTests
{
    [SkippableTheory]
    [InlineData("jhu_deaths.csv", "Country/Region", "Australia", null, "2020-08-27", 583)]
    [InlineData("ms_arquivo_geral_2020-04-20.csv", "estado", "SP", "casosAcumulados", "2020-04-11", 8419)]
    [InlineData("ms_arquivo_geral_2020-04-20.csv", "estado", "SP", "obitosAcumulados", "2020-04-11", 560)]
    [InlineData("ecdc_semicolon_2020-06-22.csv", "geoId", "ES", "deaths", "2020-05-25", -1918)]
    [InlineData("brazil_states_wcota.csv", "state", "MG", "totalCases", "2020-07-13", 76822)]
    [InlineData("brazil_states_wcota.csv", "country", "Brazil", "deaths", "2020-07-28", 89060)]
    [InlineData("chile_totales_nacionales_2020-06-20.csv", "Fecha", "Casos totales", null, "2020-03-29", 2139)]
    [InlineData("jf_sjdr_brasilio_to_2020-05-27.csv", "city", "sao joao del-rei", "confirmed", "2020-03-26", 1)]
    public void A_published_value_is_found(
        string file,
        string key,
        string place,
        string? column,
        string date,
        double value
    )
    {
        var series = Read(file, new() { Where = [(key, place)], Sum = true }).Series(column);
        Assert.Equal(value, series.Values[Array.IndexOf(series.Days, series.DayOf(date, "date"))]);
    }

    [SkippableFact]
    public void Brazils_daily_cases_add_up_to_its_total() =>
        Assert.Equal(
            1_085_038,
            Read("ecdc_semicolon_2020-06-22.csv", new() { Where = [("geoId", "BR")] }).Series("cases").Values.Sum()
        );

    [SkippableTheory]
    [InlineData("brazil_states_wcota.csv", "state", "totalCases", true, 28)]
    [InlineData("brazil_states_wcota.csv", "state", "recovered", true, 28)]
    [InlineData("brazil_states_wcota.csv", "state", "newDeaths", false, 28)]
    [InlineData("ms_arquivo_geral_2020-04-20.csv", "estado", "casosAcumulados", true, 27)]
    [InlineData("ecdc_semicolon_2020-06-22.csv", "geoId", "cases", false, 9)]
    [InlineData("jf_sjdr_brasilio_to_2020-05-27.csv", "city", "confirmed", true, 2)]
    [InlineData("jhu_confirmed.csv", "Country/Region", null, true, 7)]
    [InlineData("jhu_recovered.csv", "Country/Region", null, true, 7)]
    public void Daily_counts_keep_the_published_total_of_every_place(
        string file,
        string key,
        string? column,
        bool isCumulative,
        int places
    )
    {
        var groups = Read(file, new() { Sum = true }).GroupBy(key);
        Assert.Equal(places, groups.Count);
        foreach (var (_, table) in groups)
        {
            var (published, daily) = (table.Series(column), table.NewCounts(column));
            Assert.True(daily.Values.Min() >= 0);
            double filledIn = daily.Days.Except(published.Days).Sum(day => daily.Values[day - daily.Days[0]]);
            Assert.Equal(
                isCumulative ? published.Values[^1] : published.Values.Sum() + filledIn,
                daily.Values.Sum(),
                tolerance: 1e-6
            );
        }
    }

    [SkippableFact]
    public void Brazils_contact_matrix_has_its_largest_eigenvalue()
    {
        var matrix = Matrix<double>.Build.DenseOfRowArrays(
            MatrixFile.Read(new(Needs.PublicData("prem2021_brazil_all.csv"))).Values
        );
        Assert.Equal(15.759, matrix.Evd().EigenValues.Max(value => value.Real), precision: 3);
        Assert.All(["home", "school", "work", "community"], setting =>
            Assert.Equal(16, MatrixFile.Read(new(Needs.PublicData($"prem2021_brazil_{setting}.csv"))).Values.Length)
        );
    }

    [SkippableFact]
    public void Brazils_ages_add_up_to_its_population()
    {
        var ages = AgeCountsFile.Read(new(Needs.PublicData("age_single_year_brazil.csv")));
        Assert.Equal(Enumerable.Range(0, 85), ages.Select(age => age.LowerAge));
        Assert.Equal(211_574_458, ages.Sum(age => age.People));
    }

    [SkippableFact]
    public void The_hospital_ward_has_75_people_in_1139_pairs()
    {
        var warnings = new List<string>();
        var edges = EdgeListFile.Read(new(Needs.PublicData("sociopatterns_hospital.dat")) { Warn = warnings.Add });
        Assert.Equal(75, edges.Ids.Length);
        Assert.Equal(
            1139,
            edges.From.Zip(edges.To, (from, to) => (Math.Min(from, to), Math.Max(from, to))).Distinct().Count()
        );
        Assert.Contains("columns 2 and 3", Assert.Single(warnings));
    }

    private static CaseTable Read(string file, SeriesQuery query) =>
        CaseTable.Of(Table.Read(Needs.PublicData(file)), query, _ => { });
}
