using System.Text.Json.Nodes;
using AgentEpi.Scenarios.Reading;

namespace AgentEpi.Scenarios.Schema;

/// <summary>The kinds of value that a scenario has, in JSON Schema. Each call makes a new node.</summary>
internal static class SchemaShapes
{
    private const string DatePattern = @"^\d{4}-\d{2}-\d{2}";

    public static JsonObject Text => new() { ["type"] = "string" };

    public static JsonObject Flag => new() { ["type"] = "boolean" };

    public static JsonObject Share => Number(NumberBounds.Share);

    public static JsonObject Factor => Number(NumberBounds.Factor);

    public static JsonObject Rate => Number(NumberBounds.Rate);

    public static JsonObject Days => Number(NumberBounds.Days);

    public static JsonObject Amount => Number(0);

    public static JsonObject ByAge => AnyOf(Share, ListOf(Share));

    public static JsonObject Names => AnyOf(Text, ListOf(Text));

    public static JsonObject NameOrNumber => new() { ["type"] = new JsonArray("string", "number") };

    /// <summary>Editors hand a TOML date to the schema as text.</summary>
    public static JsonObject Date => new() { ["type"] = "string", ["pattern"] = DatePattern };

    public static JsonObject Day => AnyOf(Amount, Date);

    public static JsonObject Duration =>
        AnyOf(
            Days,
            Table(
                ("mean", "The mean, in days.", Days),
                (
                    "distribution",
                    "Default: exponential, or gamma where a spread is given.",
                    Choice("exponential", "gamma", "lognormal", "fixed", "weibull")
                ),
                ("shape", "The shape of a gamma or Weibull, or the standard deviation of a lognormal's log.", Amount),
                ("sd", "In place of shape: the standard deviation, in days.", Days)
            )
        );

    /// <summary>What may stand beside any key that names a file.</summary>
    public static SchemaKey[] FileFormat =>
        [
            ("sheet", "The sheet of a workbook, by name or by position from 1.", NameOrNumber),
            ("decimal", "The file's decimal mark, which settles a number such as 1.546.", Choice("point", "comma")),
        ];

    public static SchemaKey Column => ("column", "The column of values, by name or by position from 1.", NameOrNumber);

    public static SchemaKey Columns =>
        ("columns", "The columns to read, in order, by name or position.", ListOf(NameOrNumber));

    public static SchemaKey Where => ("where", "The rows to keep, as { year = 2020 }.", MapOf([]));

    public static SchemaKey Layout =>
        ("layout", "Whether the file lists pairs or is a square matrix.", Choice("pairs", "matrix"));

    public static JsonObject Matrix => AnyOf(DataFile(Column, Columns, Where, Layout), ListOf(ListOf(Amount)));

    public static JsonObject Number(NumberBounds bounds) => Number(bounds.Least, bounds.Most);

    public static JsonObject Number(double least, double? most = null) => Bounded("number", least, most);

    public static JsonObject Whole(double least, double? most = null) => Bounded("integer", least, most);

    public static JsonObject Choice(params string[] names) =>
        new() { ["enum"] = new JsonArray([.. names.Select(name => (JsonNode)name)]) };

    public static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    /// <summary>A table whose keys are the user's own names.</summary>
    public static JsonObject MapOf(JsonObject value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    public static JsonObject AnyOf(params JsonObject[] shapes) => new() { ["anyOf"] = new JsonArray(shapes) };

    /// <summary>No key is required, since any may come from the scenario that a file extends.</summary>
    public static JsonObject Table(params SchemaKey[] keys)
    {
        var properties = new JsonObject();
        foreach (var (name, description, shape) in keys)
        {
            shape.Insert(0, "description", description);
            properties.Add(name, shape);
        }

        return new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = false,
        };
    }

    /// <summary>A path, or a table with the path and how to read it.</summary>
    public static JsonObject DataFile(params SchemaKey[] options) =>
        AnyOf(Text, Table([("file", "The path, relative to the scenario.", Text), .. FileFormat, .. options]));

    private static JsonObject Bounded(string type, double least, double? most)
    {
        var shape = new JsonObject { ["type"] = type, ["minimum"] = least };
        if (most is not null)
        {
            shape["maximum"] = most;
        }

        return shape;
    }
}

/// <summary>A key, what an editor says about it, and the values that it takes.</summary>
internal readonly record struct SchemaKey(string Name, string Description, JsonObject Shape)
{
    public static implicit operator SchemaKey((string Name, string Description, JsonObject Shape) key) =>
        new(key.Name, key.Description, key.Shape);
}
