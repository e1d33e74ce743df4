using System.Globalization;
using System.Text.RegularExpressions;

namespace AgentEpi.Tables.Formats;

/// <summary>What a network's own file format says beside its edges.</summary>
/// <param name="FirstIds">Ids that are numbered before those of the edges.</param>
/// <param name="Vertices">Every id, with those that have no edge.</param>
internal sealed record DeclaredNetwork(IReadOnlyList<string> FirstIds, IEnumerable<string> Vertices)
{
    /// <summary>Whether the file says of some edges that they go both ways.</summary>
    public bool HasUndirectedEdges { get; init; }
}

/// <summary>Turns Matrix Market, Pajek and NetworkX text into a table with the columns from, to and weight.</summary>
internal sealed partial class NetworkText(string source)
{
    private const int SampleCharacters = 4096;
    private const int MostVertices = 100_000_000;

    private readonly CellGrid grid = new(source, DelimitedText.None, []) { StartsWithNames = true };
    private int line;
    private bool isUndirected;

    /// <summary>Null for any other text.</summary>
    public static CellGrid? Read(ReadOnlySpan<char> text, string source)
    {
        var start = text[..Math.Min(text.Length, SampleCharacters)].TrimStart();
        return start.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase)
                ? new NetworkText(source).MatrixMarket(text)
            : PajekStart().IsMatch(start) ? new NetworkText(source).Pajek(text)
            : NetworkXStart().IsMatch(start) ? new NetworkText(source).NetworkX(text)
            : null;
    }

    [GeneratedRegex(@"^\*vertices\s+[0-9]", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex PajekStart();

    [GeneratedRegex(@"\A(#.*\n\s*)*[^{\n]+[ \t,;]\{(\}|'\w+': )")]
    private static partial Regex NetworkXStart();

    [GeneratedRegex(@"'weight': (?:np\.\w+\()?([^,})]*)")]
    private static partial Regex WeightAttribute();

    [GeneratedRegex("\"([^\"]*)\"|(\\S+)")]
    private static partial Regex Word();

    private static string[] Words(ReadOnlySpan<char> text) =>
        text.Contains('"')
            ? [.. Word().Matches(text.ToString()).Select(word => word.Groups[1].Value + word.Groups[2].Value)]
            : text.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static string Id(int vertex) => vertex.ToString(CultureInfo.InvariantCulture);

    private CellGrid MatrixMarket(ReadOnlySpan<char> text)
    {
        int? size = null;
        int promised = 0;
        bool hasWeights = false;
        foreach (var row in text.EnumerateLines())
        {
            line++;
            string[] words = Words(row);
            if (words is [['%', '%', ..], _, var form, var kind, ..] && grid.RowCount == 0)
            {
                isUndirected = words[^1].Equals("symmetric", StringComparison.OrdinalIgnoreCase);
                hasWeights = !kind.Equals("pattern", StringComparison.OrdinalIgnoreCase);
                Require(
                    form.Equals("coordinate", StringComparison.OrdinalIgnoreCase),
                    "only the coordinate form is read."
                );
                Add("from", "to", hasWeights ? "weight" : null);
            }
            else if (words is not ([] or [['%', ..], ..]))
            {
                Require(
                    words.Length == (size is null || hasWeights ? 3 : 2),
                    "this line has too few or too many numbers."
                );
                if (size is int last)
                {
                    Add(Id(Whole(words[0], 1, last)), Id(Whole(words[1], 1, last)), hasWeights ? words[2] : null);
                    continue;
                }

                Require(
                    words[0] == words[1],
                    "the matrix is not square, so its rows and columns are not the same people."
                );
                (size, promised) = (Whole(words[0], 1, MostVertices), Whole(words[2], 0, int.MaxValue));
            }
        }

        Require(
            size is not null && grid.RowCount - 1 == promised,
            $"the file lacks its size line, or the {promised} entries that it announces."
        );

        // Release 1 took the size line for a loop at the last vertex. That vertex stays first, so that seeds replay.
        grid.Network = new([Id(size!.Value)], Enumerable.Range(1, size.Value).Select(Id))
        {
            HasUndirectedEdges = isUndirected,
        };
        return grid;
    }

    private CellGrid Pajek(ReadOnlySpan<char> text)
    {
        string[] names = [];
        string section = "";
        var edges = new List<(int From, int To, string? Weight, int Line)>();
        int matrixRow = 0;
        foreach (var row in text.EnumerateLines())
        {
            line++;
            string[] words = Words(row);
            isUndirected |= section is "EDGES" or "EDGESLIST" && words is [[not ('*' or '%' or '#'), ..], ..];
            int Vertex(string word) => Whole(word, 1, names.Length) - 1;
            switch (words)
            {
                case [] or [['%' or '#', ..], ..]:
                    break;
                case [['*', .. var title], ..]:
                    (section, matrixRow) = (title.ToUpperInvariant(), 0);
                    if (section == "VERTICES" && names.Length == 0)
                    {
                        names =
                        [
                            .. Enumerable.Range(1, Whole(words.ElementAtOrDefault(1), 1, MostVertices)).Select(Id),
                        ];
                    }

                    break;
                case [var vertex, ..] when section == "VERTICES":
                    names[Vertex(vertex)] = words is [_, [_, ..] name, ..] ? name : vertex;
                    break;
                case [var from, var to, ..] when section is "EDGES" or "ARCS":
                    // Words after the two ends, such as "c Blue", say how to draw the edge.
                    string? weight = words is [_, _, [var first, ..] third, ..] && !char.IsLetter(first) ? third : null;
                    edges.Add((Vertex(from), Vertex(to), weight, line));
                    break;
                case [var from, .. var others] when section is "EDGESLIST" or "ARCSLIST":
                    edges.AddRange(others.Select(to => (Vertex(from), Vertex(to), (string?)null, line)));
                    break;
                default:
                    Require(
                        section == "MATRIX" && words.Length == names.Length && matrixRow < names.Length,
                        "this line is no vertex, edge or row of a matrix."
                    );
                    var filled = words.Index().Where(cell => cell.Item.Trim('0', '.').Length > 0);
                    edges.AddRange(filled.Select(cell => (matrixRow, cell.Index, (string?)cell.Item, line)));
                    matrixRow++;
                    break;
            }
        }

        // Two vertices with one label are still two people.
        names = names.Distinct().Count() == names.Length ? names : [.. Enumerable.Range(1, names.Length).Select(Id)];
        bool hasWeights = edges.Exists(edge => edge.Weight is not null);
        Add("from", "to", hasWeights ? "weight" : null);
        foreach (var edge in edges)
        {
            line = edge.Line;
            Add(names[edge.From], names[edge.To], hasWeights ? edge.Weight ?? "1" : null);
        }

        grid.Network = new(names, names) { HasUndirectedEdges = isUndirected };
        return grid;
    }

    /// <summary>Null where the lines are not two ids and their attributes after all.</summary>
    private CellGrid? NetworkX(ReadOnlySpan<char> text)
    {
        bool hasWeights = WeightAttribute().IsMatch(text);
        Add("from", "to", hasWeights ? "weight" : null);
        foreach (var row in text.EnumerateLines())
        {
            line++;
            if (row.Trim() is [] or ['#', ..])
            {
                continue;
            }

            int brace = row.IndexOf('{') is > 0 and int found ? found : row.Length;
            var ends = row[..brace];
            string[] ids = ends is [.., (',' or ';' or '\t') and var mark]
                ? ends[..^1].ToString().Split(mark, StringSplitOptions.TrimEntries)
                : Words(ends);
            if (ids.Length != 2 && grid.RowCount == 1)
            {
                return null;
            }

            Require(ids.Length == 2, "an edge needs two ids before its attributes.");
            var weight = WeightAttribute().Match(row[brace..].ToString());
            Add(
                ids[0],
                ids[1],
                weight.Success ? weight.Groups[1].Value
                    : hasWeights ? "1"
                    : null
            );
        }

        grid.Network = new([], []);
        return grid;
    }

    private void Add(string from, string to, string? weight)
    {
        grid.AddCell(from);
        grid.AddCell(to);
        grid.AddCell(weight);
        grid.EndRow(line);
    }

    private int Whole(string? word, int least, int most) =>
        int.TryParse(word, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most
            ? number
            : throw Refusal($"{NameMatching.Quote(word)} is not a whole number from {least} to {most}.");

    private void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw Refusal(cause);
        }
    }

    private BadInputException Refusal(string cause) => new(new SourceLocation(source, line), cause);
}
