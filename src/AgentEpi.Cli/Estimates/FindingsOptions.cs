using System.CommandLine;
using System.Text.Json;

namespace AgentEpi.Cli.Estimates;

/// <summary>The flags that say where the findings of a command go.</summary>
internal sealed class FindingsOptions
{
    private readonly Option<bool> json = Flags.Switch("--json", "Print the result as JSON.");
    private readonly Option<bool> quiet = Flags.Switch("--quiet", "Print only the result and warnings.");

    public void AddTo(Command command) => Flags.Add(command, json, quiet);

    /// <summary>Prints the summary, or the table with the summary on standard error.</summary>
    public int Deliver(ParseResult parsed, Findings findings, bool printsTable)
    {
        bool isJson = parsed.GetValue(json);
        using (var output = Console.OpenStandardOutput())
        {
            Write(output, isJson ? [JsonOf(findings)] : printsTable ? findings.Table() : findings.Summary());
        }

        if (printsTable && !isJson && !parsed.GetValue(quiet))
        {
            findings.Summary().ToList().ForEach(Console.Error.WriteLine);
        }

        return ExitCode.Done;
    }

    private static string JsonOf(Findings findings) => findings.Json().ToJsonString(new JsonSerializerOptions
    {
        WriteIndented = true,
        NewLine = "\n",
    });

    private static void Write(Stream stream, IEnumerable<string> lines)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16) { NewLine = "\n" };
        foreach (string line in lines)
        {
            writer.WriteLine(line);
        }
    }
}
