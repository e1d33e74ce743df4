using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Sensitivities;
using AgentEpi.Reports.Figures;
using AgentEpi.Reports.Outbreaks;
using AgentEpi.Reports.Pages;
using static AgentEpi.Reports.Wording;
using Color = ScottPlot.Color;

namespace AgentEpi.Reports.Studies;

/// <summary>The figure and the page of a sensitivity analysis.</summary>
internal sealed class SensitivityReport(Sensitivity result)
{
    private const int MostKeysDrawn = 15;

    private readonly bool isSobol = result.Analysis.Method == SensitivityMethod.Sobol;

    private string Method =>
        $"{(isSobol ? "Sobol indices" : "Partial rank correlations")} of the "
        + $"{(result.Analysis.UsesTwin ? "deterministic twin" : "agents")}, from {Counted(result.Draws, "draw")}, "
        + "with 95% intervals.";

    private IEnumerable<IGrouping<Outcome, SensitivityIndex>> Varying =>
        result.Indices.Where(index => double.IsFinite(index.Value)).GroupBy(index => index.Outcome);

    public FigureSheet Figure() => new(result.Scenario.Name, Method, Rows());

    public HtmlPage Page()
    {
        var page = new HtmlPage(result.Scenario.Name, Method);
        string reading = isSobol
            ? "The first order is the share of the variance that knowing one key would remove. The total adds what "
                + "the key does together with others."
            : "A correlation near 1 or −1 says that the outcome rises or falls steadily with the key, once the others "
                + "are allowed for. It does not say by how much, and misses an effect that rises and then falls.";
        page.Section("What the outcomes depend on").Sheet(new("", "", Rows()), reading);
        page.Section("Table")
            .Table(
                isSobol ? ["", "First order", "Total"] : ["", "Correlation"],
                Varying
                    .SelectMany(outcome => outcome.GroupBy(index => $"{outcome.Key.Label}: {index.Key}"))
                    .Select(key =>
                        key.Select(index => $"{Number(index.Value)} ({Range(index.Low, index.High)})").Prepend(key.Key)
                    )
            );
        FactSections.AddScenario(page, result.Scenario);
        FactSections.AddRun(page, result.Facts);
        return page;
    }

    private static void Draw(Figure figure, SensitivityIndex index, double height, Color colour, string? label) =>
        figure.Line([index.Low, index.High], [height, height], colour).Points([index.Value], [height], colour, label);

    /// <summary>One to a row, which leaves room for the keys' names.</summary>
    private IEnumerable<Figure[]> Rows() => Varying.Where(outcome => !outcome.Key.IsOfAStage).Select(Panel).Chunk(1);

    private Figure Panel(IGrouping<Outcome, SensitivityIndex> outcome)
    {
        var keys = outcome
            .GroupBy(index => index.Key)
            .OrderBy(key => Math.Abs(key.Last().Value))
            .TakeLast(MostKeysDrawn)
            .ToList();
        var chance = result.Chance.FirstOrDefault(share => share.Outcome == outcome.Key);
        int below = isSobol && chance is not null ? 1 : 0;
        var across = isSobol
            ? new Axis("Share of the variance")
            {
                Min = -0.03,
                Max = 1.03,
                IsPercent = true,
            }
            : new Axis("Partial rank correlation") { Min = -1.05, Max = 1.05 };
        string[] names = [.. Enumerable.Repeat("Chance", below), .. keys.Select(key => key.Key)];
        string title =
            outcome.Key.Label
            + (chance is null || isSobol ? "" : $" (chance is {Percent(chance.Value)} of its variance)");
        var figure = new Figure(title, across, Axis.Categories("", names)) { Height = Math.Max(70, 34 * names.Length) };
        figure.Add(MarkKind.Thin, [0, 0], [-0.5, names.Length - 0.5], Palette.Grey);
        foreach (var (place, key) in keys.Index())
        {
            foreach (var index in key)
            {
                var (offset, colour, label) = index.Measure switch
                {
                    SensitivityMeasure.FirstOrder => (0.17, Palette.Blue, "First order"),
                    SensitivityMeasure.Total => (-0.17, Palette.Vermilion, "Total"),
                    _ => (0, index.Value < 0 ? Palette.Blue : Palette.Vermilion, null),
                };
                Draw(figure, index, below + place + offset, colour, label);
            }
        }

        if (below > 0)
        {
            Draw(figure, chance!, 0, Palette.Grey, label: null);
        }

        return figure;
    }
}
