using AgentEpi.Ensembles;
using AgentEpi.Reports.Figures;
using AgentEpi.Reports.Outbreaks;
using AgentEpi.Reports.Pages;
using AgentEpi.Scenarios;
using static AgentEpi.Reports.Wording;
using Color = ScottPlot.Color;

namespace AgentEpi.Reports.Studies;

/// <summary>The figure and the page of scenarios that were run on common random numbers.</summary>
internal sealed class ComparisonReport(Comparison comparison)
{
    private readonly IReadOnlyList<Ensemble> ensembles = comparison.Ensembles;
    private readonly OverlaidCurves overlay = new(
        comparison.Ensembles.Select(
            (ensemble, index) => (ensemble.Scenario.Name, Palette.At(index, comparison.Ensembles.Count), ensemble)
        )
    );

    private string IntervalName => RangeNames.OfMean(ensembles[0].Summary.Replicates);

    private Scenario Baseline => ensembles[0].Scenario;

    private string Title =>
        $"{Baseline.Name}, against "
        + (ensembles.Count == 2 ? ensembles[1].Scenario.Name : $"{ensembles.Count - 1} other scenarios");

    private string Size =>
        $"{Counted(ensembles[0].Summary.Replicates, "replicate")} of each "
        + $"on common random numbers, seed {Baseline.Seed}.";

    public FigureSheet Curves() => new(Title, $"{Size} {overlay.Explanation}", overlay.Rows());

    public HtmlPage Page()
    {
        var page = new HtmlPage(Title, Size);
        if (ensembles.Count == 2)
        {
            page.Tiles(
                comparison
                    .Differences.Take(4)
                    .Select(difference =>
                        (
                            $"{difference.Outcome.Label} averted",
                            Number(difference.Averted),
                            difference.Pairs > 1 ? $"{IntervalName}: {Range(difference.Low, difference.High)}" : ""
                        )
                    )
            );
        }

        page.Section("Curves").Sheet(new("", "", overlay.Rows()), overlay.Explanation);
        AddAverted(page);
        AddOutcomes(page);
        page.Section("Scenarios");
        foreach (var ensemble in ensembles)
        {
            FactSections.AddThreshold(page, ensemble);
            ensemble.Scenario.Warnings.ToList().ForEach(warning => page.Notice(warning));
            FactSections.AddListing(page, ensemble.Scenario.Name, ensemble.Scenario);
        }

        FactSections.AddRun(page, comparison.Facts);
        return page;
    }

    private void AddAverted(HtmlPage page)
    {
        page.Section("What is averted")
            .Paragraph(
                $"Each replicate is set against the same replicate of \"{Baseline.Name}\", with which it "
                    + $"agrees until the "
                    + "scenarios differ. All pairs count, those that died out early included. Below 0 is an increase. "
                    + "The saving is how many times more replicates independent seeds would need for the same interval."
            );
        var byOutcome = comparison.Differences.GroupBy(difference => difference.Outcome).ToList();
        if (ensembles.Count > 2)
        {
            page.Sheet(
                new("", "", byOutcome.Select(Averted).Chunk(2)),
                $"Means, each with its {IntervalName.ToLowerInvariant()}."
            );
        }

        page.Table(
            ["", "Baseline", "Scenario", "Averted", IntervalName, "Share", "Pairs lower", "Saving"],
            byOutcome
                .SelectMany(differences => differences)
                .Select(difference =>
                    new[]
                    {
                        ensembles.Count == 2
                            ? difference.Outcome.Label
                            : $"{difference.Outcome.Label}: {difference.Scenario.Name}",
                        Number(difference.BaselineMean),
                        Number(difference.Mean),
                        Number(difference.Averted),
                        difference.Pairs > 1 ? Range(difference.Low, difference.High) : None,
                        Percent(difference.ShareAverted),
                        Percent(difference.ShareOfPairsLower),
                        double.IsFinite(difference.VarianceReduction)
                            ? $"{Number(difference.VarianceReduction)}×"
                            : None,
                    }
                )
        );
    }

    private int IndexOf(Scenario scenario) =>
        ensembles.Index().First(ensemble => ensemble.Item.Scenario.Name == scenario.Name).Index;

    private string Numbered(Scenario scenario) => $"{IndexOf(scenario)}. {scenario.Name}";

    private Color ColourOf(Scenario scenario) => Palette.At(IndexOf(scenario), ensembles.Count);

    private Figure Averted(IGrouping<Outcome, PairedDifference> differences)
    {
        var scenarios = Axis.Categories(
            "Scenario",
            [.. differences.Select(difference => Number(IndexOf(difference.Scenario)))]
        );
        var figure = new Figure($"{differences.Key.Label} averted", scenarios, new("")) { Height = 180 };
        foreach (var (place, difference) in differences.Index())
        {
            figure
                .Bars(
                    [place],
                    [difference.Averted],
                    ColourOf(difference.Scenario),
                    Numbered(difference.Scenario),
                    width: 0.6
                )
                .Whiskers([place], [difference.Low], [difference.High], Palette.Ink);
        }

        return figure;
    }

    private void AddOutcomes(HtmlPage page)
    {
        Outcome[] outcomes =
        [
            .. Outcome.All.Where(outcome => ensembles.Any(ensemble => ensemble.Summary.Outcomes.ContainsKey(outcome))),
        ];
        page.Section("Outcomes").Paragraph("Means over all replicates, with the deterministic value in brackets.");
        page.Table(
            ["", "Died out early", .. outcomes.Select(outcome => outcome.Label)],
            ensembles.Select(ensemble =>
                outcomes
                    .Select(outcome =>
                        !ensemble.Summary.Outcomes.TryGetValue(outcome, out var distribution)
                            ? None
                            : Number(distribution.Mean)
                                + (ensemble.OfTwin(outcome) is { } twin ? $" ({Number(twin)})" : "")
                    )
                    .Prepend(Percent(ensemble.ShareDiedOutEarly))
                    .Prepend(ensemble.Scenario.Name)
            )
        );
    }
}
