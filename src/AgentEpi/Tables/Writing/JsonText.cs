using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace AgentEpi.Tables.Writing;

/// <summary>Writes JSON without the serialiser, whose reflection would slow the start of every run.</summary>
internal static class JsonText
{
    public static void Write(Stream stream, JsonNode node)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var writer = new Utf8JsonWriter(stream, options))
        {
            node.WriteTo(writer);
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>The text of a value that must be there.</summary>
    public static string Text(JsonNode? node) => (string?)node ?? throw new JsonException("A value is missing.");

    /// <summary>JSON has no infinity and no NaN, so they are null.</summary>
    public static JsonNode? Finite(double? value) => value is double number && double.IsFinite(number) ? number : null;
}
