using System.Runtime.InteropServices;

namespace AgentEpi.Cli.Terminal;

/// <summary>Tells a double click in a file manager from a command that was typed or that a program gave.</summary>
/// <remarks>Finder types the program's path into Terminal, so the archives for macOS hold a launcher instead.</remarks>
internal static partial class DesktopLaunch
{
    /// <summary>Where it is true, nobody will read what is printed.</summary>
    public static bool IsDetected { get; private set; }

    /// <summary>The viewer's command after a double click, and otherwise the arguments as they are.</summary>
    public static string[] ViewIfDetected(string[] arguments)
    {
        IsDetected =
            arguments.Length == 0
            && (OperatingSystem.IsWindows() ? HasOwnConsole() : OperatingSystem.IsLinux() && HasOnlyDesktop());
        return IsDetected ? ["view"] : arguments;
    }

    /// <summary>Explorer makes a console for the program alone, where a shell shares its own.</summary>
    private static bool HasOwnConsole() => !Console.IsOutputRedirected && GetConsoleProcessList(out _, 1) == 1;

    /// <summary>A desktop that was started by hand keeps the TERM of the text console. A pipe has a reader.</summary>
    private static bool HasOnlyDesktop() =>
        Variable("DISPLAY") + Variable("WAYLAND_DISPLAY") != ""
        && Variable("TERM") is "" or "linux"
        && Console.IsInputRedirected
        && Console.IsOutputRedirected
        && Console.IsErrorRedirected
        && new FileInfo("/proc/self/fd/1").LinkTarget?.StartsWith("pipe:", StringComparison.Ordinal) == false;

    private static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";

    [LibraryImport("kernel32")]
    private static partial uint GetConsoleProcessList(out uint firstProcess, uint room);
}
