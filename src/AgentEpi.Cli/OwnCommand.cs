namespace AgentEpi.Cli;

/// <summary>How to start this very program again: by its full path, since a job may have another PATH.</summary>
internal static class OwnCommand
{
    public static string[] Words =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(OwnCommand).Assembly.Location]
            : [Environment.ProcessPath!];
}
