using System.Globalization;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Validation;

namespace AgentEpi.Tests.Engine;

public sealed class TimedContactTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_neighbour_is_infected_by_its_own_live_time_and_weight_and_only_while_a_row_is_live()
    {
        // The case is infectious from day 0.5 to day 9.5, and the log starts again every 4 days.
        (string To, double Start, double Days, double Weight)[] rows =
        [
            ("b", 0, 3, 1),
            ("c", 1, 0.5, 4),
            ("d", 1.25, 0.125, 2),
            ("d", 2, 2, 0.5),
        ];
        scratch.Write(
            "log.csv",
            "from,to,t,days,weight\n"
                + string.Concat(
                    rows.Select(r => FormattableString.Invariant($"a,{r.To},{r.Start},{r.Days},{r.Weight}\n"))
                )
        );
        var scenario = Scenario.Load(
            scratch.Write(
                "s.toml",
                """
                days = 12
                disease.latent = { mean = 0.5, distribution = 'fixed' }
                disease.infectious = { mean = 9, distribution = 'fixed' }
                intervention = [{ type = 'import', agent = 'a' }]
                [[layer]]
                type = 'network'
                file = 'log.csv'
                directed = true
                time = 't'
                duration = 'days'
                repeat = 4
                rate = 0.1
                """
            )
        );

        var trees = scenario.Run(20_000, tree: true).ConvertAll(replicate => replicate.Tree[1..]);

        foreach (
            var (name, exposure) in new[]
            {
                ("b", 2.5 + 3 + 1.5),
                ("c", 3 * 0.5 * 4),
                ("d", (3 * 0.125 * 2) + (2 * 2 * 0.5)),
            }
        )
        {
            StageTests.AssertNear(
                1 - Math.Exp(-0.1 * exposure),
                trees.Select(tree => tree.Any(record => scenario.People.NameOf(record.Agent) == name) ? 1.0 : 0)
            );
        }

        const double Tick = 1.0 / 8_192;
        Assert.All(trees.SelectMany(tree => tree), record =>
            Assert.Contains(rows, row =>
                row.To == scenario.People.NameOf(record.Agent)
                && (record.Day - row.Start) % 4 is >= 0 and var since
                && since <= row.Days + Tick
            )
        );
    }

    [SkippableFact, Long]
    public void On_the_hospital_log_outbreak_sizes_are_those_of_an_exact_simulation()
    {
        const double RatePerDay = 30,
            InfectiousDays = 2,
            RowDays = 20.0 / 86_400;
        const int Outbreaks = 20_000;
        string file = Needs.PublicData("sociopatterns_hospital.dat");
        int[][] rows =
        [
            .. File.ReadLines(file)
                .Select(line =>
                    line.Split('\t')[..3].Select(cell => int.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
        int[] ids = [.. rows.SelectMany(row => row[1..]).Distinct()];
        var scenario = Scenario.Parse(
            $$"""
            days = 5
            initial.infectious = 1
            disease.infectious = {{InfectiousDays}}
            [[layer]]
            type = 'network'
            file = '{{file}}'
            time = 1
            duration = 20
            time_unit = 'seconds'
            rate = {{RatePerDay}}
            """
        );
        var random = new SplitMix(seed: 5);
        double Exponential(double mean) => -mean * Math.Log(1 - random.Uniform());

        // Goes through the rows in order of time. Two steps of a chain within one row's 20 s are as good as impossible.
        int ExactSize()
        {
            double[] from = new double[ids.Max() + 1],
                until = new double[from.Length];
            int first = ids[random.Below(ids.Length)],
                size = 1;
            until[first] = Exponential(InfectiousDays);
            foreach (int[] row in rows)
            {
                var (ill, well) = until[row[1]] > 0 ? (row[1], row[2]) : (row[2], row[1]);
                double start = row[0] / 86_400.0;
                if (until[ill] > start && until[well] == 0)
                {
                    double at = Math.Max(start, from[ill]) + Exponential(1 / RatePerDay);
                    if (at < Math.Min(start + RowDays, until[ill]))
                    {
                        (from[well], until[well], size) = (at, at + Exponential(InfectiousDays), size + 1);
                    }
                }
            }

            return size;
        }

        double[] exact = [.. Enumerable.Range(0, Outbreaks).Select(_ => (double)ExactSize())],
            agents = [.. scenario.Run(Outbreaks).Select(replicate => (double)replicate.FinalSize)];

        Assert.True(exact.Average() > 5);
        foreach (
            var measure in new Func<double, double>[]
            {
                size => size,
                size => size == 1 ? 1 : 0,
                size => size > 25 ? 1 : 0,
            }
        )
        {
            var difference = IndependentDraws.Of(exact.Zip(agents, (a, b) => measure(a) - measure(b)));
            Assert.Equal(0, difference.Mean, difference.Margin);
        }
    }
}
