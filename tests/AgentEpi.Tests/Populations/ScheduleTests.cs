using AgentEpi.Deterministic;
using AgentEpi.Scenarios;
using AgentEpi.Tests.Engine;

namespace AgentEpi.Tests.Populations;

public sealed class ScheduleTests : IDisposable
{
    private const string Layer = "[population]\nsize = 1_000_000\n[[layer]]\ntype = 'community'\n",
        Weekdays = "schedule = ['Mon', 'tue', 'wednesday', 'thu', 'fri']";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void R0_counts_the_weekly_mean_of_a_rate()
    {
        var scenario = scratch.Load($"{Layer}rate = 2.8\n{Weekdays}");
        Assert.Equal(2, scenario.R0(), 1e-9);
        Assert.Empty(scenario.Interventions);
    }

    /// <summary>Cases who stay infectious, and whose offspring stay latent, show each day's rate by itself.</summary>
    [Theory]
    [InlineData("", Weekdays, new[] { 1, 1, 1, 1, 1, 0, 0, 1.0 }, "gamma")]
    [InlineData("start_date = 2024-03-01", Weekdays, new[] { 1, 0, 0, 1, 1, 1, 1, 1.0 }, "exponential")]
    [InlineData("", "schedule = [3, 0.5, 0, 1, 1, 0, 0]", new[] { 3, 0.5, 0, 1, 1, 0, 0, 3 }, "fixed")]
    public void Agents_and_twin_transmit_at_each_days_rate(string top, string schedule, double[] factors, string shape)
    {
        string period = $"{{ mean = 30000, distribution = '{shape}'{(shape == "gamma" ? ", shape = 2.5" : "")} }}";
        var scenario = scratch
            .Load($"{Layer}rate = 0.02\n{schedule}", top)
            .With("days", 8)
            .With("initial.infectious", 100_000)
            .With("disease.infectious", period)
            .With("disease.latent", period);
        var (agents, twin) = (scenario.Run()[0].Curves, DeterministicTwin.Solve(scenario).Curves);
        foreach (var (day, factor) in factors.Index())
        {
            double Expected(Curves curves) => curves[Series.Susceptible][day] * (1 - Math.Exp(-0.02 * factor * 0.1));
            Assert.Equal(Expected(agents), agents[Series.NewInfections][day + 1], 4 * Math.Sqrt(Expected(agents)));
            Assert.Equal(Expected(twin), twin[Series.NewInfections][day + 1], 1e-6 + (0.002 * Expected(twin)));
        }
    }

    [Theory]
    [InlineData("[1, 1, 1, 1, 1]", "seven factors")]
    [InlineData("[0, 0, 0, 0, 0, 0, 0]", "not all 0")]
    [InlineData("['mondy']", "Did you mean \"monday\"?")]
    public void A_bad_schedule_is_refused(string schedule, string message) =>
        Assert.Contains(message, scratch.Refusal($"{Layer}rate = 1\nschedule = {schedule}"), StringComparison.Ordinal);
}
