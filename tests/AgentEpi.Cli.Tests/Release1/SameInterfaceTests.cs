using System.CommandLine;
using System.Globalization;

namespace AgentEpi.Cli.Tests.Release1;

/// <summary>Scripts and programs written against release 1 keep working. Anything may be added.</summary>
public sealed class SameInterfaceTests
{
    private static readonly string[][] RecordedFlags =
    [
        .. File.ReadLines(Recording.PathOf("flags.txt")).Select(line => line.Split(' ')),
    ];

    [Fact]
    public void Every_command_of_release_1_is_offered()
    {
        using var scratch = new Scratch();

        string help = scratch.Succeed("--help");

        Assert.All(RecordedFlags.Select(cells => cells[0]).Distinct(), name => Assert.Contains($"\n  {name} ", help));
    }

    [Fact]
    public void Every_flag_and_argument_of_release_1_takes_the_values_that_it_took()
    {
        var today = TodaysFlags();

        Assert.All(RecordedFlags, cells =>
        {
            string name = $"{cells[0]} {cells[1]}";
            Assert.True(today.TryGetValue(name, out var flag), $"`{name}` is gone.");
            Assert.True(flag.Least <= Whole(cells[2]), $"`{name}` needs more values than it did.");
            Assert.True(flag.Most >= Whole(cells[3]), $"`{name}` takes fewer values than it did.");
        });
    }

    [Fact]
    public void No_command_of_release_1_requires_more_than_it_did()
    {
        var commands = RecordedFlags.Select(cells => cells[0]).ToHashSet();
        var required = TodaysFlags()
            .Where(flag => flag.Value.IsRequired && commands.Contains(flag.Key.Split(' ')[0]))
            .Select(flag => flag.Key);

        Assert.Empty(
            required.Except(RecordedFlags.Where(cells => cells[4] == "required").Select(c => $"{c[0]} {c[1]}"))
        );
    }

    /// <summary>The build holds the library to its PublicAPI files, and this holds those files to release 1.</summary>
    [Fact]
    public void Every_public_member_of_release_1_is_still_declared()
    {
        string[] declared =
        [
            .. Directory
                .GetFiles(Path.Combine(Needs.RepositoryRoot, "src", "AgentEpi"), "PublicAPI.*.txt")
                .SelectMany(File.ReadLines),
        ];

        Assert.All(File.ReadLines(Recording.PathOf("public-api.txt")), member =>
            Assert.True(declared.Contains(member) && !declared.Contains($"*REMOVED*{member}"), $"{member} is gone.")
        );
    }

    /// <summary>By command and name, from every type in the tool that builds a command.</summary>
    private static Dictionary<string, (int Least, int Most, bool IsRequired)> TodaysFlags()
    {
        var commands =
            from type in typeof(Program).Assembly.GetTypes()
            let build = type.GetMethod("Build", Type.EmptyTypes)
            where !type.IsAbstract && build?.ReturnType == typeof(Command)
            select (Command)build!.Invoke(Activator.CreateInstance(type), null)!;
        Dictionary<string, (int, int, bool)> flags = [];
        foreach (var command in commands)
        {
            foreach (var (index, argument) in command.Arguments.Index())
            {
                int least = argument.HasDefaultValue ? 0 : argument.Arity.MinimumNumberOfValues;
                int most = argument.Arity.MaximumNumberOfValues;
                flags[$"{command.Name} argument-{index + 1}"] = (least, most, least > 0);
            }

            foreach (var option in command.Options)
            {
                var (least, most) = (option.Arity.MinimumNumberOfValues, option.Arity.MaximumNumberOfValues);
                flags[$"{command.Name} {option.Name}"] = (least, most, option.Required);
                foreach (string alias in option.Aliases)
                {
                    flags[$"{command.Name} {alias}"] = (least, most, false);
                }
            }
        }

        return flags;
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
