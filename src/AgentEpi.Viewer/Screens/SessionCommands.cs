using AgentEpi.Scenarios;
using AgentEpi.Viewer.Layouts;
using AgentEpi.Viewer.Playback;

namespace AgentEpi.Viewer.Screens;

/// <summary>
/// What keys and buttons do to the session. One that cannot be done leaves a notice, and the lecture goes on.
/// </summary>
internal sealed class SessionCommands(Session session, ViewState view, string saveFolder, Action<string> saved)
{
    public const double MostContacts = 2;

    public Session Session => session;

    public ViewState View => view;

    /// <summary>The share of contacts that the next lockdown leaves.</summary>
    public double LockdownFactor { get; set; } = 0.25;

    /// <summary>The share of everyone that the next campaign doses each day.</summary>
    public double DailyDoseShare { get; set; } = 0.02;

    public bool IsLockedDown => session.ValueOf(Lever.Lockdown) != 1;

    public bool IsVaccinating => session.ValueOf(Lever.Vaccination) > 0;

    public void SetContacts(double factor) => Act(Lever.Contacts, Math.Round(Math.Clamp(factor, 0, MostContacts), 2));

    public void ToggleLockdown() => Act(Lever.Lockdown, IsLockedDown ? 1 : LockdownFactor);

    public void ToggleVaccination() =>
        Try(() =>
            session.Act(
                Lever.Vaccination,
                IsVaccinating ? 0 : Math.Ceiling(DailyDoseShare * session.Scenario.People.Size)
            )
        );

    public void Act(Lever lever, double value, int layer = 0) => Try(() => session.Act(lever, value, layer));

    public void SeedCaseNear(int column, int row) =>
        SeedCase(session.Main.Outbreak?.Nearest(column, row, reach: 40, look => look == CellLook.Susceptible));

    public void SeedCase(int? agent)
    {
        view.IsSeeding = false;
        Try(() =>
            session.Act(Lever.SeedCase, agent ?? throw new BadInputException("Nobody near there is susceptible."))
        );
    }

    public void ToggleSeeding()
    {
        view.IsSeeding ^= true;
        ShowMap(MapKind.People);
    }

    public void Set(string key, double value) => Change(() => session.Scenario.With(key, value));

    public void Change(Func<Scenario> edit) => Try(() => session.Change(edit()));

    public void ShowMap(MapKind kind)
    {
        view.Map = kind;
        session.KeepStages(kind == MapKind.Stages);
    }

    public void NextMap() => ShowMap(Enum.IsDefined(view.Map + 1) ? view.Map + 1 : default);

    /// <summary>The ensemble is the answer, so this ends any prediction.</summary>
    public void Pour()
    {
        view.IsPredicting = false;
        session.Pour(RunHistory.RunsInOnePour);
    }

    public void WipeCharts()
    {
        session.Runs.Clear();
        view.Guess.Erase();
    }

    public void Open(string name) =>
        Try(() =>
        {
            session.Open(Scenario.Load(name));
            (view.Overlay, view.Selected, view.Camera.Zoom) = (OpenCard.None, null, 1);
            view.Guess.Erase();
        });

    public void Save() =>
        Try(() =>
        {
            string path = SavedScenario.Write(session, saveFolder);
            saved(path);
            view.Notify($"Saved {path}");
        });

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception refusal) when (refusal is BadInputException or IOException or UnauthorizedAccessException)
        {
            view.Notify(refusal.Message);
        }
    }
}
