using System.CommandLine;
using System.Text.Json.Nodes;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Schema;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Catalogue;

internal sealed class ScenariosCommand : ICommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The one to print.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> schema = Flags.Switch("--schema", "Print the JSON Schema of scenarios, for editors.");
    private readonly PrintOptions print = new();

    public Command Build()
    {
        var command = new Command("scenarios", "List the built-in scenarios, or print one to start from.")
        {
            name,
            schema,
        };
        print.AddTo(command);
        command.SetAction(parsed =>
            (parsed.GetValue(name), parsed.GetValue(schema)) switch
            {
                (null, false) => List(parsed),
                (null, true) => PrintSchema(),
                ({ } chosen, false) => PrintOne(parsed, chosen),
                _ => throw new BadInputException("--schema is the same for all scenarios. Leave out the name."),
            }
        );
        return command;
    }

    private static int PrintSchema()
    {
        using var output = PrintOptions.OpenStandardOutput();
        JsonText.Write(output, ScenarioSchema.Build());
        return ExitCode.Done;
    }

    private int PrintOne(ParseResult parsed, string chosen)
    {
        string text = BuiltInScenarios.TextOf(chosen)
            ?? throw new BadInputException(
                $"There is no built-in scenario \"{chosen}\". "
                    + $"{SpellingSuggestions.Hint(chosen, BuiltInScenarios.Names)}"
            );
        return print.Print(
            parsed,
            () => [text.TrimEnd('\n')],
            () => new JsonObject { ["name"] = chosen, ["toml"] = text }
        );
    }

    private int List(ParseResult parsed)
    {
        var scenarios = BuiltInScenarios
            .Names.Select(builtIn => (Name: builtIn, Scenario.Parse(BuiltInScenarios.TextOf(builtIn)!).Description))
            .ToList();
        var table = new TextTable("Name", "What it shows") { LeftColumns = 2 };
        scenarios.ForEach(scenario => table.Add(scenario.Name, scenario.Description));
        return print.Print(parsed, table.Lines, () =>
            new JsonArray([
                .. scenarios.Select(s => new JsonObject { ["name"] = s.Name, ["description"] = s.Description }),
            ])
        );
    }
}
