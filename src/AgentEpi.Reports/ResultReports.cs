using AgentEpi.Deterministic;
using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Sensitivities;
using AgentEpi.Reports.Figures;
using AgentEpi.Reports.Outbreaks;
using AgentEpi.Reports.Studies;
using AgentEpi.Results;
using AgentEpi.Scenarios;

namespace AgentEpi.Reports;

/// <summary>
/// Writes the figures and the page of a result into its folder. Each method's last argument hears warnings.
/// </summary>
internal static class ResultReports
{
    private const string PageName = "report.html";

    /// <summary>curves.png, curves.svg and report.html.</summary>
    public static void Write(Ensemble ensemble, OutputFolder folder, Action<string> warn)
    {
        var report = new RunReport(ensemble);
        report.Curves().Save(folder, "curves", warn);
        folder.WriteText(PageName, report.Page().ToString());
    }

    /// <summary>curves.png, curves.svg and report.html.</summary>
    public static void Write(Comparison comparison, OutputFolder folder, Action<string> warn)
    {
        var report = new ComparisonReport(comparison);
        report.Curves().Save(folder, "curves", warn);
        folder.WriteText(PageName, report.Page().ToString());
    }

    /// <summary>sweep.png, sweep.svg and report.html.</summary>
    public static void Write(Sweep sweep, OutputFolder folder, Action<string> warn)
    {
        var report = new SweepReport(sweep);
        report.Figure().Save(folder, "sweep", warn);
        folder.WriteText(PageName, report.Page().ToString());
    }

    /// <summary>sensitivity.png, sensitivity.svg and report.html.</summary>
    public static void Write(Sensitivity sensitivity, OutputFolder folder, Action<string> warn)
    {
        var report = new SensitivityReport(sensitivity);
        report.Figure().Save(folder, SensitivityFiles.Name, warn);
        folder.WriteText(PageName, report.Page().ToString());
    }

    /// <summary>curves.png and curves.svg of the deterministic curves alone.</summary>
    public static void Write(
        Scenario scenario,
        TwinSolution twin,
        Curves? dailyModel,
        OutputFolder folder,
        Action<string> warn
    )
    {
        var plotted = new ScenarioCurves(scenario, Agents: null, twin, dailyModel);
        string subtitle =
            $"{twin.Label}, for {Wording.Number(scenario.PopulationSize)} people. R0 is {Wording.Number(twin.R0)}.";
        new FigureSheet(scenario.Name, subtitle + plotted.DaysNote, CurveFigures.Rows(plotted)).Save(
            folder,
            "curves",
            warn
        );
    }
}
