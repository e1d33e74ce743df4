using System.Text.Json.Nodes;

namespace AgentEpi.Cli.Tests.Fits;

/// <summary>The fits of the published notes, with the commands that the docs give.</summary>
public sealed class PublicFitTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void Minas_Gerais_is_fitted_at_least_as_well_as_by_SciPy()
    {
        var fit = Fit(
            "brazil_states_wcota.csv",
            """
            fit-ufjf --where state=MG --to 2020-07-13 --observe reported=totalCases --observe D=deaths --loss l1
            --free disease.beta=0.05:1 --free reporting.fraction=0:1 --free disease.infectious=9.32:31.3
            --free disease.death_rate=0.000185:0.00425 --free intervention.distancing.factor=0:1
            --free intervention.distancing.day=0:end-14 --free intervention.distancing.ramp=2:30 --uncertainty none
            """
        );

        Assert.InRange((double)fit["loss"]!, 0.05, 0.133);
        Assert.Equal(
            (double)fit["loss"]!,
            fit["series"]!.AsObject().Sum(series => (double)series.Value!["relative_l1_error"]!),
            1e-6
        );
    }

    [SkippableFact]
    public void Sao_Paulos_cases_fix_the_growth_rate_and_the_fit_warns_that_they_do_not_fix_R0()
    {
        var fit = Fit(
            "ms_arquivo_geral_2020-04-20.csv",
            """
            sao-paulo --where estado=SP --to 2020-04-11 --observe I=casosAcumulados --loss sse
            --free disease.beta=0.1:5 --free disease.infectious=0.5:10 --uncertainty none
            """
        );

        double Estimate(string key) => (double)fit["parameters"]![key]!["estimate"]!;
        Assert.Equal(0.207, Estimate("disease.beta") - (1 / Estimate("disease.infectious")), 0.001);
        Assert.Contains("cannot fix disease.infectious", fit["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [SkippableFact, Long]
    public void The_backtest_from_13_July_beats_the_note_in_Minas_Gerais_and_the_plain_trend_over_all_states()
    {
        File.Copy(
            Path.Combine(Needs.RepositoryRoot, "examples", "brazil-populations.csv"),
            scratch.PathOf("people.csv")
        );

        var fit = Fit(
            "brazil_states_wcota.csv",
            """
            fit-covid --to 2020-07-28 --by state --populations people.csv --start-at 20 --backtest 15 --damping 0.8
            --observe reported=totalCases --observe D=deaths --free disease.r0=1:6 --free initial.reported=5:500
            --free severity.death=0.0005:0.05 --free intervention.first.day=0:30
            --free intervention.first.factor=0.2:1.5 --free intervention.second.day=20:end-14
            --free intervention.second.factor=0.4:2 --draws 30
            """
        );

        Assert.Equal(27, fit["regions"]!.AsObject().Count);
        foreach (var (series, notesError) in new[] { ("reported", 0.37), ("D", 0.45) })
        {
            var scores = fit["backtest"]![series]!;
            Assert.InRange(
                (double)fit["regions"]!["MG"]!["backtest"]![series]!["model"]!["last_day_error"]!,
                -notesError,
                notesError
            );
            Assert.InRange((double)scores["model"]!["wis"]!, 0, (double)scores["trend"]!["wis"]!);
            Assert.InRange((double)scores["model"]!["coverage_95"]!, 0.9, 1);
        }
    }

    private JsonNode Fit(string file, string arguments) =>
        JsonNode.Parse(
            scratch.Succeed([
                "fit",
                .. arguments.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries),
                "--data",
                Needs.PublicData(file),
                "--no-report",
                "--json",
            ])
        )!;
}
