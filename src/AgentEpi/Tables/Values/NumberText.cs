using System.Globalization;

namespace AgentEpi.Tables.Values;

/// <summary>Reads one number, given its decimal mark. The other mark, spaces and apostrophes group thousands.</summary>
internal static class NumberText
{
    private const int Longest = 64;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks = new HashSet<string>(
        [
            "NA",
            "N/A",
            "#N/A",
            "#N/D",
            "#NV",
            "<NA>",
            "n.a.",
            "n.d.",
            "ND",
            "N/D",
            "s/d",
            "NaN",
            "null",
            "None",
            "\\N",
            "missing",
            "-",
            "--",
            "–",
            "—",
            ".",
            "..",
            "...",
            "…",
            "?",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (!char.IsAsciiDigit(cell[0]) && MissingMarks.Contains(cell));

    public static bool IsMarkedMissing(string cell) => cell.Length > 0 && IsMissing(cell);

    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        Parse(cell, '.') is not null || Parse(cell, ',') is not null;

    /// <summary>A finite number, or null. "45%" is 0.45, and an accountant's "(12)" is -12.</summary>
    public static double? Parse(ReadOnlySpan<char> cell, char decimalMark)
    {
        cell = cell is ['\'', .. var forcedText] ? forcedText : cell;
        bool isPercent = cell is [.., '%'];
        cell = isPercent ? cell[..^1].TrimEnd() : cell;
        bool isNegative = cell is ['-' or '−' or '–', ..] or ['(', .., ')'];
        cell =
            cell is ['(', .. var owed, ')'] ? owed
            : isNegative || cell is ['+', ..] ? cell[1..]
            : cell;
        if (cell.IsEmpty || cell.Length > Longest || !(char.IsAsciiDigit(cell[0]) || cell[0] == decimalMark))
        {
            return null;
        }

        int end = cell.IndexOfAny(decimalMark, 'e', 'E') is >= 0 and var mark ? mark : cell.Length;
        Span<char> plain = stackalloc char[Longest];
        int length = Ungroup(cell[..end], plain);
        if (length < 0 || (decimalMark == ',' && cell[end..].Contains('.')))
        {
            return null;
        }

        cell[end..].Replace(plain[length..], decimalMark, '.');
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        plain = plain[..(length + cell.Length - end)];
        return double.TryParse(plain, Style, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? (isNegative ? 0 - value : value) / (isPercent ? 100 : 1)
            : null;
    }

    /// <summary>Turns the full-width digits, point and minus of East Asian keyboards into plain ones.</summary>
    public static void NarrowWideDigits(Span<char> text)
    {
        for (int next; (next = text.IndexOfAnyInRange('－', '９')) >= 0; text = text[next..])
        {
            text[next] -= (char)('０' - '0');
        }
    }

    public static string Show(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>
    /// Copies the digits of 1,234,567 or India's 12,34,567. Gives their number, or -1 for other groups.
    /// </summary>
    private static int Ungroup(ReadOnlySpan<char> whole, Span<char> digits)
    {
        int length = 0;
        int group = 0;
        char mark = '\0';
        foreach (char c in whole)
        {
            if (char.IsAsciiDigit(c))
            {
                digits[length++] = c;
                group++;
                continue;
            }

            bool fits =
                mark == '\0'
                    ? group is >= 1 and <= 3 && whole[0] != '0'
                    : c == mark && (group == 3 || (group == 2 && c == ','));
            if (!fits || c is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’' or '_'))
            {
                return -1;
            }

            (mark, group) = (c, 0);
        }

        return mark == '\0' || group == 3 ? length : -1;
    }
}
