using AgentEpi.Engine.Steps;

namespace AgentEpi.Viewer.Playback;

/// <summary>The viewer's unit of time. Step s shows the state at exactly s / <see cref="PerDay"/> days.</summary>
internal static class PlaybackSteps
{
    public const int PerDay = 32;
    public const int Ticks = Clock.TicksPerDay / PerDay;

    /// <summary>The first step that shows an event.</summary>
    public static int OfTick(int tick) => (tick + Ticks - 1) / Ticks;

    public static int OfDay(double day) => (int)Math.Round(day * PerDay);

    public static double InDays(int step) => step / (double)PerDay;
}
