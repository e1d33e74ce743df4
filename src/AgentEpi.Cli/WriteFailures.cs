namespace AgentEpi.Cli;

internal static class WriteFailures
{
    /// <summary>On Unix, .NET reports a write past a limit on file sizes as if an argument were out of range.</summary>
    public static bool IsFileTooLarge(this Exception failure) =>
        failure is ArgumentOutOfRangeException { ParamName: "value", StackTrace: { } calls }
        && calls.Contains("System.IO.RandomAccess", StringComparison.Ordinal);
}
