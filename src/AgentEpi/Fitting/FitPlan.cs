using AgentEpi.Estimates;
using AgentEpi.Observations;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting;

/// <summary>
/// A request for a fit. Everything is read and checked before the work that it returns, so that the tool can refuse bad
/// input before it claims a folder.
/// </summary>
internal sealed class FitPlan
{
    private readonly Scenario scenario;
    private readonly FitOptions options;
    private readonly FittedColumn[] measurements;
    private readonly CaseTable[] tables;

    /// <exception cref="BadInputException">The options, or the list of series or keys, cannot be used.</exception>
    public FitPlan(
        Scenario scenario,
        IEnumerable<ObservedColumn> observed,
        IEnumerable<FreeKey> free,
        FitOptions options
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        options.Check();
        ObservedColumn[] columns = [.. observed];
        (this.scenario, this.options) = (scenario, options with { Free = [.. free.Select(key => key.ToString())] });
        tables = [.. columns.Select(column => column.Table).OfType<CaseTable>()];
        string? problem =
            columns is [] ? "A fit needs at least one ObservedColumn."
            : this.options.Free is [] ? "A fit needs at least one FreeKey."
            : tables is [] && options.StartAtCount is not null ? "StartAtCount needs a CaseTable."
            : tables.Length > 0 && tables.Length < columns.Length
                ? "Give every ObservedColumn a table, or none of them."
            : null;
        Array.ForEach(columns, column => SettingRange.Require(column.Weight, double.Epsilon, 1e12, "Weight"));
        measurements = problem is null ? FittedColumn.Of(columns, scenario) : throw new BadInputException(problem);
    }

    /// <summary>What the readers of the tables have reported.</summary>
    public IEnumerable<string> TableWarnings => tables.SelectMany(table => table.Warnings);

    public Func<Fit[]> Prepare(Action<string> warn)
    {
        var calibration = Calibrate(scenario, tables, warn);
        return () => [calibration.Run()];
    }

    /// <param name="column">The column that names the regions.</param>
    /// <param name="populationsOf">Finds the sizes of the named regions. Null keeps the scenario's for all.</param>
    /// <param name="warn">Hears what was assumed or left out.</param>
    public Func<Fit[]> PrepareByRegion(
        string column,
        Func<string[], IEnumerable<KeyValuePair<string, double>>?> populationsOf,
        Action<string> warn
    )
    {
        var groups = tables is []
            ? throw new BadInputException("A fit by region needs a CaseTable.")
            : tables.Distinct().ToDictionary(table => table, table => table.GroupBy(column));
        var regions = new RegionalFits(
            scenario,
            [.. tables.Select(table => groups[table])],
            populationsOf([.. groups[tables[0]].Select(group => group.Name)])?.ToArray(),
            (own, parts) => Calibrate(own, parts, warn),
            warn
        );
        return () => regions.Run(options.Progress);
    }

    private Calibration Calibrate(Scenario own, CaseTable[] parts, Action<string> warn)
    {
        var data = parts is []
            ? FitData.Of(own, measurements, options.OwnCounts)
            : FitData.Read(
                own,
                parts.Distinct().Count() == 1 ? parts[..1] : parts,
                measurements,
                options.StartAtCount,
                warn
            );
        return new(data.Scenario, data.Targets, options);
    }
}
