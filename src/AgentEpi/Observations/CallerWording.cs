using System.Globalization;
using System.Text.RegularExpressions;

namespace AgentEpi.Observations;

/// <summary>
/// Readers, estimates and fits give their advice once, in the tool's flags. A C# caller has no flags, so the public
/// methods pass every error and warning through here, which names the member that does the same.
/// </summary>
internal static partial class CallerWording
{
    private static readonly Dictionary<string, string> Members = new()
    {
        ["--where"] = "Where",
        ["--column"] = "the column's name",
        ["--date"] = "DateColumn",
        ["--date-format"] = "DateFormat",
        ["--from"] = "From",
        ["--to"] = "To",
        ["--cumulative"] = "IsCumulative = true",
        ["--daily"] = "IsCumulative = false",
        ["--sum"] = "Sum = true",
        ["--count"] = "CountRows = true",
        ["--sheet"] = "Sheet",
        ["--period"] = "Period",
        ["--year"] = "Year",
        ["--decimal point"] = "DecimalMark = '.'",
        ["--decimal comma"] = "DecimalMark = ','",
        ["--missing zero"] = "MissingIsZero = true",
        ["--as daily"] = "SeriesForm.Daily",
        ["--imports apart"] = "IncludesImported = false",
        ["--imports included"] = "IncludesImported = true",
        ["--reporting-delay"] = "ReportingDelayDays",
        ["--as-of"] = "AsOf",
        ["--frequency"] = "Frequency",
        ["--infector"] = "Infector",
        ["--infectee"] = "Infectee",
        ["--last-day"] = "LastDay",
        ["--free"] = "FreeKey",
        ["--observe"] = "ObservedColumn",
        ["--data"] = "CaseTable",
        ["--data FILE"] = "a CaseTable",
        ["--by"] = "regionColumn",
        ["--start-at"] = "StartAtCount",
        ["--set"] = "Scenario.With",
        ["--set days=N"] = "Scenario.With(\"days\", N)",
        ["--method abc"] = "SearchMethod.Abc",
        ["--draws"] = "Draws",
        ["--simulations"] = "Simulations",
        ["--backtest"] = "HeldOutDays",
        ["--threads"] = "Threads",
        ["--device"] = "Device",
        ["--device cpu"] = "Device = \"cpu\"",
    };

    public static string Of(string message) => QuotationOrFlag().Replace(message, Reworded);

    /// <summary>Does some work, and rewords what it refuses.</summary>
    public static T Around<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException([.. refusal.Problems.Select(Of)]);
        }
    }

    private static string Reworded(Match match)
    {
        var (flag, value) = (match.Groups["flag"].Value, match.Groups["value"].Value);
        string rest = match.Value[flag.Length..],
            titled = CultureInfo.InvariantCulture.TextInfo.ToTitleCase(value);
        return flag switch
        {
            "--period" when SeriesQuery.PeriodNames.Contains(value) => $"Period = PeriodKind.{titled}",
            "--dated" when value is "start" or "end" => $"Mark = PeriodMark.{titled}",
            "--weeks" when value is "iso" or "cdc" => $"Weeks = WeekSystem.{titled}",
            "--date-format" when value is "dmy" or "mdy" => $"DateFormat = \"{value}\"",
            "--year" when value is [>= '0' and <= '9', ..] => $"Year = {value}",
            _ => Members.GetValueOrDefault(match.Value)
                ?? (Members.TryGetValue(flag, out string? member) ? member + rest : match.Value),
        };
    }

    // A quotation is the user's own text. It is matched so that nothing inside it is.
    [GeneratedRegex("\"[^\"]*\"|(?<![^ (])(?<flag>--[a-z][a-z-]*)( (?<value>[\\w=]+))?")]
    private static partial Regex QuotationOrFlag();
}
