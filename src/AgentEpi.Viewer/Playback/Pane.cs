using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Playback;

/// <summary>What a track had when a frame began, so that all of the frame agrees while other threads move on.</summary>
internal sealed record Pane(Scenario Scenario, Outbreak Outbreak, Theory? Theory, Band? Band)
{
    public static Pane? Of(Track track) =>
        track.Outbreak is { } outbreak ? new(track.Scenario, outbreak, track.Theory, track.Band) : null;
}
