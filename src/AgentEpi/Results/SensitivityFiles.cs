using System.Text.Json.Nodes;
using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Sensitivities;
using AgentEpi.Tables.Writing;
using static AgentEpi.Tables.Writing.JsonText;

namespace AgentEpi.Results;

/// <summary>The tables of a sensitivity analysis, and its summary for a script.</summary>
internal static class SensitivityFiles
{
    public const string Name = "sensitivity";

    public static string[] Planned(bool withReport) =>
        [
            $"{Name}.csv",
            $"{Name}.json",
            "chance.csv",
            "scenario.toml",
            .. withReport ? new[] { $"{Name}.png", $"{Name}.svg", "report.html" } : [],
        ];

    public static void Write(Sensitivity result, OutputFolder folder)
    {
        static void End(TableWriter row, SensitivityIndex index) =>
            row.Number(index.Value).Number(index.Low).Number(index.High).EndRow();

        folder.WriteText("scenario.toml", result.Scenario.ToToml());
        folder.WriteCsv($"{Name}.csv", ["outcome", "key", "measure", "value", "low", "high"], table =>
        {
            foreach (var index in result.Indices)
            {
                End(table.Text(index.Outcome.ColumnName).Text(index.Key).Text(NameOf(index.Measure)), index);
            }
        });
        if (result.Chance.Count > 0)
        {
            folder.WriteCsv("chance.csv", ["outcome", "value", "low", "high"], table =>
            {
                foreach (var share in result.Chance)
                {
                    End(table.Text(share.Outcome.ColumnName), share);
                }
            });
        }

        folder.Write($"{Name}.json", stream => JsonText.Write(stream, Json(result)));
    }

    public static JsonObject Json(Sensitivity result) =>
        new()
        {
            ["command"] = Name,
            ["program_version"] = RunFacts.ProgramVersion,
            ["method"] = result.Analysis.Method == SensitivityMethod.Sobol ? "sobol" : "prcc",
            ["model"] = result.Analysis.UsesTwin ? "twin" : "agents",
            ["seed"] = result.Scenario.Seed,
            ["draws"] = result.Draws,
            ["indices"] = new JsonArray([.. result.Indices.Select(JsonOf)]),
            ["chance"] = new JsonArray([.. result.Chance.Select(JsonOf)]),
        };

    private static JsonObject JsonOf(SensitivityIndex index) =>
        new()
        {
            ["outcome"] = index.Outcome.ColumnName,
            ["key"] = index.Key,
            ["measure"] = NameOf(index.Measure),
            ["value"] = Finite(index.Value),
            ["low"] = Finite(index.Low),
            ["high"] = Finite(index.High),
        };

    private static string NameOf(SensitivityMeasure measure) =>
        measure switch
        {
            SensitivityMeasure.Prcc => "prcc",
            SensitivityMeasure.FirstOrder => "first_order",
            _ => "total",
        };
}
