using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Ensembles;
using AgentEpi.Results;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Cli.Studies;

/// <summary>The flags that say what is to be simulated.</summary>
internal sealed class StudyInput
{
    private readonly ScenarioOptions scenarios = new();
    private readonly ParametersOption parameters = new();
    private readonly Option<bool> tree = Flags.Switch(
        "--tree",
        "Record who infected whom, in tree.csv and the report."
    );
    private readonly Option<bool> lineList = Flags.Switch(
        "--line-list",
        "Write a row for each case, in line_list.csv."
    );

    /// <summary>For the commands that take it to add.</summary>
    public Option<string[]> Vary { get; } =
        Flags.Text<string[]>(
            "--vary",
            "KEY=V1,V2,...",
            "A scenario key and its values; FROM:TO:STEP is a range. Repeat it for a grid."
        );

    public void AddTo(Command command)
    {
        scenarios.AddTo(command);
        parameters.AddTo(command);
        Flags.Add(command, tree, lineList);
    }

    /// <summary>
    /// A sweep where there is a --vary, a comparison where there are several scenarios, and otherwise a run.
    /// </summary>
    public Study Read(ParseResult parsed, params string[] names)
    {
        string[] varied = parsed.GetValue(Vary) ?? [];
        var study = (names.Length, varied.Length) switch
        {
            (1, 0) => Study.Of(parameters.Apply(parsed, scenarios, Load(parsed, names[0]))),
            (1, _) => Sweep(parsed, names[0], varied),
            (_, 0) => Study.Comparing(LoadAll(parsed, names), Messages.Warn, parameters.Read(parsed, scenarios)),
            _ => throw new BadInputException("--vary takes one scenario."),
        };
        study.Members.SelectMany(member => member.Warnings).ToList().ForEach(Messages.Warn);
        return study with { RecordsTree = parsed.GetValue(tree) };
    }

    private Scenario Load(ParseResult parsed, string name, IEnumerable<(string Key, Node Value)>? further = null) =>
        scenarios.Load(
            parsed,
            name,
            parsed.GetValue(lineList)
                ? (further ?? []).Append(("output.line_list", TomlReader.ReadValue("true", lineList.Name)))
                : further
        );

    private Study Sweep(ParseResult parsed, string name, string[] varied)
    {
        var axes = varied
            .Select(typed => ScenarioOptions.Split("--vary", typed, "disease.r0=1.5,2,3"))
            .Select(axis => SweepGrid.Axis(axis.Key, axis.Value))
            .ToList();
        Scenario source;
        try
        {
            source = Load(parsed, name);
        }
        catch (BadInputException)
        {
            // The file may leave out the very key that is varied.
            source = Load(parsed, name, SweepGrid.Changes(axes, point: 0));
        }

        return Study.Sweeping(parameters.Apply(parsed, scenarios, source), axes);
    }

    private List<Scenario> LoadAll(ParseResult parsed, string[] names)
    {
        var (loaded, problems) = (new List<Scenario>(), new List<string>());
        foreach (string name in names)
        {
            try
            {
                loaded.Add(Load(parsed, name));
            }
            catch (BadInputException bad)
            {
                problems.AddRange(bad.Problems);
            }
        }

        return problems.Count == 0 ? loaded : throw new BadInputException([.. problems.Distinct()]);
    }
}
