using System.Text;
using AgentEpi.Observations;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Tests.Observations;

/// <summary>A table of cases read from text, with the warnings that it gave.</summary>
internal sealed class Reading
{
    private readonly List<string> warnings = [];

    public Reading(string text, SeriesQuery? query = null)
        : this(Encoding.UTF8.GetBytes(text), query) { }

    public Reading(byte[] bytes, SeriesQuery? query = null, string? sheet = null) =>
        Cases = CaseTable.Of(Table.Parse(bytes, "cases.csv", sheet: sheet), query ?? new(), warnings.Add);

    public CaseTable Cases { get; }

    public string Warnings => string.Join('\n', warnings);

    /// <summary>The message with which a table is refused.</summary>
    public static string Refusal(string text, SeriesQuery? query = null, string? column = null) =>
        Assert.Throws<BadInputException>(() => new Reading(text, query).Cases.Series(column)).Message;

    /// <summary>A table with a date column from 13 March 2020, and these cells beside it.</summary>
    public static string Dated(string header, params string[] cells) =>
        $"date;{header}\n" + string.Concat(cells.Select((cell, i) => $"2020-03-{13 + i};{cell}\n"));

    /// <summary>The series as "2020-03-13=5 2020-03-14=8".</summary>
    public string Show(string? column = null, SeriesForm form = SeriesForm.AsInFile)
    {
        var series = Cases.Series(column, form);
        return string.Join(
            ' ',
            series.Days.Zip(series.Values, (day, value) => $"{series.Label(day)}={NumberText.Show(value)}")
        );
    }
}
