using System.Globalization;
using AgentEpi.Scenarios.DataFiles;
using AgentEpi.Tables;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Matches the labels of a travel matrix to the regions, by their names or by a column of codes.</summary>
internal sealed class TravelLabels(Section travel, string key, RegionRow[] regions)
{
    private const string CodeTitles = "id code codigo cod no number zone";
    private const string Remedy = "To match them, give the file of regions a column of these codes.";

    /// <summary>The matrix in the order of the regions; null after a problem.</summary>
    public double[][]? Arrange(MatrixFile matrix)
    {
        bool isList = matrix.AbsentPairs is not null;
        if (!isList && !travel.HasSize(key, matrix, regions.Length, "regions"))
        {
            return null;
        }

        string[]? labels = matrix.Labels ?? (matrix.IsNumbered ? Numbers(from: 1) : null);
        int[]? rows = Positions(labels, isList);
        int[]? columns = matrix.ColumnLabels is null ? rows : Positions(matrix.ColumnLabels, isList);
        if (rows is null || columns is null)
        {
            return null;
        }

        bool isByName =
            labels is not null && regions.All(r => labels.Contains(r.Name, StringComparer.OrdinalIgnoreCase));
        if (!isList && (!rows.SequenceEqual(columns) || (!isByName && !rows.SequenceEqual(rows.Order()))))
        {
            travel.Findings.Corrections.Add(
                "the travel matrix is matched to the regions by its labels, not by position"
            );
        }

        return [.. rows.Select(row => columns.Select(c => row < 0 || c < 0 ? 0 : matrix.Values[row][c]).ToArray())];
    }

    private static string Plain(string label) =>
        NameMatching.Fold(label is [.., '.', '0'] ? label[..^2] : label) is var folded
        && folded.TrimStart('x', 'v') is [_, ..] digits
        && digits.All(char.IsAsciiDigit)
            ? digits.TrimStart('0').PadLeft(1, '0')
            : folded;

    /// <summary>
    /// Each name's position among the labels, or -1. Spellings are loosened only as far as is needed.
    /// </summary>
    private static int[] Match(string[] names, string[] labels)
    {
        Func<string, string>[] spellings = [name => name, name => name.ToUpperInvariant(), Plain];
        return spellings
            .Select(spelling =>
            {
                var positions = labels.Index().ToLookup(label => spelling(label.Item), label => label.Index);
                var counts = names.CountBy(spelling).ToDictionary();
                return names
                    .Select(spelling)
                    .Select(name => counts[name] == 1 ? positions[name].FirstOrDefault(-1) : -1)
                    .ToArray();
            })
            .MaxBy(Matched)!;
    }

    private static int Matched(int[] positions) => positions.Count(position => position >= 0);

    private string[] Numbers(int from) =>
        [.. Enumerable.Range(from, regions.Length).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    /// <summary>Each region's position among the labels; -1 for one that a list of pairs leaves out.</summary>
    private int[]? Positions(string[]? labels, bool isList)
    {
        int[] inOrder = [.. Enumerable.Range(0, regions.Length)];
        if (labels is null)
        {
            return inOrder;
        }

        // Labels that only count the rows must not be matched to a column of ranks.
        string[][] numberings = [Numbers(from: 1), Numbers(from: 0)];
        int[]? counted = numberings
            .Select(numbers => Match(numbers, labels))
            .FirstOrDefault(found => !found.Contains(-1));
        string[] names = [.. regions.Select(region => region.Name)];
        int[] best = regions[0]
            .Codes.Index()
            .Where(code => counted is null || NameMatching.HasWord(code.Item.Title, CodeTitles))
            .Select(code => regions.Select(region => region.Codes[code.Index].Text).ToArray())
            .Prepend(names)
            .Select(spelt => Match(spelt, labels))
            .MaxBy(Matched)!;
        if (Matched(best) == labels.Length)
        {
            return best;
        }

        if (counted is not null && Matched(counted) == labels.Length)
        {
            return counted;
        }

        if (!isList && Matched(best) == 0 && labels.All(label => Plain(label).All(char.IsAsciiDigit)))
        {
            travel.Findings.Warn(
                travel[key]!.Place,
                $"no region has the matrix's codes, such as {labels[0]}, so it is taken in their order. {Remedy}"
            );
            return inOrder;
        }

        if (!isList && travel.Findings.IsForRelease1)
        {
            travel.Findings.Corrections.Add("a travel matrix with unknown labels is refused");
            return inOrder;
        }

        string unknown = labels.Where((_, position) => !best.Contains(position)).First();
        travel.Problem(
            key,
            $"names the unknown or repeated region {NameMatching.Quote(unknown)}. {NameMatching.Hint(unknown, names)}"
        );
        return null;
    }
}
