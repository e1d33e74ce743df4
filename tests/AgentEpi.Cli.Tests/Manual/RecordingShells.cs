using System.Diagnostics;
using System.Text.Json;

namespace AgentEpi.Cli.Tests.Manual;

/// <summary>Real shells, in which every program only writes down its name and arguments.</summary>
internal sealed class RecordingShells : IDisposable
{
    private const string Recorder = """
        #!/bin/sh
        printf '%s\0' "${0##*/}" "$@" >>"$RECORD"

        """;

    /// <summary>
    /// "Legacy" passes arguments as the PowerShell 5.1 that comes with Windows does, which drops inner double quotes.
    /// The PATH changes only here, since pwsh itself starts through dotnet.
    /// </summary>
    private const string PowerShellLoop = """
        $PSNativeCommandArgumentPassing = 'Legacy'
        $env:PATH = "$PWD/bin"
        $number = 0
        foreach ($text in Get-Content -Raw commands.json | ConvertFrom-Json) {
            $env:RECORD = "$PWD/records/pwsh-$(($number++))"
            try { Invoke-Expression $text } catch { Add-Content $env:RECORD "(error) $_`0" -NoNewline }
        }
        """;

    private readonly Scratch scratch = new();

    public RecordingShells(IEnumerable<string> programs)
    {
        Directory.CreateDirectory(scratch.PathOf("records"));
        foreach (string program in programs)
        {
            string path = scratch.Write(program.Contains('/') ? program : $"bin/{program}", Recorder);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    public string[] InBash(string command) => Typed(Needs.Program("bash", "bash"), ["--norc"], command);

    /// <summary>Interactive, as on a Mac, where # starts no comment. It leaves the tests' own terminal alone.</summary>
    public string[] InZsh(string command) =>
        Typed(Needs.Program("zsh", "zsh"), ["--no-rcs", "--interactive", "--no-zle", "--no-monitor"], command);

    /// <summary>All in one process, which takes seconds to start.</summary>
    public List<string[]> InPowerShell(IReadOnlyList<string> commands)
    {
        string pwsh = Needs.Program("pwsh", "none, but the .NET tool PowerShell has it");
        scratch.Write("commands.json", JsonSerializer.Serialize(commands));
        var start = StartInfo(pwsh, ["-NoProfile", "-NonInteractive", scratch.Write("loop.ps1", PowerShellLoop)]);
        start.Environment["POWERSHELL_TELEMETRY_OPTOUT"] = "1";
        start.Environment["POWERSHELL_UPDATECHECK"] = "Off";
        var result = Tool.Run(start);
        Assert.True(result.ExitCode == 0, result.Errors);
        return [.. commands.Select((_, number) => Recorded($"records/pwsh-{number}"))];
    }

    private string[] Typed(string shell, string[] options, string command)
    {
        string record = $"records/{Guid.NewGuid()}";
        var start = StartInfo("/bin/sh", ["-c", "exec \"$@\" <\"$RECORD.typed\"", "sh", shell, .. options]);
        scratch.Write($"{record}.typed", command + "\n");
        start.Environment["RECORD"] = scratch.PathOf(record);
        start.Environment["PATH"] = scratch.PathOf("bin");
        return Tool.Run(start).ExitCode == 0 ? Recorded(record) : [.. Recorded(record), "(error)"];
    }

    private ProcessStartInfo StartInfo(string program, string[] arguments) =>
        new(program, arguments)
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    private string[] Recorded(string name) =>
        File.Exists(scratch.PathOf(name)) ? scratch.Read(name).Split('\0')[..^1] : [];
}
