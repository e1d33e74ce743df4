using AgentEpi.Engine;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Playback;
using AgentEpi.Viewer.Screens;

namespace AgentEpi.Viewer.Tests.Playback;

public class LeverTests
{
    private static readonly Scenario Town = Scenario.Parse(Sessions.Plain);

    [Fact]
    public void A_closed_layer_carries_no_infection_until_it_opens_again()
    {
        const string Layers =
            "[{ type = 'household', name = \"it's home\", share = 0.4, sizes = [0, 0, 1] }, "
            + "{ type = 'community', share = 0.6 }]";
        using var session = Sessions.Settled(Town.With("layer", Layers), day: 20);
        Measure(session, "Contacts: it's home").Set!(0);
        session.Playhead.GoTo(30);
        Measure(session, "Contacts: it's home").Set!(1);
        var tree = session.Show(40).Tree;
        bool Spreads(int layer, double from) =>
            tree.Any(record => record.Layer == layer && record.Day > from + 0.5 && record.Day < from + 10);
        Assert.Equal([true, false, true, true], [Spreads(0, 10), Spreads(0, 20), Spreads(0, 30), Spreads(1, 20)]);
    }

    [Fact]
    public void Isolation_and_tracing_start_now_end_together_and_cannot_start_twice()
    {
        using var session = Sessions.Settled(Town, day: 20);
        var (commands, before) = (CommandsFor(session), session.Main.Outbreak!.Tree);
        Assert.DoesNotContain(MeasureSettings.Of(commands), setting => setting.Label == "Their contacts traced");
        Measure(session, "Cases isolated").Set!(0.9);
        Measure(session, "Their contacts traced").Set!(0.5);
        var after = session.Show(45).Tree;
        Assert.Equal(before.Where(record => record.Day < 20), after.Where(record => record.Day < 20));
        var written = Town.With("intervention.0", "{ type = 'isolation', day = 20, probability = 0.9, delay = 2 }")
            .With("intervention.1", "{ type = 'tracing', day = 20, probability = 0.5 }");
        Assert.Equal(new Simulation(written, new() { Device = "cpu", RecordsTree = true }).Run(1)[0].Tree, after);

        commands.Act(Lever.Isolation, 0);
        Assert.Equal(
            [(20, 45), (20, 45)],
            session.Main.Scenario.Interventions.Select(measure => (measure.Day, measure.Until))
        );
        session.Playhead.GoTo(50);
        commands.Act(Lever.Isolation, 0.3);
        Assert.Contains("Go back to day 20", commands.View.Notice);
    }

    [Fact]
    public void Waning_prior_vaccination_and_size_change_the_model_and_can_be_undone()
    {
        using var session = Sessions.Settled(Town.With("initial.recovered", 600));
        Model(session, "Immunity lasts").Set!(30);
        Model(session, "Population").Set!(2_000);
        Model(session, "Vaccinated beforehand").Set!(0.25);
        var curves = session.Show(0).Curves;
        Assert.Equal(
            (30, 2_000),
            (session.Scenario.Disease.Immunity!.MeanDays, session.Main.Outbreak!.Population.Demography.Size)
        );
        Assert.Equal((200, 30), (curves[Series.Recovered][0], curves[Series.Exposed][0]));
        Assert.Equal(0.25 * 1_770, curves[Series.Vaccinated][0], tolerance: 4 * Math.Sqrt(500 * 0.115 * 0.885));

        Model(session, "Immunity lasts").Set!(double.PositiveInfinity);
        Model(session, "Vaccinated beforehand").Set!(0);
        Assert.Equal((null, 0), (session.Scenario.Disease.Immunity, session.Scenario.Interventions.Count));
    }

    [Theory]
    [InlineData("share = 0.02")]
    [InlineData("matrix = [[0.99, 0.01], [0.03, 0.97]]")]
    public void Less_travel_keeps_its_pattern(string travel)
    {
        var scenario = Scenario.Parse(
            $$"""
            days = 5
            region = [{ name = "a", size = 50 }, { name = "b", size = 50 }]
            disease = { r0 = 2, infectious = 1 }
            travel = { {{travel}} }
            """
        );
        var (before, after) = (scenario.People.Travel, scenario.WithTravel(0.002).People.Travel);
        Assert.Equal(0.02, scenario.TravelShare(), tolerance: 1e-12);
        Assert.Equal([before[0][1] / 10, before[1][0] / 10], [after[0][1], after[1][0]], (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
    }

    [Fact, Long]
    public void Every_setting_of_every_lecture_takes_the_middle_of_its_slider()
    {
        using var session = Sessions.Settled(Town);
        var commands = CommandsFor(session);
        foreach (
            string name in BuiltInScenarios.Names.Where(name => name.StartsWith("lecture-", StringComparison.Ordinal))
        )
        {
            var scenario = Scenario.Load(name).With("days", 1);
            session.Open(scenario);
            foreach (var setting in new ModelSettings(commands).All().Where(setting => setting.Set is not null))
            {
                double wanted = setting.Choices is null ? setting.Scale.At(0.5) : 1;
                setting.Set!(wanted);
                Assert.Equal(
                    (name, setting.Label, wanted, null),
                    (name, setting.Label, Model(session, setting.Label).Value, commands.View.Notice)
                );
            }
        }
    }

    [Theory]
    [InlineData("2 . 5 Return", 2.5, false)]
    [InlineData("1 9 Backspace 0 Enter", 10.0, false)]
    [InlineData("7 Escape", null, false)]
    [InlineData("R Return", null, false)]
    [InlineData("2 , 5 Return", null, true)]
    [InlineData("- 1 Return", null, true)]
    public void A_typed_number_is_taken_whole_or_refused(string keys, double? expected, bool isRefused)
    {
        var (view, taken) = (new ViewState(), (double?)null);
        view.Entry.Open("any", value => taken = value);
        Array.ForEach(keys.Split(' '), view.Entry.Press);
        Assert.Equal((expected, isRefused, false), (taken, view.Notice is not null, view.Entry.IsOpen));
    }

    private static SessionCommands CommandsFor(Session session) => new(session, new(), "", _ => { });

    private static Setting Measure(Session session, string label) =>
        MeasureSettings.Of(CommandsFor(session)).Single(setting => setting.Label == label);

    private static Setting Model(Session session, string label) =>
        new ModelSettings(CommandsFor(session)).All().Single(setting => setting.Label == label);
}
