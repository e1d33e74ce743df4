using System.Diagnostics;

namespace AgentEpi.Tests.Support;

internal sealed record ToolResult(int ExitCode, string Output, string Errors);

/// <summary>Runs the built <c>agentepi</c> as a user would, in a process of its own.</summary>
internal static class Tool
{
    public static ProcessStartInfo StartInfo(string folder, params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "AgentEpi.Cli.dll"), .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    public static ToolResult Run(this Scratch scratch, params string[] arguments) =>
        Run(StartInfo(scratch.Folder, arguments));

    /// <summary>Runs the tool, requires exit code 0, and returns its standard output.</summary>
    public static string Succeed(this Scratch scratch, params string[] arguments)
    {
        var result = scratch.Run(arguments);
        Assert.True(result.ExitCode == 0, $"Exit code {result.ExitCode}: {result.Errors}");
        return result.Output;
    }

    public static ToolResult Run(ProcessStartInfo start)
    {
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{start.FileName} {string.Join(' ', start.ArgumentList)} did not end.");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }
}
