using System.Globalization;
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
        int readyStep = Math.Min(session.Playhead.Step, session.Main.ReadyStep),
            day = readyStep / PlaybackSteps.PerDay;
        if (readyStep < 0)
        {
            return "";
        }

        var log = session.Main.Outbreak!.Log;
        var counts = new[] { CellLook.Susceptible, CellLook.Exposed, CellLook.Infectious, CellLook.Recovered }.Select(
            look =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{look.ToString()[0]} = {log.Count(look, day * PlaybackSteps.PerDay)}"
                )
        );
        return Invariant($"# On day {day} the window showed {string.Join(", ", counts)}.\n");
    }
}
