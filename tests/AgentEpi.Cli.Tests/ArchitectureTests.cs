using System.Reflection;
using AgentEpi.Reports;
using AgentEpi.Scenarios;
using ArchUnitNET.Fluent.Syntax.Elements.Types;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace AgentEpi.Cli.Tests;

/// <summary>The layout of docs/architecture.md.</summary>
public class ArchitectureTests
{
    /// <summary>Each uses only those before it. The first is the few types that lie in no folder.</summary>
    private static readonly string[] Folders =
    [
        "",
        "Numerics",
        "Tables",
        "Observations",
        "Scenarios",
        "Populations",
        "Engine",
        "Deterministic",
        "Ensembles",
        "Results",
        "Clusters",
        "Estimates",
        "Fitting",
        "Validation",
    ];

    private static readonly Assembly Library = typeof(Scenario).Assembly;

    private static readonly ArchUnitNET.Domain.Architecture Code = new ArchLoader().LoadAssembly(Library).Build();

    [Fact]
    public void Each_folder_uses_only_those_above_it()
    {
        for (int index = 0; index < Folders.Length - 1; index++)
        {
            Avoids(Folders[index], NamespacesOf(Folders[(index + 1)..])).Check(Code);
        }
    }

    [Fact]
    public void Ensembles_touch_no_files() => AvoidsFiles("Ensembles").Check(Code);

    [Fact]
    public void The_rules_fail_where_they_do_not_hold()
    {
        Assert.False(Avoids("Engine", NamespacesOf("Populations")).HasNoViolations(Code));
        Assert.False(AvoidsFiles("Results").HasNoViolations(Code));

        // This one is used only in the bodies of methods, and is not the library's own.
        Assert.False(Avoids("Results", @"^System\.Security\.Cryptography$").HasNoViolations(Code));
        Assert.Equal(["Timer"], SharedNames([typeof(Timer), typeof(System.Timers.Timer), typeof(Scenario)]));
    }

    /// <summary>The rules go by namespace, so a misplaced file or a new folder would escape them.</summary>
    [Fact]
    public void Every_file_has_the_namespace_of_a_listed_folder_and_lies_in_it()
    {
        string root = Path.Combine(Needs.RepositoryRoot, "src", "AgentEpi");
        Assert.All(Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories), path =>
        {
            string folder = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar) is [var top, _, ..]
                ? top
                : "";
            if (folder is not ("bin" or "obj"))
            {
                Assert.Contains(folder, Folders);
                string declared = File.ReadLines(path)
                    .First(line => line.StartsWith("namespace ", StringComparison.Ordinal));
                Assert.Matches(NamespacesOf(folder), declared["namespace ".Length..^1]);
            }
        });
    }

    [Fact]
    public void No_two_types_share_a_name()
    {
        Assembly[] projects =
        [
            Library,
            typeof(ResultReports).Assembly,
            Assembly.Load("AgentEpi.Viewer"),
            typeof(Program).Assembly,
        ];
        var types = projects
            .SelectMany(project => project.GetTypes())
            .Where(type => !type.IsNested && type.Namespace?.StartsWith("AgentEpi", StringComparison.Ordinal) == true);
        Assert.Empty(SharedNames(types));
    }

    private static List<string> SharedNames(IEnumerable<System.Type> types) =>
        [.. types.CountBy(type => type.Name).Where(name => name.Value > 1).Select(name => name.Key)];

    private static TypesShouldConjunction AvoidsFiles(string folder) =>
        Avoids(folder, $@"^System\.IO($|\.)|{NamespacesOf("Results")}|^AgentEpi\.Tables\.(Writing|Formats)$");

    private static TypesShouldConjunction Avoids(string folder, string namespaces) =>
        Types()
            .That()
            .ResideInNamespaceMatching(NamespacesOf(folder))
            .Should()
            .NotDependOnAny(Types(includeReferenced: true).That().ResideInNamespaceMatching(namespaces));

    /// <summary>ResultFolder lies in Results, and keeps the namespace under which it was released.</summary>
    private static string NamespacesOf(params string[] folders) =>
        string.Join(
            '|',
            folders.Select(folder =>
                folder switch
                {
                    "" => "^AgentEpi$",
                    "Ensembles" => @"^AgentEpi\.Ensembles($|\.(?!Studies$))",
                    "Results" => @"^AgentEpi\.(Results($|\.)|Ensembles\.Studies$)",
                    _ => $@"^AgentEpi\.{folder}($|\.)",
                }
            )
        );
}
