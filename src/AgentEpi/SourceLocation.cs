using System.Globalization;

namespace AgentEpi;

/// <summary>Where the user wrote something: a file or a flag, and a line from 1 where there is one.</summary>
internal readonly record struct SourceLocation(string Source, int Line = 0)
{
    public string Says(string message) => $"{this}: {message}";

    public override string ToString() =>
        Line > 0 ? string.Create(CultureInfo.InvariantCulture, $"{Source}:{Line}") : Source;
}
