namespace AgentEpi.Tables.Writing;

internal enum ColumnType
{
    Whole,
    Number,
    Text,
    Date,
}

internal sealed record Column(string Name, ColumnType Type);

/// <summary>Takes a table cell by cell, in the order and the types of its columns.</summary>
internal abstract class TableWriter
{
    public abstract TableWriter Whole(long value);

    /// <summary>What is not finite is written as missing.</summary>
    public abstract TableWriter Number(double value);

    public abstract TableWriter Text(string value);

    public abstract TableWriter Date(DateOnly value);

    public abstract TableWriter Missing();

    public abstract void EndRow();

    /// <summary>Writes out whatever is still held. The stream stays open.</summary>
    public abstract void Finish();
}
