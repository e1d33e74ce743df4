using AgentEpi.Scenarios;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Tests;

internal static class Sessions
{
    public const string Plain = """
        name = "Test town"
        days = 100
        population.size = 6_000
        initial.exposed = 30
        disease = { r0 = 2.5, latent = 3, infectious = 5 }

        """;

    public static Session Settled(Scenario scenario, double day = 0, int bandRuns = 0)
    {
        var session = new Session(
            scenario,
            rival: null,
            new(new() { Device = "cpu", Threads = 1 }, BandRuns: bandRuns)
        );
        session.Show(day);
        return session;
    }

    public static PlayableOutbreak Show(this Session session, double day)
    {
        session.Playhead.GoTo(day);
        session.Settle();
        return session.Main.Outbreak!;
    }

    public static void Set(this Session session, string key, double value) =>
        session.Change(session.Scenario.With(key, value));

    public static TrackSnapshot Snapshot(this Session session, bool isPredicting = false) =>
        TrackSnapshot.Of(session.Main, session, isPredicting)!;

    /// <summary>Counts the cells themselves, with superspreaders among the infectious.</summary>
    public static int CellsThatAre(this PlayableOutbreak outbreak, CellLook look) =>
        outbreak
            .Cells.Select(MapCell.LookOf)
            .Count(found => found == look || (look == CellLook.Infectious && found == CellLook.Superspreader));
}
