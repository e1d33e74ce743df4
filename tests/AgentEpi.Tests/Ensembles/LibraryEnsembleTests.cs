using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Sensitivities;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Ensembles;

/// <summary>The public surface, as docs/library.md shows it.</summary>
public class LibraryEnsembleTests
{
    [Fact]
    public void The_manuals_examples_give_what_they_say()
    {
        var school = Scenario.Load("boarding-school") with { Replicates = 200 };
        var ensemble = Ensemble.Run(school.With("disease.r0", 3));
        var peak = ensemble.Summary.Outcomes[Outcome.PeakInfectious];
        double inBed = ensemble.Summary.Median[Series.Infectious][7];
        Assert.InRange(inBed, 1, peak.Median);

        var outbreaks = new List<Outbreak>();
        Ensemble.Run(school, new() { RecordsTrees = true, OnOutbreak = outbreaks.Add });
        var largest = outbreaks.MaxBy(outbreak => outbreak.Outcomes[Outcome.FinalSize])!;
        var offspring = largest.Tree.Where(one => one.Infector is not null).CountBy(one => one.Infector!);
        Assert.Equal(largest.Outcomes[Outcome.FinalSize] - 1, offspring.Sum(infector => infector.Value));

        var halved = Scenario.Load("boarding-school-halved");
        var draws = new ParameterDraws(
            ["disease.beta"],
            [
                [1.5],
                [1.6],
                [1.7],
                [1.8],
            ]
        );
        var comparison = Comparison.Run([school, halved], new() { Parameters = draws });
        var averted = comparison.Differences.First(one => one.Outcome == Outcome.Infections);
        var (least, most) = averted.ParameterRange;
        var rankings = comparison.Rankings.Where(one => one.Outcome == Outcome.Infections);
        var best = rankings.MaxBy(one => one.ProbabilityBest)!;
        Assert.InRange(averted.Averted, least - 1e-9, most + 1e-9);
        Assert.Equal(halved.Name, best.Scenario.Name);

        var sweep = Sweep.Run(school, [new("disease.r0", 1.5, 2, 3), new("initial.infectious", 1, 10)]);
        var sizes = sweep.Points.Select(point => point.Outcomes[Outcome.FinalSize].Mean);
        Assert.Equal(ensemble.Summary.FinalSize.Mean, sizes.ElementAt(4));

        var unsure = school.With("uncertain", "[{ key = 'disease.r0', low = 2, high = 4 }]");
        var sensitivity = Sensitivity.Run(unsure, new() { Method = SensitivityMethod.Sobol, UsesTwin = true });
        var index = sensitivity.Indices.First(one => one.Outcome == Outcome.FinalSize);
        Assert.Equal(1, index.Value, 0.05);

        var reacting = new EnsembleOptions { Policy = day => day.SetContacts(day[Series.Infectious] > 20 ? 0.2 : 1) };
        var flattened = Ensemble.Run(school, reacting);
        Assert.True(flattened.Summary.PeakInfectious.Most < peak.Median);
    }
}
