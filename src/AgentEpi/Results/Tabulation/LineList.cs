using AgentEpi.Engine;
using AgentEpi.Engine.Steps;
using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Trees;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results.Tabulation;

/// <summary>
/// Writes a row for each case of one scenario, as it stands on the last day. The engine draws a whole course at once,
/// so it knows days that have not come, and those are left blank.
/// </summary>
internal sealed class LineList
{
    public const string Name = "line_list";

    private readonly TableSet tables;
    private readonly TableWriter table;
    private readonly int member;
    private readonly PopulationCache populations = new();
    private readonly Grouping[] groupings;
    private readonly bool hasExactAges;

    /// <summary>By stage of the course, its place in <see cref="entryDays"/>, or −1.</summary>
    private readonly int[] columnOfStage;
    private readonly double[] entryDays;
    private Scenario scenario;
    private Population? population;

    public LineList(TableSet tables, int member)
    {
        (this.tables, this.member, scenario) = (tables, member, tables.Scenarios[member]);
        var listed = tables.Scenarios.Where(each => each.Output.HasLineList).ToList();
        groupings = Array.FindAll([Grouping.Age, Grouping.Region], by => listed.Exists(each => by.IsIn(each)));
        hasExactAges = listed.Exists(each => each.People.ExactAges is not null);
        string[] stages =
        [
            .. listed.SelectMany(each => each.Disease.Course.Graph()).Select(ColumnOf).OfType<string>().Distinct(),
        ];
        columnOfStage = [.. scenario.Disease.Course.Stages.Select(stage => Array.IndexOf(stages, ColumnOf(stage)))];
        entryDays = new double[stages.Length];
        table = tables.Table(Name, set =>
            [
                .. set.CaseColumns,
                .. groupings.Select(by => new Column(by.Name, ColumnType.Text)),
                .. TableSet.Columns(ColumnType.Number, hasExactAges ? ["exact_age"] : []),
                .. TableSet.Columns(ColumnType.Number, ["infection", "onset", "detection", .. stages]),
                new("outcome", ColumnType.Text),
                new("outcome_day", ColumnType.Number),
            ]
        );
    }

    public void Add(Replicate replicate)
    {
        scenario = tables.Scenarios[member].ForReplicate(replicate.Index);
        if (Array.Exists(groupings, by => by.IsIn(scenario)))
        {
            population = scenario.People.IsRedrawn ? null : populations.For(scenario);
            populations.Keep(scenario, population ??= Population.Build(scenario, replicate.Index));
        }

        foreach (var history in CaseHistory.AllIn(replicate, scenario))
        {
            tables.CaseRow(table, member, replicate.Index, history.Record);
            AddTraits(history.Record.Agent);
            table.Number(history.Record.Day);
            AddEvents(history);
        }
    }

    private static string? ColumnOf(Stage stage) =>
        stage.IsPlaceholder() ? null
        : stage.EntriesCountedIn is null ? $"entered_{stage.Name.Replace(' ', '_').ToLowerInvariant()}"
        : $"entered_{stage.Name}";

    private static string OutcomeOf(CaseEventKind? ending) =>
        ending switch
        {
            CaseEventKind.Recovered => "recovered",
            CaseEventKind.Dead => "dead",
            CaseEventKind.Susceptible => "susceptible",
            CaseEventKind.Replaced => "other_death",
            _ => "ongoing",
        };

    private void AddTraits(int agent)
    {
        var traits = population?.Records.TraitsOf(agent) ?? default;
        foreach (var by in groupings)
        {
            _ = by.IsIn(scenario)
                ? table.Text(by.NameOf(scenario.People, by == Grouping.Age ? traits.Age : traits.Region))
                : table.Missing();
        }

        if (hasExactAges)
        {
            table.Number(scenario.People.ExactAges?[agent] ?? double.NaN);
        }
    }

    private void AddEvents(CaseHistory history)
    {
        Array.Fill(entryDays, double.NaN);
        double onset = double.NaN,
            detection = double.NaN;
        CaseEvent? ending = null;
        foreach (var change in history.Events)
        {
            if (change.Day > scenario.Days)
            {
                continue;
            }

            if (change.Stage is int stage)
            {
                onset = scenario.Disease.Course.Stages[stage].IsOnset ? change.Day : onset;
                if (columnOfStage[stage] >= 0)
                {
                    entryDays[columnOfStage[stage]] = change.Day;
                }
            }
            else if (change.Kind == CaseEventKind.Detected)
            {
                detection = change.Day;
            }
            else if (change.Kind != CaseEventKind.ProtectionEnds)
            {
                ending = change;
            }
        }

        table.Number(onset).Number(detection);
        foreach (double day in entryDays)
        {
            table.Number(day);
        }

        table.Text(OutcomeOf(ending?.Kind)).Number(ending?.Day ?? double.NaN).EndRow();
    }
}
