using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Playback;

/// <summary>What a track had when a frame began, so that all of the frame agrees while other threads move on.</summary>
internal sealed record TrackSnapshot(
    Scenario Scenario,
    PlayableOutbreak Outbreak,
    TwinWithThresholds? Solution,
    EnsembleBand? Band
)
{
    public static TrackSnapshot? Of(ScenarioTrack track) =>
        track.Outbreak is { } outbreak ? new(track.Scenario, outbreak, track.Solution, track.Band) : null;
}
