using System.CommandLine;
using AgentEpi.Cli.Options;
using AgentEpi.Cli.Terminal;
using AgentEpi.Observations;
using AgentEpi.Tables;
using AgentEpi.Tables.Formats;

namespace AgentEpi.Cli.Estimates;

/// <summary>The flags of every command that reads a table of cases.</summary>
internal sealed class SeriesOptions
{
    private readonly Option<string[]> where = Flags.Text<string[]>(
        "--where",
        "COLUMN=VALUE",
        "Keep only these rows. May repeat; values for one column are alternatives."
    );

    private readonly Option<string> date = Flags.Text<string>("--date", "COLUMN", "The column of dates or days.");
    private readonly Option<string> dateFormat = Flags.Text<string>(
        "--date-format",
        "F",
        "dmy, mdy, ymd, or a pattern such as dd/MM/yyyy or %m/%d/%y."
    );

    private readonly Option<string> from = Flags.Text<string>("--from", "DATE", "The first date (or day) to use.");
    private readonly Option<string> to = Flags.Text<string>("--to", "DATE", "The last date (or day) to use.");
    private readonly Option<bool> cumulative = Flags.Switch("--cumulative", "The file holds running totals.");
    private readonly Option<bool> daily = Flags.Switch("--daily", "The file holds new counts for each day.");
    private readonly Option<bool> sum = Flags.Switch("--sum", "Add up rows that share a date.");
    private readonly Option<bool> count = Flags.Switch("--count", "Each row is one case: count the rows of each date.");
    private readonly Option<string> decimalMark = Flags.Choice(
        "--decimal",
        "The decimal mark, which settles 1.546.",
        "point",
        "comma"
    );
    private readonly Option<string> sheet = SheetOption();

    public Option<string> Column { get; } =
        Flags.Text<string>("--column", "NAME", "The column of values, or the row's name in a transposed file.");

    public static Argument<string> FileArgument() =>
        new("FILE") { Description = "A table: CSV or other text, xlsx, Parquet or gzip. - is standard input." };

    public static Option<string> SheetOption() => Flags.Text<string>("--sheet", "NAME", "The sheet of a workbook.");

    /// <summary>The table in a file, or on standard input if the path is "-".</summary>
    public static Table Open(string path, string? sheet) => Open(new(path) { Sheet = sheet });

    public static Table Open(TableSource source)
    {
        source = source with { Warn = Messages.Warn };
        if (source.Path != "-")
        {
            return source.Open();
        }

        source = source with { Path = "standard input" };
        using var input = Console.OpenStandardInput();
        return Table.Parse(InputFile.Read(input, Table.MaximumBytes, new(source.Path)), source);
    }

    public static (string Column, string Value)[] Conditions(ParseResult parsed, Option<string[]> option) =>
        [
            .. (parsed.GetValue(option) ?? []).Select(condition =>
                condition.Split('=', 2) is [{ Length: > 0 } column, var value]
                    ? (column, value)
                    : throw new BadInputException(
                        $"{option.Name}: write COLUMN=VALUE, as in state=MG, not {NameMatching.Quote(condition)}."
                    )
            ),
        ];

    public void AddTo(Command command) =>
        Flags.Add(
            command,
            Column,
            where,
            date,
            dateFormat,
            from,
            to,
            cumulative,
            daily,
            sum,
            count,
            decimalMark,
            sheet
        );

    public SeriesQuery Query(ParseResult parsed) =>
        new()
        {
            Where = Conditions(parsed, where),
            DateColumn = parsed.GetValue(date),
            DateFormat = parsed.GetValue(dateFormat),
            From = parsed.GetValue(from),
            To = parsed.GetValue(to),
            IsCumulative = (parsed.GetValue(cumulative), parsed.GetValue(daily)) switch
            {
                (true, true) => throw new BadInputException("Give --cumulative or --daily, not both."),
                (false, false) => null,
                (var isCumulative, _) => isCumulative,
            },
            Sum = parsed.GetValue(sum),
            CountRows = parsed.GetValue(count),
            DecimalMark = parsed.GetValue(decimalMark) switch
            {
                null => null,
                "comma" => ',',
                _ => '.',
            },
        };

    /// <summary>Reads the table once. Gaps, corrections and assumptions go to standard error.</summary>
    public CaseTable Read(ParseResult parsed, string path) =>
        CaseTable.Of(Open(path, parsed.GetValue(sheet)), Query(parsed), Messages.Warn);
}
