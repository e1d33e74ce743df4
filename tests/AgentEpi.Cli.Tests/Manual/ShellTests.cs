namespace AgentEpi.Cli.Tests.Manual;

/// <summary>
/// A command in a block fenced as <c>sh</c> or <c>text</c> means the same in bash, interactive zsh and PowerShell. One
/// fenced as <c>bash</c> does so in the first two, and the paragraph before it says "POSIX shell".
/// </summary>
[Long]
public sealed class ShellTests
{
    private const string PosixOnly = "fence it as ```bash, and say \"POSIX shell\" in the paragraph before it";

    /// <summary>Windows has them too, or the page says how to get them.</summary>
    private static readonly string[] PortablePrograms =
    [
        .. "agentepi ./agentepi dotnet git pip python R Rscript ffmpeg".Split(' '),
    ];

    private static readonly string[] PosixPrograms =
    [
        .. "awk cat cmp diff grep head mkdir sed sort tail tar time xattr python3".Split(' '),
    ];

    [SkippableFact]
    public void Every_command_in_the_manual_gives_the_same_arguments_in_each_shell()
    {
        var commands = ManualPage.All().SelectMany(page => page.Commands).ToList();
        Assert.Contains(commands, command => command.Page == "README.md");
        var faults = FaultsIn(commands);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [SkippableFact]
    public void What_breaks_in_a_shell_is_named_with_its_line_and_its_remedy()
    {
        const string markdown = """
            ```sh
            agentepi run --set "a={ b = 'c' }" --vary d=1,2 > e.txt
            agentepi run # the default
            agentepi run \
              --tree
            agentepi run --set 'a={b="c"}'
            SEED=1 agentepi run
            agentepi run --set a=[1,2]
            ```

            ```bash
            awk 1 e.txt
            ```
            """;
        Assert.Collection(
            FaultsIn(ManualPage.Read("page.md", markdown).Commands),
            fault => Assert.Matches("^page.md:3: Move the comment.*zsh", fault),
            fault => Assert.Matches("^page.md:4: Write it on one line.*PowerShell", fault),
            fault => Assert.Matches("^page.md:6: Put double quotes outside.*PowerShell", fault),
            fault => Assert.Matches("^page.md:7: .*POSIX shell", fault),
            fault => Assert.Matches("^page.md:8: Put double quotes around.*zsh", fault),
            fault => Assert.Matches("^page.md:12: .*POSIX shell", fault)
        );
    }

    private static List<string> FaultsIn(List<PrintedCommand> printed)
    {
        // No shell starts a program for cd, and all three know it.
        var commands = printed.FindAll(command => command.Program != "cd");
        var scripts = commands
            .Select(command => command.Program)
            .Where(program => !Path.IsPathRooted(program) && !program.Contains("..", StringComparison.Ordinal))
            .Where(program => File.Exists(Path.Combine(Needs.RepositoryRoot, program)));
        using var shells = new RecordingShells([.. PortablePrograms, .. PosixPrograms, .. scripts]);
        var inPowerShell = shells.InPowerShell([.. commands.Select(each => IsPortable(each) ? each.Text : "$null")]);

        string? FaultIn(PrintedCommand command, int number)
        {
            bool isMarked = command.Fence == "bash" && command.Introduction.Contains("POSIX shell");
            if (!isMarked && !IsPortable(command))
            {
                return $"Fence it as ```sh and start it with a program that Windows has. Or else {PosixOnly}.";
            }

            string[] expected = shells.InBash(command.Text);
            if (expected is [.., "(error)"])
            {
                return "It fails in bash. If it needs another program, add that to the lists in ShellTests.";
            }

            string? Difference(string shell, string[] given) =>
                given.SequenceEqual(expected)
                    ? null
                    : $"{Remedy(command.Text)} Bash gives {Listed(expected)}, but {shell} gives {Listed(given)}.";
            return Difference("zsh", shells.InZsh(command.Text))
                ?? (isMarked ? null : Difference("PowerShell", inPowerShell[number]));
        }

        return
        [
            .. commands
                .Select((command, number) => FaultIn(command, number) is { } fault ? $"{command.Place}: {fault}" : null)
                .OfType<string>(),
        ];
    }

    private static bool IsPortable(PrintedCommand command) =>
        command.Fence is "sh" or "text"
        && PortablePrograms.Contains(command.Program)
        && !command.Text.Contains(" | ", StringComparison.Ordinal)
        && !command.Text.Contains(" && ", StringComparison.Ordinal);

    private static string Listed(string[] arguments) => $"[{string.Join('|', arguments).ReplaceLineEndings(" ")}]";

    private static string Remedy(string text) =>
        text.Contains(" #", StringComparison.Ordinal) ? "Move the comment into the text around the block."
        : text.Contains("\\\n", StringComparison.Ordinal) ? "Write it on one line, however long."
        : text.Contains('"') ? "Put double quotes outside and single ones inside: \"key={ type = 'trigger' }\"."
        : $"Put double quotes around each argument with a bracket, brace, * or ?. Or else {PosixOnly}.";
}
