namespace AgentEpi.Viewer.Charts;

/// <summary>
/// The curve that the class expects, drawn by hand. It is held in people and shares of the time axis, so it keeps its
/// meaning on any scale.
/// </summary>
internal sealed class Guess
{
    private const int Points = 160;

    private readonly double?[] people = new double?[Points + 1];
    private (int Point, double People)? pen;

    public bool IsEmpty => Array.TrueForAll(people, value => value is null);

    /// <summary>As of the last whole stroke, so that an axis does not move under the pen.</summary>
    public double Highest { get; private set; }

    /// <summary>Goes on with a stroke, over whatever was drawn for those days.</summary>
    public void DrawTo(double shareOfDays, double value)
    {
        int point = (int)Math.Round(Math.Clamp(shareOfDays, 0, 1) * Points);
        var (from, start) = pen ?? (point, value);
        for (int between = Math.Min(from, point); between <= Math.Max(from, point); between++)
        {
            people[between] =
                from == point ? value : double.Lerp(start, value, (between - from) / (double)(point - from));
        }

        pen = (point, value);
    }

    public void LiftPen() => (pen, Highest) = (null, pen is null ? Highest : people.Max() ?? 0);

    public void Erase()
    {
        Array.Clear(people);
        (pen, Highest) = (null, 0);
    }

    public double? At(double shareOfDays) => people[(int)Math.Round(Math.Clamp(shareOfDays, 0, 1) * Points)];

    /// <summary>Its unbroken stretches.</summary>
    public IEnumerable<List<(double ShareOfDays, double People)>> Strokes()
    {
        List<(double, double)> stroke = [];
        for (int point = 0; point <= Points + 1; point++)
        {
            if (point <= Points && people[point] is double value)
            {
                stroke.Add((point / (double)Points, value));
            }
            else if (stroke.Count > 0)
            {
                yield return stroke;
                stroke = [];
            }
        }
    }
}
