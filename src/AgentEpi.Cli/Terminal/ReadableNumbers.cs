namespace AgentEpi.Cli.Terminal;

/// <summary>Numbers as a person wants to read them. The tool's culture is always the invariant one.</summary>
internal static class ReadableNumbers
{
    /// <summary>
    /// Whole with separators from 100 up, and three significant digits below. A dash where there is none.
    /// </summary>
    public static string Number(double? value) =>
        value switch
        {
            null or double.NaN or double.PositiveInfinity or double.NegativeInfinity => "-",
            >= 99.95 or <= -99.95 => $"{value:N0}",
            0 => "0",
            _ => $"{value:G3}",
        };

    public static string Percent(double share) => double.IsFinite(share) ? $"{100 * share:0.0}%" : "-";

    public static string Large(double value) =>
        value switch
        {
            >= 1e12 => $"{Number(value / 1e12)} trillion",
            >= 1e9 => $"{Number(value / 1e9)} billion",
            >= 1e6 => $"{Number(value / 1e6)} million",
            _ => Number(value),
        };

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 1 => $"{Number(1000 * seconds)} ms",
            < 120 => $"{Number(seconds)} s",
            < 7200 => $"{seconds / 60:0} min",
            _ => $"{seconds / 3600:0.0} h",
        };

    /// <summary>"1 replicate", "1,000 replicates".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
