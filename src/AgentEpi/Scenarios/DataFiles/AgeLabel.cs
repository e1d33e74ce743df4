using System.Globalization;
using System.Text.RegularExpressions;
using AgentEpi.Tables;
using AgentEpi.Tables.Values;

namespace AgentEpi.Scenarios.DataFiles;

/// <summary>Reads the label of an age or an age band.</summary>
internal static partial class AgeLabel
{
    private const int OldestAge = 130;

    private const string Fillers =
        "x y yr yrs year years old age ages aged to and or over older above plus more up inf "
        + "ge de a ate anos ano e ou mais mas o ans et bis jahre und alter";

    private const string Below = "under below less than younger lt menos menor menores unter moins";

    /// <summary>The youngest age in the band, in years; null if the text is no age label.</summary>
    public static int? LowerAge(string label)
    {
        string[] words = NameMatching
            .Words(Digits().Replace(label, " "))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        int[] ages =
        [
            .. Digits()
                .Matches(label)
                .Select(match =>
                    int.TryParse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out int age)
                        ? age
                        : int.MaxValue
                ),
        ];
        label = label.Trim();
        if (
            ages is not ([<= OldestAge] or [<= OldestAge, _])
            || ages[0] > ages[^1]
            || label.StartsWith('-')
            || (ages.Length == 2 && NumberText.IsNumber(label))
            || !words.All(word => NameMatching.IsOneOf(word, Fillers) || NameMatching.IsOneOf(word, Below))
        )
        {
            return null;
        }

        bool isUpperBound =
            label[0] is '<' or '≤' || words.Any(word => word != "than" && NameMatching.IsOneOf(word, Below));
        return ages.Length == 1 && isUpperBound ? 0 : ages[0];
    }

    [GeneratedRegex(@"([0-9]+)(\.0$)?")]
    private static partial Regex Digits();
}
