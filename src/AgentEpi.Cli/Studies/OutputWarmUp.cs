using System.Text.Json.Nodes;
using AgentEpi.Results;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Studies;

/// <summary>
/// A small run spends most of its time loading code. This loads what its output needs on a second core, by writing
/// to nowhere, while the first core reads the scenario.
/// </summary>
internal static class OutputWarmUp
{
    public static void Start() => new Thread(Write) { IsBackground = true }.Start();

    private static void Write()
    {
        Console.Error.Flush();
        JsonText.Write(Stream.Null, new JsonObject { ["text"] = "Long enough to be scanned by vectors", ["x"] = 0.5 });
        new CsvWriter(Stream.Null, ["text"]).Whole(1).Number(0.5).EndRow();
        _ = OutputFolder.FreshPath("results", "text");
    }
}
