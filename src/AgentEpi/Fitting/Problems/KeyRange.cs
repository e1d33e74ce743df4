using System.Globalization;
using AgentEpi.Tables;

namespace AgentEpi.Fitting.Problems;

/// <summary>A scenario key to estimate. Every method sees its range as positions from 0 to 1.</summary>
internal sealed record KeyRange(string Key, double Low, double High)
{
    public static readonly SourceLocation Flag = new("--free");

    private static readonly string[] Settings = ["seed", "replicates", "days", "format", "engine", "observed"];

    /// <summary>A range of tenfold or more is searched in ratios, or its lower end would hardly be visited.</summary>
    public bool IsLogarithmic => Low > 0 && High >= 10 * Low;

    /// <summary>Reads KEY=LOW:HIGH. A bound is a number, a date, or <c>end-14</c>: days before the data end.</summary>
    public static KeyRange Parse(string text, DateOnly? startDate, int lastDay)
    {
        if (
            text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var range]
            || range.Split(':', StringSplitOptions.TrimEntries) is not [var low, var high]
        )
        {
            throw new BadInputException(
                Flag,
                $"write KEY=LOW:HIGH, as in disease.beta=0.1:5, not {NameMatching.Quote(text)}."
            );
        }

        if (Settings.Contains(key.Split('.', '[')[0]))
        {
            throw new BadInputException(
                Flag,
                $"\"{key}\" is a setting of the run and not of the epidemic, so it is never fitted."
            );
        }

        var free = new KeyRange(key, Bound(low), Bound(high));
        return free.Low < free.High
            ? free
            : throw new BadInputException(
                Flag,
                FormattableString.Invariant(
                    $"the range of \"{key}\" must go up, and is {free.Low} to {free.High}. To fix a key, use --set."
                )
            );

        double Bound(string typed) =>
            Number(typed)
            ?? (
                typed == "end" ? lastDay
                : typed.StartsWith("end-", StringComparison.Ordinal) ? lastDay + Number(typed[3..])
                : null
            )
            ?? DayOf(typed, startDate)
            ?? throw new BadInputException(
                Flag,
                $"{NameMatching.Quote(typed)} is no bound for \"{key}\". Give a number, a date such as "
                    + "2020-03-18, or end-14."
            );
    }

    public double ValueAt(double position) =>
        position <= 0 ? Low
        : position >= 1 ? High
        : IsLogarithmic ? Low * Math.Pow(High / Low, position)
        : Low + ((High - Low) * position);

    public double PositionOf(double value) =>
        value <= Low ? 0
        : value >= High ? 1
        : IsLogarithmic ? Math.Log(value / Low) / Math.Log(High / Low)
        : (value - Low) / (High - Low);

    private static double? Number(string typed) =>
        double.TryParse(typed.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && Math.Abs(value) < 1e100
            ? value
            : null;

    private static double? DayOf(string typed, DateOnly? startDate) =>
        !DateOnly.TryParseExact(typed, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? null
            : date.DayNumber - startDate?.DayNumber
                ?? throw new BadInputException(
                    Flag,
                    $"{typed} is a date, and neither the scenario nor the data have dates."
                );
}
