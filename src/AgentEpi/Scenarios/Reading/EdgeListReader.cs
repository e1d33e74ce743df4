using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Scenarios.Documents;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads the network layers that name a file. All files mean the same person by the same id.</summary>
internal sealed class EdgeListReader
{
    private static readonly string[] ClockKeys = ["duration", "end", "time_unit", "start", "repeat"];
    private static readonly string[] Units = ["milliseconds", "seconds", "minutes", "hours", "days"];
    private static readonly double[] UnitSeconds = [0.001, 1, 60, 3_600, TimestampColumn.SecondsPerDay];

    /// <summary>The people named in all files so far.</summary>
    public IReadOnlyList<string>? Ids { get; private set; }

    /// <summary>Null where the layer or its file has a problem.</summary>
    public EdgeListLayer? Read(Section section, Roster? roster)
    {
        int problemsBefore = section.Findings.ProblemCount;
        var repeats = (RepeatedPairs?)section.Choice("repeats", "add", "once");
        bool isDirected = section.Flag("directed") ?? false;
        var clock = ReadClock(section);
        var edges = section.DataFile(
            "file",
            source => EdgeListFile.Read(source, repeats, isDirected, clock, roster?.Agents),
            ["columns", "where", "layout"],
            FormattableString.Invariant($"{repeats} {isDirected} {clock} {roster?.Reading}")
        );
        if (edges is null)
        {
            return null;
        }

        var (from, to) = roster is null ? Join(section, edges) : (edges.From, edges.To);
        return section.Findings.ProblemCount > problemsBefore
            ? null
            : new(from, to, edges.Weights, repeats) { IsDirected = isDirected, Times = edges.Times };
    }

    private static ContactClock? ReadClock(Section section)
    {
        string[] given = [.. ClockKeys.Where(section.Has)];
        if (!section.Has("time"))
        {
            Array.ForEach(given, key => section.Problem(key, $"needs the layer's time: the column of start times."));
            return null;
        }

        int problemsBefore = section.Findings.ProblemCount;
        section.RequireOneOf("duration", "end", "Say how long each row lasts: a number, or a column's name.");
        if (section["repeats"] is TextNode)
        {
            section.Problem("repeats", $"is for edges without times. To run a log again, give its period as repeat.");
        }

        var clock = new ContactClock(section.ColumnName("time") ?? "")
        {
            Duration = section["duration"] is NumberNode ? section.Number("duration", NumberBounds.Amount) : null,
            DurationColumn = section["duration"] is NumberNode ? null : section.ColumnName("duration"),
            EndColumn = section.ColumnName("end"),
            SecondsPerUnit = section.Choice("time_unit", Units) is int unit ? UnitSeconds[unit] : null,
            RepeatDays = section.Number("repeat", new(Limits.ShortestPeriodDays, Limits.Days)),
            StartDay = section.Findings.StartDate?.DayNumber,
        };
        clock = section["start"] switch
        {
            null => clock,
            NumberNode number => clock with { StartNumber = number.Value },
            TextNode { Value: "first" } => clock with { StartsWithFirstRow = true },
            DateNode date => clock with { StartTimestamp = date.Value.DayNumber * TimestampColumn.SecondsPerDay },
            TextNode text when TimestampColumn.Parse(text.Value) is double stamp => clock with
            {
                StartTimestamp = stamp,
            },
            _ => null,
        };
        if (clock is null)
        {
            section.Problem("start", $"must be a number, a time such as \"2020-03-18 08:00\", or \"first\".");
        }

        return section.Findings.ProblemCount == problemsBefore && (section.Has("duration") || section.Has("end"))
            ? clock
            : null;
    }

    private (int[] From, int[] To) Join(Section section, EdgeListFile edges)
    {
        if (Ids is null)
        {
            Ids = edges.Ids;
            return (edges.From, edges.To);
        }

        var everyone = new IdIndex(Ids.Count + edges.Ids.Length);
        int[] agents = [.. Ids.Concat(edges.Ids).Select(id => everyone.NumberOf(id)).ToArray().Skip(Ids.Count)];
        Ids = everyone.InOrder;
        if (everyone.HasJoinedSpellings)
        {
            section.Findings.Corrections.Add("composed and decomposed accents are one id in all networks");
        }

        if (everyone.DescribeLookalikes() is { } lookalikes)
        {
            section.Findings.Warn(section.Place, $"{lookalikes}");
        }

        return (Array.ConvertAll(edges.From, id => agents[id]), Array.ConvertAll(edges.To, id => agents[id]));
    }
}
