using AgentEpi.Observations;
using AgentEpi.Scenarios;
using AgentEpi.Tables;

namespace AgentEpi.Fitting;

/// <summary>
/// The same fit for every region of a table. A region that cannot be fitted is left out, with the reason.
/// </summary>
internal sealed class RegionalFits
{
    private readonly List<(string Region, Calibration Calibration)> regions = [];
    private readonly Action<string> warn;

    /// <param name="scenario">The scenario for all of them.</param>
    /// <param name="groups">The regions of each table.</param>
    /// <param name="populations">Their sizes; null keeps the scenario's for all.</param>
    /// <param name="prepare">Makes one region's calibration from its scenario and its tables.</param>
    /// <param name="warn">Hears of the regions left out.</param>
    /// <exception cref="BadInputException">No region can be fitted.</exception>
    public RegionalFits(
        Scenario scenario,
        IReadOnlyList<(string Name, CaseTable Table)>[] groups,
        KeyValuePair<string, double>[]? populations,
        Func<Scenario, CaseTable[], Calibration> prepare,
        Action<string> warn
    )
    {
        this.warn = warn;
        var refused = new List<(string Region, string Cause)>();
        foreach (
            string name in groups[0]
                .Select(group => group.Name)
                .Where(name => !NameMatching.IsTotal(name))
                .Order(StringComparer.Ordinal)
        )
        {
            try
            {
                CaseTable[] tables =
                [
                    .. groups.Select(file =>
                        file[IndexOf(name, file.Select(group => group.Name), "another data file")].Table
                    ),
                ];
                double size = populations
                    ?[IndexOf(name, populations.Select(row => row.Key), "the table of populations")]
                    .Value
                    ?? scenario.PopulationSize;
                regions.Add(
                    (
                        name,
                        prepare(
                            scenario.With("population.size", Math.Round(size)) with
                            {
                                Name = $"{scenario.Name}: {name}",
                            },
                            tables
                        )
                    )
                );
            }
            catch (BadInputException bad)
            {
                refused.Add((name, bad.Message));
            }
        }

        if (regions.Count == 0)
        {
            throw new BadInputException(
                refused.Count == 0 ? "--by: that column names no regions, only totals." : refused[0].Cause
            );
        }

        refused.ForEach(region => LeaveOut(region.Region, region.Cause));
    }

    public Fit[] Run(Action<string>? progress)
    {
        var fits = new List<Fit>();
        foreach (var (index, (region, calibration)) in regions.Index())
        {
            progress?.Invoke(FormattableString.Invariant($"Fitting {region} ({index + 1} of {regions.Count})"));
            try
            {
                fits.Add(calibration.Run() with { Region = region });
            }
            catch (Exception failure) when (failure is BadInputException or RunFailedException)
            {
                LeaveOut(region, failure.Message);
            }
        }

        return fits.Count > 0 ? [.. fits] : throw new RunFailedException("No region could be fitted.");
    }

    private static int IndexOf(string name, IEnumerable<string> names, string where) =>
        NameMatching.Find(name, [.. names]) is [var only]
            ? only
            : throw new BadInputException(
                $"{NameMatching.Quote(name)} is not in {where}. {NameMatching.Hint(name, names)}"
            );

    private void LeaveOut(string region, string cause) => warn($"{region} is left out. {cause}");
}
