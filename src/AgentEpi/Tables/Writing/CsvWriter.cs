using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace AgentEpi.Tables.Writing;

/// <summary>UTF-8 CSV with LF line ends, the same in every locale.</summary>
/// <remarks>It formats straight into bytes. The Sep library takes three times as long over rows of counts.</remarks>
internal sealed class CsvWriter : TableWriter
{
    private const int LongestNumber = 32;

    private readonly Stream stream;
    private readonly byte[] buffer = new byte[1 << 16];
    private int used;

    public CsvWriter(Stream stream, IEnumerable<string> header)
    {
        this.stream = stream;
        foreach (string name in header)
        {
            Text(name);
        }

        EndRow();
    }

    public override TableWriter Whole(long value)
    {
        Utf8Formatter.TryFormat(value, Room(LongestNumber), out int length);
        return EndCell(length);
    }

    /// <summary>Twelve significant digits: enough for any count, and short of the noise of rounding.</summary>
    public override TableWriter Number(double value)
    {
        if (!double.IsFinite(value))
        {
            return Missing();
        }

        if (value == Math.Floor(value) && Math.Abs(value) < 1e15)
        {
            return Whole((long)value);
        }

        value.TryFormat(Room(LongestNumber), out int length, "G12", CultureInfo.InvariantCulture);
        return EndCell(length);
    }

    public override TableWriter Text(string value)
    {
        string cell = Escaped(value);
        if (Encoding.UTF8.GetMaxByteCount(cell.Length) is var most && most < buffer.Length)
        {
            return EndCell(Encoding.UTF8.GetBytes(cell, Room(most)));
        }

        Finish();
        stream.Write(Encoding.UTF8.GetBytes(cell));
        return EndCell(0);
    }

    public override TableWriter Date(DateOnly value)
    {
        value.TryFormat(Room(LongestNumber), out int length, "O", CultureInfo.InvariantCulture);
        return EndCell(length);
    }

    public override TableWriter Missing()
    {
        Room(0);
        return EndCell(0);
    }

    /// <summary>Every cell ends in a comma, and the last of a row is still in the buffer.</summary>
    public override void EndRow() => buffer[used - 1] = (byte)'\n';

    public override void Finish()
    {
        stream.Write(buffer, 0, used);
        used = 0;
    }

    /// <summary>
    /// A spreadsheet runs a cell that starts like a formula, quoted or not. An apostrophe keeps it text.
    /// </summary>
    private static string Escaped(string text)
    {
        bool looksLikeFormula =
            text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        if (looksLikeFormula && !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            text = $"'{text}";
        }

        // Semicolons and tabs too, since a spreadsheet may take either as the separator.
        bool isPlain = text.AsSpan().IndexOfAny(',', ';', '"') < 0 && text.AsSpan().IndexOfAny('\n', '\r', '\t') < 0;
        return isPlain ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private Span<byte> Room(int bytes)
    {
        if (used + bytes >= buffer.Length)
        {
            Finish();
        }

        return buffer.AsSpan(used);
    }

    private CsvWriter EndCell(int length)
    {
        used += length;
        buffer[used++] = (byte)',';
        return this;
    }
}
