using System.CommandLine;
using System.Text.Json.Nodes;
using AgentEpi.Cli.Terminal;
using AgentEpi.Results;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Options;

/// <summary>The flags that say what is printed: --json and --quiet.</summary>
internal sealed class PrintOptions
{
    private readonly Option<bool> json = Flags.Switch("--json", "Print the result as JSON.");
    private readonly Option<bool> quiet = Flags.Switch("--quiet", "Print only the result and warnings: no progress.");

    public static Stream OpenStandardOutput() => new OutputStream(Console.OpenStandardOutput(), "standard output");

    public void AddTo(Command command) => Flags.Add(command, json, quiet);

    public bool IsJson(ParseResult parsed) => parsed.GetValue(json);

    public bool IsQuiet(ParseResult parsed) => parsed.GetValue(quiet);

    /// <summary>A line on standard error, unless --quiet.</summary>
    public void Note(ParseResult parsed, string line)
    {
        if (!IsQuiet(parsed))
        {
            Messages.Note(line);
        }
    }

    public ProgressBar Progress(ParseResult parsed, string label) => new(label, isShown: !IsQuiet(parsed));

    /// <summary>Prints a result that went to a folder, which its JSON then names.</summary>
    public int Print(ParseResult parsed, OutputFolder folder, Func<IEnumerable<string>> lines, Func<JsonNode> asJson) =>
        Print(parsed, lines, () =>
        {
            var result = asJson();
            result["folder"] = Path.GetFullPath(folder.Path);
            return result;
        });

    /// <summary>Prints the result on standard output, in the form asked for.</summary>
    public int Print(ParseResult parsed, Func<IEnumerable<string>> lines, Func<JsonNode> asJson)
    {
        using var output = OpenStandardOutput();
        if (IsJson(parsed))
        {
            JsonText.Write(output, asJson());
        }
        else
        {
            string text = string.Concat(lines().Select(line => Messages.Printable(line) + "\n"));
            output.Write(System.Text.Encoding.UTF8.GetBytes(text));
        }

        return ExitCode.Done;
    }
}
