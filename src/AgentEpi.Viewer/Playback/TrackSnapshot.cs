using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Playback;

/// <summary>
/// What a track had when a frame began, so that all of the frame agrees while other threads move on. While the class
/// predicts, it holds no ensemble, and nothing after <see cref="KnownDay"/> may be drawn or may set an axis.
/// </summary>
internal sealed record TrackSnapshot(
    Scenario Scenario,
    PlayableOutbreak Outbreak,
    TwinWithThresholds? Solution,
    EnsembleBand? Band,
    bool IsPredicting
)
{
    /// <summary>Runs that were on show before, with other luck or other settings.</summary>
    public IReadOnlyList<RunOutline> Earlier { get; private init; } = [];

    public IReadOnlyList<RunOutline> Poured { get; private init; } = [];

    /// <summary>The runs in sight that differ from this one only in luck, and this one once it is over.</summary>
    public IReadOnlyList<RunOutline> Tallied { get; private init; } = [];

    /// <summary>Whether nothing more happens to the run on show.</summary>
    public bool IsOver { get; private init; }

    public double KnownDay => IsPredicting ? Outbreak.Day : Scenario.Days;

    public static TrackSnapshot? Of(ScenarioTrack track, Session session, bool isPredicting)
    {
        var (isWhole, band) = (track.IsWhole, isPredicting ? null : track.Band);
        if (track.Outbreak is not { } outbreak)
        {
            return null;
        }

        var earlier = session
            .Runs.EarlierThan(track, isPredicting)
            .FindAll(run => run.IsAlike || track == session.Main);
        var poured = session.Runs.PouredFrom(band, session.Replicate);
        bool isOver = isWhole && outbreak.IsOver;
        return new(track.Scenario, outbreak, track.Solution, band, isPredicting)
        {
            Earlier = earlier.ConvertAll(run => run.Outline),
            Poured = poured,
            IsOver = isOver,
            Tallied =
            [
                .. earlier.Where(run => run.IsAlike).Select(run => run.Outline),
                .. poured,
                .. isOver ? [outbreak.Outline] : Array.Empty<RunOutline>(),
            ],
        };
    }

    /// <summary>The observed counts of a series that may be shown.</summary>
    public IEnumerable<(double Day, double Value)> Observed(Series series) =>
        Scenario
            .Observed.Where(data => data.Series == series)
            .SelectMany(data => data.Points)
            .Where(point => !IsPredicting || point.Day <= KnownDay);

    /// <summary>The highest value in sight of a series, in any run, the twin or the observations. At least 1.</summary>
    public double Highest(Series series) =>
        Observed(series)
            .Select(point => point.Value)
            .Concat(series == Series.Infectious ? Earlier.Concat(Poured).Select(run => run.Peak) : [])
            .Concat([1, Highest(Outbreak.Curves, series), Highest(Solution?.Twin.Curves, series)])
            .Max();

    public double Lowest(Series series) =>
        new[] { Outbreak.Curves, Solution?.Twin.Curves }
            .OfType<Curves>()
            .Min(curves => Known(curves[series]).ToArray().Min());

    public double Highest(Curves? curves, Series series) => curves?.Has(series) == true ? Highest(curves[series]) : 0;

    public double Highest(ReadOnlySpan<double> daily)
    {
        double highest = 0;
        foreach (double value in Known(daily))
        {
            highest = Math.Max(highest, value);
        }

        return highest;
    }

    private ReadOnlySpan<double> Known(ReadOnlySpan<double> daily) =>
        daily[..Math.Min(daily.Length, (int)Math.Ceiling(KnownDay) + 1)];
}
