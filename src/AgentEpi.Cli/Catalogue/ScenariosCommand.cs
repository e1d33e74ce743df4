using System.CommandLine;
using System.Text.Json.Nodes;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Scenarios;

namespace AgentEpi.Cli.Catalogue;

internal sealed class ScenariosCommand : ICommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The one to print.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly PrintOptions print = new();

    public Command Build()
    {
        var command = new Command("scenarios", "List the built-in scenarios, or print one to start from.") { name };
        print.AddTo(command);
        command.SetAction(parsed => parsed.GetValue(name) is { } chosen ? PrintOne(parsed, chosen) : List(parsed));
        return command;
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
