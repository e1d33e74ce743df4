namespace AgentEpi.Validation;

/// <summary>One question put to this installation, answered by one or more measurements.</summary>
/// <param name="Name">Its topic, a slash, and its own name.</param>
/// <param name="Title">What is set against what.</param>
/// <param name="Measure">Runs it.</param>
internal sealed record Check(string Name, string Title, Func<ValidationRuns, IEnumerable<Measurement>> Measure)
{
    public static IReadOnlyList<Check> All { get; } =
    [
        .. TheoryChecks.All,
        .. ChanceChecks.All,
        .. PaperChecks.All,
        .. StudyChecks.All,
        .. DiseaseChecks.All,
        .. BirthChecks.All,
        .. PopulationChecks.All,
        .. TimedContactChecks.All,
        .. ResponseChecks.All,
        .. VaccineChecks.All,
    ];

    public string Topic => Name[..Name.IndexOf('/', StringComparison.Ordinal)];

    private string OwnName => Name[(Topic.Length + 1)..];

    /// <summary>The checks of these topics or names, in their usual order. With no names, all.</summary>
    public static IReadOnlyList<Check> Named(IReadOnlyList<string> names)
    {
        string[] known = [.. All.Select(check => check.Topic).Distinct(), .. All.Select(check => check.OwnName)];
        string Problem(string name) =>
            $"There is no check or topic \"{name}\". "
            + SpellingSuggestions.Hint(name[(name.IndexOf('/', StringComparison.Ordinal) + 1)..], known);
        List<string> problems = [.. names.Where(name => !All.Any(check => check.AnswersTo(name))).Select(Problem)];
        return problems.Count > 0
            ? throw new BadInputException(problems)
            : [.. All.Where(check => names.Count == 0 || names.Any(check.AnswersTo))];
    }

    private bool AnswersTo(string name) =>
        new[] { Name, Topic, OwnName }.Contains(name, StringComparer.OrdinalIgnoreCase);
}
