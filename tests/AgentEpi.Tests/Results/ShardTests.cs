using AgentEpi.Results;
using AgentEpi.Results.Tabulation;

namespace AgentEpi.Tests.Results;

public class ShardTests : StudyBench
{
    [Theory]
    [InlineData(Study.Run, 1, false)]
    [InlineData(Study.Run, 7, false)] // More shards than replicates.
    [InlineData(Study.Run, 2, true)]
    [InlineData(Study.Compare, 4, false)]
    [InlineData(Study.Sweep, 3, false)]
    public void Shards_merge_in_any_order_to_the_bytes_of_one_run(string command, int shards, bool isParquet)
    {
        var (study, options) = (StudyOf(command), new StudyOptions { Tables = TableKinds.All, IsParquet = isParquet });
        Run(study, "whole", options: options);
        var indices = Enumerable.Range(0, shards).Reverse().ToList();
        indices.ForEach(index =>
            Run(study, $"{index}", new(index, shards), options with { Engine = new() { Threads = index + 1 } })
        );
        using var folder = OutputFolder.Claim(Scratch.PathOf("merged"), IfOccupied.Refuse, []);
        var result = new ShardSet(indices.Select(index => Scratch.PathOf($"{index}")), default).Merge(folder, new());
        Scratch.AssertSameTables("whole", "merged", isParquet ? "*.parquet" : "*.csv");
        Scratch.AssertSameTables("whole", "merged", "*.toml");
        Assert.Equal(study.Replicates, result.Manifest.Facts.Replicates);
    }

    [Fact]
    public void A_merge_names_every_shard_that_is_missing_repeated_or_mismatched()
    {
        var study = Study.Of(School);
        Run(Study.Of(School with { Seed = 5 }), "odd", new(1, 6));
        Run(study, "halves", new(1, 2));
        Run(study, "a", new(0, 6));
        Run(study, "b", new(0, 6));
        Run(study, "c", new(4, 6));
        Run(study, "plain");
        File.Move(Scratch.PathOf("c/run.json"), Scratch.PathOf("c/unfinished.json"));
        Assert.Equal(
            [
                "c: shard 4/6 is unfinished. Run it again with --resume.",
                "plain: this is not a shard: it was run without --shard.",
                "nowhere: there is no such folder.",
                "odd: this shard does not match the others: seed is 5 here and 1 in a.",
                "halves: this shard does not match the others: this is shard 1/2 and a is shard 0/6.",
                "Shard 0/6 is repeated: a and b.",
                "Shards 1-3,5 of 6 are missing.",
            ],
            Problems("odd", "halves", "a", "b", "c", "plain", "nowhere")
        );
    }

    [Fact]
    public void A_shard_that_was_damaged_in_a_copy_is_named_and_a_resume_mends_it()
    {
        Run(Study.Of(School), "a", new(0, 1));
        string journal = Scratch.PathOf("a/replicates.journal");
        byte[] whole = File.ReadAllBytes(journal);
        File.WriteAllBytes(journal, whole[..^1]);
        Assert.StartsWith("a/replicates.journal: this is missing or damaged", Assert.Single(Problems("a")));
        Assert.Equal(1, Run(Study.Of(School), "a", new(0, 1), resumes: true).Manifest.Facts.Replicates);
        Assert.Equal(whole, File.ReadAllBytes(journal));
    }

    private string[] Problems(params string[] folders) =>
        [
            .. Assert
                .Throws<BadInputException>(() => new ShardSet(folders.Select(Scratch.PathOf), default))
                .Problems.Select(problem =>
                    problem.Replace('\\', '/').Replace(Scratch.Folder.Replace('\\', '/') + "/", "")
                ),
        ];
}
