using AgentEpi.Deterministic;
using AgentEpi.Scenarios;
using static AgentEpi.Tests.Deterministic.KnownCourses;
using static AgentEpi.Tests.Deterministic.Solving;

namespace AgentEpi.Tests.Deterministic;

public sealed class VaccineTwinTests
{
    private const string Outbreak = "initial.infectious = 1\ndisease = { r0 = 2.5, infectious = 5 }";
    private const string NoOutbreak = "initial.infectious = 1\ndisease = { r0 = 0, infectious = 5 }";

    [Theory]
    [InlineData("leaky", 0.4266)]
    [InlineData("all_or_nothing", 0.3182)]
    public void The_final_size_is_that_of_the_closed_form(string protection, double share)
    {
        var twin = Solve(900, Outbreak, $"coverage = 0.6, efficacy = 0.7, protection = '{protection}'");

        Assert.Equal(share, twin.FinalSize / 1e6, 1e-4);
        Near(2.5 * (1 - 0.42), twin.Rt[0], 1e-5);
        PeopleAreConserved(twin.Curves, 1e6);
    }

    [Fact]
    public void Protection_starts_after_its_delay_and_ends_after_its_time()
    {
        var exact = Solve(
            60,
            NoOutbreak,
            $"day = 5, coverage = 0.5, delay = {{ mean = 10, {Fixed} }}, lasts = {{ mean = 20.5, {Fixed} }}"
        ).Curves["V"];
        var spread = Solve(60, NoOutbreak, "day = 5, coverage = 0.8, efficacy = 0.5, delay = 10, lasts = 20").Curves[
            "V"
        ];

        Assert.Equal(
            [0, 500, 500, 0],
            new[] { exact[14], exact[15], exact[35], exact[36] }.Select(people => Math.Round(people / 1000))
        );
        Near(400_000 * 2 * (Math.Exp(-40.0 / 20) - Math.Exp(-40.0 / 10)), spread[45], 1e-4);
    }

    [Fact]
    public void A_queue_does_not_come_back_to_those_whose_protection_has_ended()
    {
        var curves = Solve(150, NoOutbreak, "doses_per_day = 10_000, lasts = 20").Curves;

        Near(200_000 * (1 - Math.Exp(-5)), curves["V"][100], 1e-4);
        Near(curves["V"][100] * Math.Exp(-2.5), curves["V"][150], 1e-4);
    }

    [Fact]
    public void A_dose_given_again_starts_the_protection_afresh()
    {
        var protectedPeople = Solve(
            100,
            NoOutbreak,
            "coverage = 0.5, every = 20, lasts = { mean = 50, distribution = 'fixed' }"
        ).Curves["V"];

        // Whoever had a dose in the last 50 days: in any of three rounds on day 85, and of two on day 95.
        Near(875_000, protectedPeople[85], 1e-5);
        Near(750_000, protectedPeople[95], 1e-5);
    }

    [Fact]
    public void One_round_given_again_has_the_curves_of_the_shared_queue()
    {
        const string Changing =
            "initial.infectious = 1000\ndisease = { r0 = 2.5, infectious = 5, immunity = 30 }\n"
            + "variant = { day = 50, immune_escape = 0.4 }";
        const string Doses = "day = 10, doses_per_day = 8000, efficacy = 0.8";

        SameCurves(Solve(200, Changing, Doses).Curves, Solve(200, Changing, $"{Doses}, again = true").Curves, 1e-3);
    }

    [Fact]
    public void A_vaccine_against_a_branch_lowers_it_for_the_vaccinated_alone()
    {
        var twin = Solve(
            400,
            $"{Outbreak}\nseverity = {{ hospital = 0.1, hospital_stay = 8, death = 0.02 }}",
            "coverage = 0.5, protection = 'leaky', efficacy = 0, against = { hospital = 0.8 }"
        );

        Near(892_645, twin.FinalSize, 1e-4);
        Near(twin.FinalSize * 0.6 * 0.1 * 8, twin.Curves[Series.Hospital].ToArray().Sum(), 1e-4);
        Near(twin.FinalSize * 0.6 * 0.02, twin.Curves[Series.Dead][^1], 1e-4);
        PeopleAreConserved(twin.Curves, 1e6);
    }

    [Fact]
    public void The_measures_count_every_dose_from_day_0()
    {
        var doses = Solve(
            20,
            $"{Outbreak}\noutput.measures = true",
            "coverage = 0.3, efficacy = 0.5, every = 10"
        ).Curves[Series.Doses];

        Assert.Equal([300_000, 0, 300_000], new[] { doses[0], doses[9], doses[10] });
    }

    private static TwinSolution Solve(int days, string keys, string vaccine) =>
        DeterministicTwin.Solve(AmongAMillion(days, $"{keys}\nintervention = [{{ type = 'vaccination', {vaccine} }}]"));
}
