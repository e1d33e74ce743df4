using AgentEpi.Ensembles;
using AgentEpi.Results;
using AgentEpi.Results.Journals;
using AgentEpi.Results.Tabulation;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Results;

/// <summary>Runs studies into the folders of one test.</summary>
public abstract class StudyBench : IDisposable
{
    private protected static readonly Scenario School = Scenario.Load("boarding-school") with { Replicates = 11 };

    /// <summary>Has every kind of table: ages, regions, beds, dates, reinfection and a daily model.</summary>
    private protected static readonly Scenario Town = Scenario.Parse(
        """
        days = 40
        start_date = 2020-02-20
        replicates = 5
        population = { ages = [[0, 1], [20, 2], [60, 1]] }
        region = [{ name = "=1+1", size = 300 }, { name = "Here, there", size = 200 }]
        travel = { share = 0.2 }
        initial = { exposed = 2 }
        disease = { r0 = 3, latent = 1, infectious = 2, immunity = 20 }
        severity = { hospital = 0.2, death = 0.05, hospital_stay = 4, hospital_beds = 5 }
        layer = [{ type = "household", share = 0.4, sizes = [0.3, 0.3, 0.4] }, { type = "community", share = 0.6 }]
        """
    );

    private protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static Study StudyOf(string command) =>
        (
            command switch
            {
                Study.Compare => Study.Comparing([Town, Town.With("disease.r0", 2), School]),
                Study.Sweep => Study.Sweeping(
                    Town,
                    [SweepGrid.Axis("disease.r0", "2,3"), SweepGrid.Axis("seed", "1,2")]
                ),
                _ => Study.Of(Town),
            }
        ) with
        {
            RecordsTree = true,
        };

    private protected StudyResult Run(
        Study study,
        string name,
        Shard? shard = null,
        StudyOptions? options = null,
        bool resumes = false
    )
    {
        using var folder = OutputFolder.Claim(Scratch.PathOf(name), resumes ? IfOccupied.Keep : IfOccupied.Refuse, []);
        return new StudyRunner(study, shard, folder, options ?? new() { Tables = TableKinds.All }, default).Run(
            resumes
        );
    }

    /// <summary>
    /// Stops a study when all is simulated and nothing is written, and returns the path of its journal.
    /// </summary>
    private protected string Interrupt(Study study, string name)
    {
        Assert.Throws<OperationCanceledException>(() =>
            Run(study, name, options: new() { WritingProgress = _ => throw new OperationCanceledException() })
        );
        return Scratch.PathOf($"{name}/{Journal.FileName}");
    }
}
