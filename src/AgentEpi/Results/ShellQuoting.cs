namespace AgentEpi.Results;

/// <summary>Text for a POSIX shell, which must never read any of it as a command.</summary>
internal static class ShellQuoting
{
    public static string Quote(string word) =>
        word != "" && word.All(IsPlain) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static string Line(params IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static bool IsPlain(char letter) => char.IsAsciiLetterOrDigit(letter) || "_-./:,".Contains(letter);
}
