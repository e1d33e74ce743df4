using System.Buffers;
using System.Collections;

namespace AgentEpi.Tables;

/// <summary>Texts end to end in one buffer, so that ten million ids need no string each.</summary>
internal sealed class PackedTexts : IReadOnlyList<string>
{
    private readonly ArrayBufferWriter<char> text = new();
    private readonly int[] bounds;
    private readonly int[] order;

    /// <summary>The cells are copied as they come, since fetching them in another order would miss the cache.</summary>
    /// <param name="cellAt">The texts.</param>
    /// <param name="order">For each place in this list, which of them stands there.</param>
    public PackedTexts(CellAt cellAt, int[] order)
    {
        (this.order, bounds) = (order, new int[order.Length + 1]);
        for (int cell = 0; cell < order.Length; cell++)
        {
            text.Write(cellAt(cell));
            bounds[cell + 1] = text.WrittenCount;
        }
    }

    public int Count => order.Length;

    public string this[int index] => text.WrittenSpan[bounds[order[index]]..bounds[order[index] + 1]].ToString();

    public IEnumerator<string> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
