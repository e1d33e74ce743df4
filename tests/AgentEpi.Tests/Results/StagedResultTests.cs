using AgentEpi.Ensembles;
using AgentEpi.Ensembles.Studies;
using AgentEpi.Results;
using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Results;

/// <summary>The tallies and the histories come by different ways, so each is the other's check.</summary>
public sealed class StagedResultTests : StudyBench
{
    private static readonly Scenario Staged = Scenario.Parse(
        """
        days = 25
        replicates = 3
        population = { ages = [[0, 1], [60, 1]], activity = [{ share = 0.5, level = 1 }, { share = 0.5, level = 3 }] }
        region = [{ name = "East", size = 300 }, { name = "West", size = 200 }]
        travel = { share = 0.2 }
        layer = [{ type = "household", share = 0.4, sizes = [0.3, 0.3, 0.4] }, { type = "community", share = 0.6 }]
        initial = { exposed = 10 }
        disease = { r0 = 3 }
        output = { measures = true, line_list = true, by_activity = true }
        stage = [
          { name = "latent", duration = 2, next = { early = 0.9, recovered = 0.1 } },
          { name = "early", duration = 2, infectiousness = 1, next = { infectious = 0.7, recovered = 0.3 } },
          { name = "infectious", duration = 3, infectiousness = 1, symptoms = true, next = {dead=0.3, recovered=0.7} },
        ]
        intervention = [
          { type = "isolation", probability = 0.5, delay = 1 },
          { type = "vaccination", coverage = 0.3, efficacy = 0.5, protection = "leaky", delay = 2, lasts = 10 },
        ]
        """
    );

    private static readonly Scenario Relapsing = Scenario.Parse(
        """
        days = 20
        population.size = 1000
        initial.infectious = 1
        disease.r0 = 0.001
        stage = [
          { name = "first", duration = { mean = 1, distribution = "fixed" }, infectiousness = 1, next = "dormant" },
          { name = "dormant", duration = { mean = 30, distribution = "fixed" }, next = "second" },
          { name = "second", duration = { mean = 1, distribution = "fixed" }, infectiousness = 1, next = "resting" },
          { name = "resting", duration = { mean = 30, distribution = "fixed" }, next = "recovered" },
        ]
        """
    );

    [Theory]
    [InlineData("onset", "new_infectious")]
    [InlineData("entered_early", "new_early")]
    [InlineData("detection", "new_detected")]
    public void The_line_list_holds_the_daily_counts_and_nothing_later(string column, string series)
    {
        Run(Study.Of(Staged), "out");

        var listed = Scratch.Rows("out/line_list.csv").Where(row => row[column] != "").ToList();
        var days = Scratch.Rows("out/trajectories.csv");
        var byDay = listed.ToLookup(row => (row["replicate"], Math.Ceiling(row.Number(column))));
        Assert.InRange(listed.Count, 100, 1500);
        Assert.Equal(days.Sum(day => day.Number(series)), listed.Count);
        Assert.All(days, day => Assert.Equal(day.Number(series), byDay[(day["replicate"], day.Number("day"))].Count()));
        Assert.Empty(Scratch.NamesIn("out", "tree.csv").Concat(Scratch.NamesIn("out", "transmission.csv")));
    }

