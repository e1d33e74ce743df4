namespace AgentEpi.Tables;

/// <summary>Gives the cell at a position of a column, a row or any other selection.</summary>
internal delegate ReadOnlySpan<char> CellAt(int index);

/// <summary>A selection of cells that is read as a whole, with the place of each for messages.</summary>
internal sealed record CellSelection(int Count, CellAt Text, Func<int, SourceLocation> PlaceOf, Table Table)
{
    public BadInputException Refusal(int index, string cause) => new(PlaceOf(index), cause);
}
