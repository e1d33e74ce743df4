using AgentEpi.Results;

namespace AgentEpi.Tests.Results;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Out => scratch.PathOf("deep/out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_folder_claimed_for_nothing_leaves_no_trace()
    {
        OutputFolder.Claim(Out, IfOccupied.Refuse, []).Dispose();
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void Results_are_replaced_only_when_asked_and_not_before_the_first_write()
    {
        Write("old.csv", IfOccupied.Refuse);
        scratch.Write("deep/out/notes.csv", "mine");
        Assert.Contains("--force", Assert.Throws<BadInputException>(() => Write("new.csv", IfOccupied.Refuse)).Message);
        OutputFolder.Claim(Out, IfOccupied.Replace, []).Dispose();
        Assert.Equal([".agentepi", "notes.csv", "old.csv"], Names());
        Write("new.csv", IfOccupied.Replace);
        Assert.Equal([".agentepi", "new.csv", "notes.csv"], Names());
    }

    [Theory]
    [InlineData("a.csv", true)]
    [InlineData("b.csv", false)]
    [InlineData("c.csv", true)]
    public void One_result_that_cannot_be_removed_keeps_all_the_others(string stuck, bool isStuckAtTheStart)
    {
        string[] tables = ["a.csv", "b.csv", "c.csv"];
        Array.ForEach(tables, table => Write(table, IfOccupied.Keep));
        using var claimed = isStuckAtTheStart ? null : OutputFolder.Claim(Out, IfOccupied.Replace, []);

        // An obstacle that holds on every system, and for the superuser too.
        File.Delete(Path.Combine(Out, stuck));
        Directory.CreateDirectory(Path.Combine(Out, stuck));
        var refusal = Assert.Throws<BadInputException>(() =>
        {
            claimed?.WriteText("new.csv", "");
            OutputFolder.Claim(Out, IfOccupied.Replace, []).Dispose();
        });

        Assert.Contains($"{stuck}: this cannot be removed, so nothing was.", refusal.Message);
        Assert.Equal([".agentepi", .. tables.Except([stuck])], scratch.NamesIn("deep/out"));
    }

    [Fact]
    public void A_file_of_the_users_is_never_replaced_even_if_it_has_one_of_our_names()
    {
        scratch.Write("deep/out/scenario.toml", "mine");
        Assert.Throws<BadInputException>(() => OutputFolder.Claim(Out, IfOccupied.Replace, ["scenario.toml"]));
        Assert.Throws<BadInputException>(() => Write("scenario.toml", IfOccupied.Replace));
        Assert.Equal(["scenario.toml"], Names());
        Assert.Equal("mine", scratch.Read("deep/out/scenario.toml"));
    }

    [Fact]
    public void A_damaged_ledger_removes_nothing_outside_the_folder_or_half_named()
    {
        string[] mine =
        [
            scratch.Write("deep/above.txt", "mine"),
            scratch.Write("far.txt", "mine"),
            scratch.Write("deep/out/sum", "mine"),
        ];
        scratch.Write("deep/out/.agentepi", $"../above.txt\n{mine[1]}\nsum");
        Write("new.csv", IfOccupied.Replace);
        Assert.All(mine, path => Assert.True(File.Exists(path)));
    }

    [Fact]
    public void A_write_that_fails_leaves_no_file()
    {
        using var folder = OutputFolder.Claim(Out, IfOccupied.Refuse, []);
        Assert.Throws<IOException>(() => folder.Write("half.csv", stream =>
            {
                stream.WriteByte(1);
                Assert.DoesNotContain("half.csv", Names());
                throw new IOException();
            }));
        Assert.Equal([".agentepi"], Names());
    }

    [Fact]
    public void Fresh_folders_differ_and_keep_a_title_out_of_the_path()
    {
        using OutputFolder first = OutputFolder.Fresh(Out, "../<São Paulo>"),
            second = OutputFolder.Fresh(Out, "../<São Paulo>");
        Assert.Equal(2, Names().Length);
        Assert.All(Names(), name => Assert.Matches(@"^sao-paulo-\d{8}-\d{6}(-2)?$", name));
    }

    private string[] Names() =>
        [.. Directory.GetFileSystemEntries(Out).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    private void Write(string name, IfOccupied ifOccupied)
    {
        using var folder = OutputFolder.Claim(Out, ifOccupied, []);
        folder.WriteText(name, "ours");
    }
}
