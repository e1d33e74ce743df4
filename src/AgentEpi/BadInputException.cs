namespace AgentEpi;

/// <summary>Something that the user gave cannot be used. Holds every problem found, not only the first.</summary>
public sealed class BadInputException : Exception
{
    internal BadInputException(string problem)
        : this([problem]) { }

    internal BadInputException(SourceLocation place, string cause)
        : this(place.Says(cause)) { }

    internal BadInputException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>One line for each problem: where it is, what is wrong and what to do.</summary>
    public IReadOnlyList<string> Problems { get; }
}
