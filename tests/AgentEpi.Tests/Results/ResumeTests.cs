using AgentEpi.Results;
using AgentEpi.Results.Tabulation;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Results;

public class ResumeTests : StudyBench
{
    [Theory]
    [InlineData(Study.Run)]
    [InlineData(Study.Compare)]
    [InlineData(Study.Sweep)]
    public void A_journal_cut_or_spoilt_anywhere_resumes_to_the_same_bytes(string command)
    {
        var study = StudyOf(command);
        Run(study, "whole");
        var random = new Random(1);
        long simulated = 0;
        for (int trial = 0; trial < 9; trial++)
        {
            string journal = Interrupt(study, $"cut{trial}");
            byte[] bytes = File.ReadAllBytes(journal);
            int at = (trial * bytes.Length / 9) + random.Next(bytes.Length / 9);
            File.WriteAllBytes(
                journal,
                (trial % 3) switch
                {
                    0 => bytes[..at],
                    1 => [.. bytes[..at], (byte)~bytes[at], .. bytes[(at + 1)..]],
                    _ => [.. bytes[..at], .. new byte[bytes.Length]],
                }
            );
            simulated += Run(study, $"cut{trial}", resumes: true).Manifest.Facts.Replicates;
            Scratch.AssertSameTables("whole", $"cut{trial}");
            Assert.Equal(Scratch.NamesIn("whole"), Scratch.NamesIn($"cut{trial}"));
        }

        // What came before the damage was kept, not simulated again.
        Assert.InRange(simulated / (9.0 * study.Replicates), 0.2, 0.85);
    }

    [Fact]
    public void A_resume_may_choose_other_tables_and_a_complete_folder_is_left_alone()
    {
        Interrupt(Study.Of(School), "out");
        var result = Run(
            Study.Of(School),
            "out",
            options: new() { Tables = TableKinds.Outcomes, IsParquet = true },
            resumes: true
        );
        Assert.Equal(0, result.Manifest.Facts.Replicates);
        Assert.True(Run(Study.Of(School), "out", resumes: true).WasComplete);
        Assert.Equal([".agentepi", "outcomes.parquet", "run.json", "scenario.toml"], Scratch.NamesIn("out"));
    }

    [Fact]
    public void Resuming_other_work_is_refused_with_what_differs()
    {
        var study = Study.Of(School);
        byte[] kept = File.ReadAllBytes(Interrupt(study, "out"));
        string Refusal(Study other, Shard? shard = null) =>
            Assert.Throws<BadInputException>(() => Run(other, "out", shard, resumes: true)).Message;
        Assert.Contains("seed is 1 in the folder and 2 now", Refusal(Study.Of(School with { Seed = 2 })));
        Assert.Contains(
            "disease.beta is 1.66659 in the folder and 1.5 now",
            Refusal(Study.Of(School.With("disease.beta", 1.5)))
        );
        Assert.Contains("tree is false", Refusal(study with { RecordsTree = true }));
        Assert.Contains("--shard is not given in the folder and 0/2 now", Refusal(study, new(0, 2)));
        Scratch.Write(
            "out/unfinished.json",
            Scratch.Read("out/unfinished.json").Replace("\"engine_version\": ", "\"engine_version\": 9")
        );
        Assert.Contains("engine_version is 9", Refusal(study));
        Scratch.Write("out/unfinished.json", "{ \"format\": 1 }");
        Assert.Contains("damaged", Refusal(study));
        Assert.Equal(kept, File.ReadAllBytes(Scratch.PathOf("out/replicates.journal")));
    }

    [Fact]
    public void An_input_file_counts_by_its_content_and_not_by_its_place()
    {
        Study In(string folder, string edges)
        {
            Scratch.Write($"{folder}/edges.csv", edges);
            return Study.Of(
                Scenario.Load(
                    Scratch.Write(
                        $"{folder}/net.toml",
                        """
                        days = 5
                        initial = { infectious = 1 }
                        disease = { infectious = 2 }
                        layer = [{ type = "network", file = "edges.csv", rate = 1 }]
                        """
                    )
                )
            );
        }

        Interrupt(In("first", "1,2\n2,3\n"), "out");
        Assert.Contains(
            "layer.0.file is a file with SHA-256",
            Assert.Throws<BadInputException>(() => Run(In("first", "1,2\n1,3\n"), "out", resumes: true)).Message
        );
        Assert.NotNull(Run(In("moved", "1,2\n2,3\n"), "out", resumes: true).Ensemble);
    }
}
