namespace AgentEpi.Viewer.Playback;

/// <summary>The playhead: where it is, whether it moves, and how fast.</summary>
internal sealed class Playhead
{
    private const double SecondsForWholeOutbreak = 30;
    private static readonly double[] Speeds = [0.25, 0.5, 1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1_000];

    private double position;

    public bool IsPlaying { get; set; }

    public double DaysPerSecond { get; set; } = 1;

    public int LastStep { get; private set; }

    public int Step => (int)position;

    public double Day => PlaybackSteps.InDays(Step);

    public bool IsAtEnd => Step == LastStep;

    /// <summary>Goes to day 0 of a new scenario, at a speed that suits its length.</summary>
    public void Load(int days)
    {
        Rewind();
        LastStep = days * PlaybackSteps.PerDay;
        DaysPerSecond = Speeds.MinBy(speed => Math.Abs(Math.Log(speed * SecondsForWholeOutbreak / days)));
    }

    /// <summary>Goes to day 0, and plays again if it stopped only because it had reached the end.</summary>
    public void Rewind() => (IsPlaying, position) = (IsPlaying || (position > 0 && IsAtEnd), 0);

    public void GoTo(double day) => position = PlaybackSteps.OfDay(Math.Clamp(day, 0, PlaybackSteps.InDays(LastStep)));

    /// <summary>
    /// Pauses, and moves to a whole day, where the counts are those of the tables that <c>run</c> writes.
    /// </summary>
    public void StepDays(int days)
    {
        IsPlaying = false;
        GoTo((days > 0 ? Math.Floor(Day) : Math.Ceiling(Day)) + days);
    }

    public void PlayOrPause()
    {
        IsPlaying = !IsPlaying;
        position = IsPlaying && IsAtEnd ? 0 : position;
    }

    public void Faster() => DaysPerSecond = Speeds.FirstOrDefault(speed => speed > DaysPerSecond, Speeds[^1]);

    public void Slower() => DaysPerSecond = Speeds.LastOrDefault(speed => speed < DaysPerSecond, Speeds[0]);

    /// <summary>Plays on, but never past what has been simulated.</summary>
    public void Advance(double seconds, int readyStep)
    {
        if (IsPlaying && position < readyStep)
        {
            position = Math.Min(
                position + (seconds * DaysPerSecond * PlaybackSteps.PerDay),
                Math.Min(readyStep, LastStep)
            );
        }

        IsPlaying &= !IsAtEnd;
    }
}
