using System.Globalization;

namespace AgentEpi.Tables.Formats;

/// <summary>Turns a typed value of a workbook or a Parquet file into a cell that has one reading.</summary>
internal static class StoredValue
{
    public static string Text(object? value)
    {
        string text = value is DateTime or DateOnly
            ? ((IFormattable)value).ToString(
                value is DateTime { TimeOfDay.Ticks: > 0 } ? "yyyy-MM-dd HH:mm:ss.FFFFFFF" : "yyyy-MM-dd",
                CultureInfo.InvariantCulture
            )
            : Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim();

        // A stored 1.546 is never one thousand five hundred and forty-six; a fourth decimal says so.
        return value is double or float or decimal && text is [.., '.', _, _, _] ? text + "0" : text;
    }
}
