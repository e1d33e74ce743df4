using System.Text.RegularExpressions;
using AgentEpi.Deterministic;
using AgentEpi.Ensembles;
using AgentEpi.Estimates;
using AgentEpi.Fitting;
using AgentEpi.Observations;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Fitting;

/// <summary>The public surface, as docs/library-fits.md shows it.</summary>
public class LibraryFitTests
{
    private static readonly string Examples = Path.Combine(Needs.RepositoryRoot, "examples");

    [Fact]
    public void A_fit_gives_estimates_a_forecast_and_draws_that_a_comparison_takes()
    {
        var scenario = Scenario.Load("boarding-school");
        var cases = CaseTable.Load(Path.Combine(Examples, "boarding-school.csv"));
        ObservedColumn[] observed = [new("I", cases, "in_bed")];
        FreeKey[] free = [new("disease.beta", 0.1, 5), new("disease.infectious", 0.5, 10)];
        var options = new FitOptions
        {
            Loss = LossKind.Squares,
            Draws = 40,
            ForecastDays = 3,
        };

        var fit = Fit.Run(scenario, observed, free, options);
        var (beta, low, high) = fit["disease.beta"];
        var r0 = fit.Outcomes["r0"];

        var forecast = fit.Forecasts.First(one => one is { SeriesName: "I", Future: "current" });
        var last = forecast.Points[^1];

        var baseline = fit.Scenario with { Replicates = 40 };
        var closure = baseline.With("intervention", "[{ type = 'contacts', day = 3, factor = 0.3 }]");
        var averted = Comparison.Run([baseline, closure], new() { Parameters = fit.Draws });

        Assert.Equal(1.66659, beta, 1e-4);
        Assert.Equal(1.66659 / 0.44204, r0.Value, 1e-3);
        Assert.Equal(38, fit.Draws["disease.beta"].Count(draw => draw >= low && draw <= high));
        Assert.Equal(fit.Curves["I"].Count - 1 + 3, last.Day);
        Assert.Equal(fit.Draws["disease.beta"][7], averted.Ensembles[1].Scenario.ForReplicate(7).Disease.BetaPerDay);
    }

    [Fact]
    public void Growth_and_Rt_come_from_values_in_memory()
    {
        var start = new DateOnly(2020, 3, 1);
        var counts = Enumerable.Range(0, 40).Select(day => (start.AddDays(day), 100 * Math.Pow(2, day / 7.0)));
        var cases = CaseTable.FromDates("cases", counts, new() { IsCumulative = false });

        var growth = GrowthFit.Run(cases, lastDays: 14);
        var rt = RtAnalysis.Run(cases, new CoriMethod(SerialMeanDays: 4.7, SerialDeviationDays: 2.9));

        Assert.Equal(7, growth.DoublingDays.Value, 1e-9);
        Assert.Equal(100 * Math.Pow(2, 46 / 7.0), growth.Projection(7).Value, 1e-6);
        Assert.Equal(new SeriesPoint(start.DayNumber, start, 100, 1), cases.Series().Points[0]);
        Assert.Equal(start.AddDays(39), rt.Points[^1].Date);

        // The Euler-Lotka equation, for one day plus a gamma variable.
        double rate = Math.Log(2) / 7,
            shape = Math.Pow(3.7 / 2.9, 2);
        Assert.Equal(Math.Exp(rate) * Math.Pow(1 + (rate * 3.7 / shape), shape), rt.Points[^1].Rt.Value, 0.003);
    }

    [Fact]
    public void Offspring_come_from_a_file_or_from_counts()
    {
        var fromFile = OffspringFit.Load(Path.Combine(Examples, "offspring.csv"));
        var fromCounts = OffspringFit.Of([60, 20, 10, 0, 0, 0, 10]);

        Assert.Equal(1, fromCounts.Mean.Value);
        Assert.Equal(0.2, fromCounts.ShareOfCasesBehind(0.8), 1e-12);
        Assert.Equal(OffspringFit.Of(fromFile.CasesByOffspring).Dispersion, fromFile.Dispersion);
    }

