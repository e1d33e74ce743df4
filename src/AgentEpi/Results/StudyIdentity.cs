using System.Globalization;
using System.Text.Json.Nodes;
using AgentEpi.Tables;
using AgentEpi.Tables.Writing;

namespace AgentEpi.Results;

/// <summary>
/// The parts of a manifest that decide the replicates, as flat keys and values, so that a difference can be named.
/// The order of keys does not count, and a data file counts by its content, wherever it lies.
/// </summary>
internal static class StudyIdentity
{
    private static readonly string[] Deciding =
    [
        "command",
        "engine_version",
        "scenario",
        "alternatives",
        "vary",
        "replicate",
        "tree",
    ];

    public static OrderedDictionary<string, string> Of(JsonObject manifest)
    {
        var values = new OrderedDictionary<string, string>();
        var hashes = (manifest["input_files"]?.AsArray() ?? []).ToDictionary(
            file => JsonText.Text(file?["path"]),
            file => $"a file with SHA-256 {JsonText.Text(file?["sha256"])[..16]}"
        );
        Array.ForEach(Deciding, key => Add(key == "scenario" ? "" : key, manifest[key]));
        Add("input_files", new JsonArray([.. hashes.Keys.Select(JsonNode (path) => path)]));
        return values;

        void Add(string key, JsonNode? node)
        {
            if (node is JsonObject table)
            {
                table.ToList().ForEach(entry => Add($"{key}.{entry.Key}".TrimStart('.'), entry.Value));
            }
            else if (node is JsonArray list)
            {
                for (int index = 0; index < list.Count; index++)
                {
                    Add(string.Create(CultureInfo.InvariantCulture, $"{key}.{index}"), list[index]);
                }
            }
            else if (node is not null)
            {
                string text = node.ToString();
                values[key] = hashes.GetValueOrDefault(text, text);
            }
        }
    }

    /// <summary>The first difference, as a clause; null where there is none.</summary>
    public static string? Difference(
        OrderedDictionary<string, string> first,
        OrderedDictionary<string, string> second,
        string here,
        string there
    )
    {
        static string Shown(string? value) =>
            value is null ? "not given"
            : value.Length > 60 ? NameMatching.Quote(value)
            : value;
        return
            first
                .Keys.Concat(second.Keys)
                .FirstOrDefault(key => first.GetValueOrDefault(key) != second.GetValueOrDefault(key))
                is { } differing
            ? $"{differing} is {Shown(first.GetValueOrDefault(differing))} {here} "
                + $"and {Shown(second.GetValueOrDefault(differing))} {there}"
            : null;
    }
}
