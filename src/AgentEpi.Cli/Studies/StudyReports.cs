using AgentEpi.Cli.Terminal;
using AgentEpi.Ensembles.Sensitivities;
using AgentEpi.Reports;
using AgentEpi.Results;

namespace AgentEpi.Cli.Studies;

/// <summary>
/// The one place that calls the reports, so that a run without them never loads the plotting library.
/// </summary>
internal static class StudyReports
{
    public static void Write(Sensitivity result, OutputFolder folder) =>
        ResultReports.Write(result, folder, Messages.Warn);

    public static void Write(StudyResult result, OutputFolder folder)
    {
        if (result.Ensemble is { } ensemble)
        {
            ResultReports.Write(ensemble, folder, Messages.Warn);
        }
        else if (result.Comparison is { } comparison)
        {
            ResultReports.Write(comparison, folder, Messages.Warn);
        }
        else if (result.Sweep is { } sweep)
        {
            ResultReports.Write(sweep, folder, Messages.Warn);
        }
    }
}