    [Fact]
    public void The_line_list_gives_each_person_the_age_in_their_file()
    {
        var rows = Enumerable.Range(0, 90).Select(person => $"p{person * 7 % 90},{person * 7 % 90}.5");
        File.WriteAllLines(Scratch.PathOf("people.csv"), rows.Prepend("id,age"));
        var scenario = Scenario.Parse(
            $"""
            days = 20
            population.people = '{Scratch.PathOf("people.csv")}'
            initial.infectious = 10
            disease.r0 = 3
            disease.infectious = 2
            output.line_list = true
            """
        );
        Run(Study.Of(scenario), "out");

        var cases = Scratch.Rows("out/line_list.csv");
        Assert.InRange(cases.Count, 10, 90);
        Assert.All(cases, row => Assert.Equal($"{row["agent"]}.5", $"p{row["exact_age"]}"));
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public void The_line_list_agrees_with_the_groups_the_outcomes_and_the_tree(string redraw)
    {
        Run(Study.Of(Staged.With("population.redraw", redraw)) with { RecordsTree = true }, "out");

        var cases = Scratch.Rows("out/line_list.csv");
        Assert.All(["age", "region"], kind =>
            Assert.All(Scratch.Rows($"out/outcomes_by_{kind}.csv"), group =>
                Assert.Equal(
                    group.Number("final_size"),
                    cases.Count(row => row["replicate"] == group["replicate"] && row[kind] == group[kind])
                )
            )
        );
        Assert.Equal(Total("outcomes", "deaths"), cases.Count(row => row["outcome"] == "dead"));
        Assert.Equal(Total("outcomes", "infectious_entries"), cases.Count(row => row["onset"] != ""));
        Assert.Equal(Total("outcomes_by_activity", "final_size"), cases.Count);
        Assert.Equal(
            Scratch
                .Rows("out/trajectories.csv")
                .Where(day => day["day"] == "25")
                .Sum(day => day.Number("E") + day.Number("I")),
            cases.Count(row => row["outcome"] == "ongoing")
        );
        Assert.Contains(cases, row => row["outcome"] == "recovered" && row["entered_early"] == "");
        Assert.All(cases.Zip(Scratch.Rows("out/tree.csv")).Where(pair => pair.First["outcome"] != "ongoing"), pair =>
        {
            var (listed, link) = pair;
            Assert.Equal((listed["onset"], listed["entered_early"]), (link["onset"], link["infectious"]));
            Assert.Equal(listed["entered_early"] == "" ? "" : listed["outcome_day"], link["end"]);
        });
    }

    [Fact]
    public void Histories_and_activity_classes_survive_a_torn_journal_and_stages_are_read_back()
    {
        var study = Study.Of(Staged) with { RecordsTree = true };
        var whole = Run(study, "whole").Ensemble!;
        string journal = Interrupt(study, "torn");
        byte[] bytes = File.ReadAllBytes(journal);
        bytes[^9] ^= 1;
        File.WriteAllBytes(journal, bytes);

        var resumed = Run(study, "torn", resumes: true);

        Assert.Equal(1, resumed.Manifest.Facts.Replicates);
        Scratch.AssertSameTables("whole", "torn");
        Assert.Equal(whole.Summary.Mean["early"], ResultFolder.Open(Scratch.PathOf("torn")).Summary.Mean["early"]);
    }

    [Fact]
    public void With_a_lifespan_deaths_and_the_final_size_count_everyone_who_ever_lived()
    {
        var scenario = Scenario.Parse(
            """
            days = 400
            population = { size = 500, lifespan = 40 }
            initial.infectious = 20
            disease = { r0 = 4, latent = 2, infectious = 5 }
            severity.death = 0.5
            output.line_list = true
            """
        );
        Run(Study.Of(scenario), "out");

        var cases = Scratch.Rows("out/line_list.csv");
        Assert.InRange(Total("outcomes", "deaths"), 501, 5000);
        Assert.Equal(cases.Count(row => row["outcome"] == "dead"), Total("outcomes", "deaths"));
        Assert.Equal((cases.Count, cases.Count), (Total("outcomes", "final_size"), Total("outcomes", "infections")));
        Assert.Contains(cases, row => row["outcome"] == "other_death");
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(40, 1)]
    public void An_outbreak_has_died_out_only_once_nobody_can_become_infectious(int days, double share) =>
        Assert.Equal(share, Ensemble.Run(Relapsing.With("days", days)).ShareDiedOutEarly);

    [Theory]
    [InlineData("all_or_nothing", 26)] // 1 + (999 / 8)^(2/3)
    [InlineData("leaky", 101)] // All can still be infected.
    public void A_major_outbreak_is_measured_against_those_who_can_be_infected(string protection, long size)
    {
        string vaccine = $"[{{ type = 'vaccination', coverage = 1, efficacy = 0.875, protection = '{protection}' }}]";

        Assert.Equal(size, EarlyExtinction.MajorSize(Relapsing.With("intervention", vaccine)));
    }

    [Fact]
    public void Scenarios_whose_stages_differ_share_tables_with_blanks_for_what_each_lacks()
    {
        Run(Study.Comparing([Staged, Relapsing, Town]) with { RecordsTree = true }, "out");

        var rows = Scratch.Rows("out/outcomes.csv").GroupBy(row => row["scenario"]).Select(alike => alike.First());
        Assert.Equal(
            [(true, false), (false, true), (false, false)],
            rows.Select(row => (row["early_peak"] != "", row["dormant_peak"] != ""))
        );
    }

    private double Total(string table, string column) =>
        Scratch.Rows($"out/{table}.csv").Sum(row => row.Number(column));
}
