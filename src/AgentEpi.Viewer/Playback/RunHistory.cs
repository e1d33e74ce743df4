namespace AgentEpi.Viewer.Playback;

/// <summary>The runs that stay on the charts: those that were on show earlier, and those that were poured in.</summary>
internal sealed class RunHistory
{
    public const int RunsInOnePour = 200,
        MostPoured = 10_000;

    private const double PouredPerSecond = 80;

    private readonly List<(RunOutline Outline, string Model, long Seed, bool WasSeenToEnd)> earlier = [];
    private double pouredSoFar;

    /// <summary>How many members of the ensemble have been asked for, besides the one on show.</summary>
    public int Poured { get; private set; }

    public bool IsPouring => pouredSoFar < Poured;

    public void Pour(int runs) => Poured = Math.Min(MostPoured, Poured + runs);

    /// <summary>Runs are let in slowly enough to watch, however fast they are simulated.</summary>
    public void Advance(double seconds) => pouredSoFar = Math.Min(Poured, pouredSoFar + (seconds * PouredPerSecond));

    /// <summary>Keeps a track's run, if it has been simulated to the end.</summary>
    public void Keep(ScenarioTrack track)
    {
        if (track.IsWhole)
        {
            int same = earlier.FindIndex(run => (run.Model, run.Seed) == (track.Model, track.Scenario.Seed));
            bool wasSeen = track.WasSeenToEnd || (same >= 0 && earlier[same].WasSeenToEnd);
            earlier.RemoveAll(run => (run.Model, run.Seed) == (track.Model, track.Scenario.Seed));
            earlier.Add((track.Outbreak!.Outline, track.Model, track.Scenario.Seed, wasSeen));
        }
    }

    public void Clear()
    {
        earlier.Clear();
        pouredSoFar = Poured = 0;
    }

    /// <summary>
    /// The earlier runs other than the track's own, and whether each is of its model. While the class predicts, only
    /// those that it has watched to the end.
    /// </summary>
    public List<(RunOutline Outline, bool IsAlike)> EarlierThan(ScenarioTrack track, bool isPredicting) =>
        [
            .. earlier
                .Where(run => (run.Model, run.Seed) != (track.Model, track.Scenario.Seed))
                .Where(run => run.WasSeenToEnd || !isPredicting)
                .Select(run => (run.Outline, run.Model == track.Model)),
        ];

    public List<RunOutline> PouredFrom(EnsembleBand? band, int replicateOnShow) =>
        [.. (band?.Runs ?? []).Where((_, replicate) => replicate != replicateOnShow).Take((int)pouredSoFar)];
}
