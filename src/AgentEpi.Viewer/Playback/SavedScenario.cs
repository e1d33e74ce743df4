using AgentEpi.Scenarios;
using AgentEpi.Tables.Writing;
using AgentEpi.Viewer.Layouts;
using static System.FormattableString;

namespace AgentEpi.Viewer.Playback;

/// <summary>Writes what was done as a scenario file.</summary>
internal static class SavedScenario
{
    private const int LongestName = 48;

    /// <summary>Takes the first free name in the folder, so nothing is ever overwritten. Returns the path.</summary>
    public static string Write(Session session, string folder)
    {
        Directory.CreateDirectory(folder.Length > 0 ? folder : ".");
        string letters = string.Concat(
            session
                .Scenario.Name.ToLowerInvariant()
                .Take(LongestName)
                .Select(letter => char.IsLetterOrDigit(letter) ? letter : ' ')
        );
        string stem = string.Join(
            '-',
            letters.Split(' ', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("scenario")
        );
        string path = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => Path.Combine(folder, Invariant($"{stem}-{number}.toml")))
            .First(candidate => !Path.Exists(candidate));
        using var file = new StreamWriter(OutputStream.Open(path, FileMode.CreateNew, FileShare.Read));
        file.Write(
            Invariant($"# Saved from the viewer. `agentepi run` replays it as replicate {session.Replicate}.\n")
        );
        file.Write(CountsShown(session));
        file.Write(session.Main.Scenario.ToToml());
        return path;
    }

    private static string CountsShown(Session session)
    {
        int step = Math.Min(session.Playhead.Step, session.Main.ReadyStep),
            wholeDay = step / PlaybackSteps.PerDay,
            lastWhole = wholeDay * PlaybackSteps.PerDay;
        if (step < 0)
        {
            return "";
        }

        var (log, columns) = (session.Main.Outbreak!.Log, SeriesColumns.Of(session.Main.Scenario));
        string CountsAt(int at) =>
            string.Join(
                ", ",
                MapCell
                    .States.Where(state => columns.Contains(state.Series))
                    .Select(state => Invariant($"{state.Series.ColumnName()} = {log.Count(state.Look, at)}"))
            );
        return Invariant($"# On day {PlaybackSteps.InDays(step):0.##} the window showed {CountsAt(step)}.\n")
            + (
                step % PlaybackSteps.PerDay == 0
                    ? ""
                    : Invariant($"# The tables hold whole days, and give {CountsAt(lastWhole)} for day {wholeDay}.\n")
            );
    }
}
