using AgentEpi.Viewer.Charts;
using AgentEpi.Viewer.Graphics;

namespace AgentEpi.Viewer.Screens;

internal enum OpenCard
{
    None,
    Help,
    Scenarios,
    Settings,
    Measures,
}

/// <summary>How the outbreak is shown. None of this changes it.</summary>
internal sealed class ViewState
{
    public const double SmallestText = 0.7,
        LargestText = 1.4;

    private const double NoticeSeconds = 5;

    private double noticeSecondsLeft;

    public Theme Theme { get; set; } = Theme.Dark;

    public double TextSize
    {
        get;
        set => field = Math.Clamp(value, SmallestText, LargestText);
    } = 1;

    public bool ShowsControls { get; set; } = true;

    public bool ShowsArcs { get; set; } = true;

    public bool IsFullScreen { get; set; }

    public CurveScale CurveScale { get; set; }

    /// <summary>Whether all that would give the outcome away is hidden.</summary>
    public bool IsPredicting { get; set; }

    public Guess Guess { get; } = new();

    /// <summary>The name of the chart that fills the window, if one does.</summary>
    public string? Filled { get; set; }

    /// <summary>The names of those that can, as of the last frame.</summary>
    public List<string> Fillable { get; set; } = [];

    public bool HasClosedSummary { get; set; }

    public MapKind Map { get; set; }

    public NumberEntry Entry => field ??= new(Notify);

    public OpenCard Overlay { get; set; }

    public Camera Camera { get; } = new();

    /// <summary>The agent whose history is on show.</summary>
    public int? Selected { get; set; }

    /// <summary>Asks the map to bring that agent into sight, once.</summary>
    public bool SeeksSelected { get; set; }

    /// <summary>Whether the next click on the map infects someone.</summary>
    public bool IsSeeding { get; set; }

    /// <summary>Time stands still while a slider is held, so that a whole drag is one action.</summary>
    public bool HoldsClock { get; set; }

    public string? Notice { get; private set; }

    public void Notify(string notice) => (Notice, noticeSecondsLeft) = (notice, NoticeSeconds);

    public void Age(double seconds) => Notice = (noticeSecondsLeft -= seconds) > 0 ? Notice : null;

    public void Magnify(float factor) => (Camera.Zoom, SeeksSelected) = (Camera.Zoom * factor, true);

    public void NextCurveScale() => CurveScale = CurveScale == CurveScale.Logarithmic ? default : CurveScale + 1;

    /// <summary>Goes through the charts, and after the last back to all at once.</summary>
    public void FillNext() => Filled = Fillable.ElementAtOrDefault(Filled is null ? 0 : Fillable.IndexOf(Filled) + 1);

    public void CloseAll()
    {
        bool isAnyOpen = Overlay != OpenCard.None || Selected is not null || IsSeeding;
        (Overlay, Selected, IsSeeding) = (OpenCard.None, null, false);
        (Filled, HasClosedSummary) = isAnyOpen ? (Filled, HasClosedSummary) : (null, true);
    }

    public void Toggle(OpenCard overlay) => Overlay = Overlay == overlay ? OpenCard.None : overlay;
}
