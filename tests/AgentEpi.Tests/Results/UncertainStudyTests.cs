using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Studies;
using AgentEpi.Results;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Results;

public sealed class UncertainStudyTests : StudyBench
{
    private static readonly Scenario Doubted = Town.With("output.line_list", "true")
        .With(
            "uncertain",
            "[{ key = 'disease.r0', low = 2, high = 4 }, { key = 'region.0.size', low = 200, high = 400 }]"
        )
        .With(
            new ParameterDraws(
                ["severity.hospital_beds"],
                [
                    [2],
                    [9],
                    [30],
                ]
            )
        );

    [Theory]
    [InlineData(Study.Run)]
    [InlineData(Study.Compare)]
    [InlineData(Study.Sweep)]
    public void Shards_and_a_resume_give_the_bytes_of_one_run(string command)
    {
        var study = command switch
        {
            Study.Compare => Study.Comparing([Doubted, Doubted.With("disease.latent", 3)]),
            Study.Sweep => Study.Sweeping(Doubted, [SweepGrid.Axis("disease.latent", "1,2")]),
            _ => Study.Of(Doubted),
        } with
        {
            RecordsTree = true,
        };
        Run(study, "whole");
        string[] shards = [.. Enumerable.Range(0, 3).Select(index => Scratch.PathOf($"shard-{index}"))];
        foreach (var (index, shard) in shards.Index())
        {
            Run(study, shard, new(index, 3));
        }

        using (var folder = OutputFolder.Claim(Scratch.PathOf("merged"), IfOccupied.Refuse, []))
        {
            new ShardSet(shards, default).Merge(folder, new());
        }

        Scratch.AssertSameTables("whole", "merged");

        using (var journal = File.OpenWrite(Interrupt(study, "resumed")))
        {
            journal.SetLength(journal.Length / 2);
        }

        Run(study, "resumed", resumes: true);
        Scratch.AssertSameTables("whole", "resumed");
    }

    [Fact]
    public void A_row_of_outcomes_and_its_cases_replay_from_the_values_that_it_shows()
    {
        string[] keys = ["disease.r0", "region.0.size", "severity.hospital_beds"];
        var written = Run(Study.Of(Doubted), "all").Ensemble!;
        var row = Scratch.Rows("all/outcomes.csv")[4];
        Assert.Equal(keys, row.Keys.TakeLast(3));

        var set = keys.Aggregate(Doubted, (scenario, key) => scenario.With(key, row[key]));
        Run(Study.Of(set) with { OnlyReplicate = 4 }, "set");
        Assert.Equal(row.SkipLast(3), Assert.Single(Scratch.Rows("set/outcomes.csv")));
        IEnumerable<string> Cases(string folder) =>
            File.ReadLines(Scratch.PathOf($"{folder}/line_list.csv"))
                .Where(line => line.StartsWith("4,", StringComparison.Ordinal));
        Assert.NotEmpty(Cases("set"));
        Assert.Equal(Cases("set"), Cases("all"));
        Assert.Equal(
            written.Summary.Outcomes[Outcome.DaysOverHospitalBeds].Mean,
            ResultFolder.Open(Scratch.PathOf("all")).Summary.Outcomes[Outcome.DaysOverHospitalBeds].Mean
        );
    }

    [Fact]
    public void Other_draws_cannot_resume_a_folder()
    {
        Interrupt(Study.Of(Doubted), "out");
        var other = Study.Of(
            Doubted.With(
                new ParameterDraws(
                    ["severity.hospital_beds"],
                    [
                        [2],
                        [9],
                        [31],
                    ]
                )
            )
        );
        Assert.Contains(
            "cannot resume",
            Assert.Throws<BadInputException>(() => Run(other, "out", resumes: true)).Message
        );
    }
}
