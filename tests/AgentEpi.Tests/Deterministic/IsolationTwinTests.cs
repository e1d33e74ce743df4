using AgentEpi.Deterministic;
using AgentEpi.Scenarios;
using static AgentEpi.Tests.Deterministic.KnownCourses;
using static AgentEpi.Tests.Deterministic.Solving;

namespace AgentEpi.Tests.Deterministic;

public sealed class IsolationTwinTests
{
    private const string OneDay = "delay = { mean = 1, distribution = 'fixed' }";

    [Theory]
    [InlineData("probability = 1, delay = 0", 2)]
    [InlineData($"probability = 1, {OneDay}", 3)]
    [InlineData($"probability = 1, {OneDay}, days = 1.5", 3.5)]
    [InlineData($"probability = 0.5, {OneDay}, effectiveness = 0.5", 4.5)]
    public void Isolation_leaves_the_days_before_onset_and_outside_its_own(string keys, double daysAtLarge)
    {
        var scenario = AmongAMillion(
            300,
            $"initial.exposed = 10\n{Presymptomatic}\nintervention = [{{ type = 'isolation', {keys} }}]"
        );
        var twin = DeterministicTwin.Solve(scenario);

        Near(daysAtLarge, twin.Rt[0], 1e-3);
        Near(1e6 * new ClosedForms(scenario, daysAtLarge).FinalShare, twin.FinalSize, 1e-3);
    }

    [Fact]
    public void Isolation_in_one_layer_leaves_the_other()
    {
        var twin = DeterministicTwin.Solve(
            AmongAMillion(
                5,
                $$"""
                initial.exposed = 10
                layer = [
                  { type = "community", name = "near", share = 0.25 },
                  { type = "community", name = "far", share = 0.75 },
                ]
                intervention = [{ type = "isolation", probability = 1, delay = 0, layers = ["far"] }]
                {{Presymptomatic}}
                """
            )
        );

        Near((0.25 * 5) + (0.75 * 2), twin.Rt[0], 1e-3);
    }

    /// <summary>A length of isolation that outlasts every case changes the method and nothing else.</summary>
    [Theory]
    [InlineData("", "", 2e-3)]
    [InlineData(", day = 20, until = 60", "", 2e-3)]
    [InlineData("", ", { type = 'tracing', probability = 0.6, delay = 1 }", 1e-2)]
    [InlineData(", day = 15", ", { type = 'tracing', probability = 0.6, delay = 2, day = 25, until = 70 }", 1e-2)]
    public void The_method_for_any_course_agrees_with_that_for_one_period(string span, string tracing, double tolerance)
    {
        TwinSolution Solve(string days) =>
            Twin(
                $$"""
                days = 150
                disease.r0 = 3.5
                initial = { exposed = 500, infectious = 500 }
                severity = { asymptomatic = 0.3, asymptomatic_infectiousness = 0.5 }
                intervention = [
                  { type = 'isolation', probability = 0.7, delay = 2, effectiveness = 0.9{{span}}{{days}} }{{tracing}},
                ]
                """
            );

        SameCurves(Solve("").Curves, Solve(", days = 1000").Curves, tolerance);
    }

    [Fact]
    public void Tracing_that_waits_for_onset_never_stops_what_comes_before_it()
    {
        double FinalSize(string isolate) =>
            DeterministicTwin
                .Solve(
                    AmongAMillion(
                        300,
                        $$"""
                        initial.exposed = 10
                        intervention = [
                          { type = "isolation", probability = 1, delay = 0 },
                          { type = "tracing", probability = 1, delay = 0, isolate = "{{isolate}}" },
                        ]
                        {{Presymptomatic}}
                        """
                    )
                )
                .FinalSize;

        Near(796_812, FinalSize("at_onset"), 1e-3);
        Assert.InRange(FinalSize("at_once"), 10, 100);
    }

    [Theory]
    [InlineData("", 2)]
    [InlineData(", days = 14", 14)]
    public void The_measures_count_the_detected_and_their_days_in_isolation(string length, double days)
    {
        var twin = DeterministicTwin.Solve(
            AmongAMillion(
                150,
                $"initial.exposed = 10\noutput.measures = true\n{Presymptomatic}\n"
                    + $"intervention = [{{ type = 'isolation', probability = 0.6, {OneDay}{length} }}]"
            )
        );

        Near(0.6 * twin.FinalSize, twin.Curves[Series.NewDetected].ToArray().Sum(), 1e-4);
        Near(0.6 * twin.FinalSize * days, twin.Curves[Series.Isolated].ToArray().Sum(), 3e-3);
    }

    [Fact]
    public void The_measures_are_blank_where_the_twin_cannot_count()
    {
        var curves = Twin(
            "days = 5\noutput.measures = true\nintervention = [{ type = 'isolation', probability = 1, delay = 1 }, "
                + "{ type = 'tracing', probability = 1 }]"
        ).Curves;

        Assert.True(double.IsNaN(curves[Series.Isolated][3]));
        Assert.Equal(0, curves[Series.Quarantined][3]);
    }
}