    [Fact]
    public void Regions_are_fitted_alike_and_one_without_a_population_is_named()
    {
        using var scratch = new Scratch();
        var town = SyntheticData.Town;
        var rows = new[] { ("North", 0.4), ("South", 0.6), ("West", 0.5) }.SelectMany(region =>
            DeterministicTwin
                .Solve(town.With("disease.beta", region.Item2).With("population.size", 50_000))
                .Curves["I"]
                .ToArray()
                .Select((ill, day) => FormattableString.Invariant($"{region.Item1},{day},{Math.Round(ill)}\n"))
        );
        scratch.Write("cases.csv", $"place,day,ill\n{string.Concat(rows)}");

        var fits = Fit.RunByRegion(
            town,
            [new("I", CaseTable.Load(scratch.PathOf("cases.csv")))],
            [new("disease.beta", 0.1, 2)],
            "place",
            new Dictionary<string, double> { ["North"] = 50_000, ["South"] = 50_000 },
            new() { Uncertainty = UncertaintyKind.None }
        );

        Assert.Equal([0.4, 0.6], fits.Select(fit => Math.Round(fit["disease.beta"].Value, 3)));
        Assert.StartsWith("West is left out", fits[1].Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_key_with_a_prior_is_held_at_its_centre_unless_it_is_free()
    {
        var doubtful = SyntheticData.Town.With(
            "uncertain",
            "[{ key = 'disease.beta', low = 0.2, high = 0.4 }, { key = 'disease.infectious', low = 3, high = 5 }]"
        );

        var fit = SyntheticData
            .Free("disease.beta=0.1:2")
            .Fit(doubtful, SyntheticData.Exact(SyntheticData.Town, Series.Infectious));

        Assert.Equal(0.5, fit["disease.beta"].Value, 1e-4);
        Assert.Contains("holds disease.infectious at 4", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Refusals_and_warnings_name_members_and_not_flags()
    {
        static string Refusal(Func<object> work) => Assert.Throws<BadInputException>(work).Message;
        var school = Scenario.Load("boarding-school");
        var twice = CaseTable.FromDays("--sum cases", [(1, 3), (1, 4), (2, 5)]);
        var totals = CaseTable.FromDays("total_cases", [(1, 10), (2, 30), (3, 40), (4, 45), (5, 47)]);
        FreeKey[] free = [new("disease.beta", 0.1, 5)];

        Assert.Contains("with Sum = true", Refusal(() => twice.Series()));
        Assert.Contains("SeriesForm.Daily", Assert.Single(GrowthFit.Run(totals).Warnings));
        Assert.Contains(
            "with HeldOutDays",
            Refusal(() => Fit.Run(school, [new("I")], free, new() { HeldOutDays = 13 }))
        );
        Assert.StartsWith("FreeKey: ", Refusal(() => Fit.Run(school, [new("I")], [new("disease.beta", 2, 1)])));
        Assert.StartsWith("Draws must be", Refusal(() => Fit.Run(school, [new("I")], free, new() { Draws = 0 })));
        Assert.StartsWith("SerialMeanDays", Refusal(() => RtAnalysis.Run(totals, new CoriMethod(double.NaN, 1))));
        Assert.Equal("\"a --sum b\" or Period = PeriodKind.Week.", CallerWording.Of("\"a --sum b\" or --period week."));
    }

    [Fact]
    public void Every_flag_that_these_folders_mention_has_a_wording_for_callers()
    {
        string[] folders = ["Observations", "Estimates", "Fitting"];
        var mentions = folders
            .SelectMany(folder =>
                Directory.GetFiles(
                    Path.Combine(Needs.RepositoryRoot, "src", "AgentEpi", folder),
                    "*.cs",
                    SearchOption.AllDirectories
                )
            )
            .SelectMany(path => Regex.Matches(File.ReadAllText(path), @"(?<=["" ])--[a-z][a-z-]*( [\w=]+)?"))
            .Select(match => match.Value)
            .ToList();

        // Trend lines and the parsing of weights are the tool's alone, and the last two are reworded with their values.
        Assert.Contains("--cumulative", mentions);
        Assert.Equal(
            ["--break", "--dated", "--weeks", "--weight"],
            mentions
                .Select(CallerWording.Of)
                .Where(text => text.StartsWith('-'))
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("library-fits.md", "Fitting/LibraryFitTests.cs")]
    [InlineData("library.md", "Ensembles/LibraryEnsembleTests.cs")]
    public void Every_line_of_the_manuals_examples_is_in_a_test(string pageName, string testFile)
    {
        string page = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs", pageName));
        string tests = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "tests", "AgentEpi.Tests", testFile));
        static string Bare(string code) => Regex.Replace(code, @"//.*|[\s,]", "");
        var lines = Regex
            .Matches(page, "```csharp(.*?)```", RegexOptions.Singleline)
            .SelectMany(block => block.Groups[1].Value.Split('\n'))
            .ToList();

        Assert.NotEmpty(lines);
        Assert.All(lines, line => Assert.Contains(Bare(line), Bare(tests), StringComparison.Ordinal));
    }
}
