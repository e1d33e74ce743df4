namespace AgentEpi.Scenarios;

/// <summary>The files in scenarios/, which are embedded at build time.</summary>
internal static class BuiltInScenarios
{
    private const string Prefix = "scenarios/";
    private const string Suffix = ".toml";

    public static IEnumerable<string> Names =>
        typeof(BuiltInScenarios)
            .Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..^Suffix.Length])
            .Order(StringComparer.Ordinal);

    public static string? TextOf(string name)
    {
        using var stream = typeof(BuiltInScenarios).Assembly.GetManifestResourceStream(Prefix + name + Suffix);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }
}
