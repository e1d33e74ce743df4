using System.Text.Json.Nodes;
using AgentEpi.Cli.Terminal;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Cli.Bench;

/// <summary>
/// What <c>bench</c> prints. Every time is also given as a multiple of the first, which noise disturbs less.
/// </summary>
internal static class BenchTable
{
    public static IEnumerable<string> Lines(IReadOnlyList<Contender> contenders)
    {
        string Relative(Contender contender) => ReadableNumbers.Number(contender.Seconds / contenders[0].Seconds);
        var engine = new TextTable(
            "Scenario",
            "Device",
            "Replicates",
            "Each takes",
            "× first",
            "Agent-days/s",
            "Events/s",
            "ns/infection",
            "Bytes/agent"
        )
        {
            LeftColumns = 2,
        };
        foreach (var run in contenders.OfType<EngineContender>())
        {
            engine.Add(
                run.Name,
                run.Threads is int threads ? $"cpu, {ReadableNumbers.Count(threads, "thread")}" : run.Device,
                ReadableNumbers.Number(run.Replicates),
                ReadableNumbers.Duration(run.Seconds),
                Relative(run),
                ReadableNumbers.Large(run.AgentDays / run.Seconds),
                ReadableNumbers.Large(run.Events / run.Seconds),
                ReadableNumbers.Number(1e9 * run.Seconds / run.Infections),
                ReadableNumbers.Number(run.BytesPerAgent)
            );
        }

        var others = new TextTable("Command", "Takes", "× first");
        var programs = contenders.OfType<ProgramContender>().ToList();
        programs.ForEach(program =>
            others.Add(program.CommandLine, ReadableNumbers.Duration(program.Seconds), Relative(program))
        );
        var hardware = contenders
            .OfType<EngineContender>()
            .DistinctBy(run => run.Device)
            .Select(run => run.DeviceDescription);
        return
        [
            .. engine.Lines(),
            .. programs.Count == 0 ? [] : others.Lines().Prepend(""),
            "",
            $"On {string.Join("; ", hardware)}.",
        ];
    }

    public static JsonNode Json(IReadOnlyList<Contender> contenders) =>
        new JsonObject
        {
            ["runs"] = new JsonArray([
                .. contenders
                    .OfType<EngineContender>()
                    .Select(run => new JsonObject
                    {
                        ["scenario"] = run.Name,
                        ["device"] = run.Device,
                        ["description"] = run.DeviceDescription,
                        ["threads"] = run.Threads,
                        ["replicates"] = run.Replicates,
                        ["seconds_per_replicate"] = run.Seconds,
                        ["times_first"] = JsonText.Finite(run.Seconds / contenders[0].Seconds),
                        ["agent_days_per_second"] = JsonText.Finite(run.AgentDays / run.Seconds),
                        ["events_per_second"] = JsonText.Finite(run.Events / run.Seconds),
                        ["infections_per_replicate"] = run.Infections,
                        ["bytes_per_agent"] = run.BytesPerAgent,
                    }),
            ]),
            ["against"] = new JsonArray([
                .. contenders
                    .OfType<ProgramContender>()
                    .Select(program => new JsonObject
                    {
                        ["command"] = program.CommandLine,
                        ["seconds"] = program.Seconds,
                        ["times_first"] = JsonText.Finite(program.Seconds / contenders[0].Seconds),
                    }),
            ]),
        };
}
