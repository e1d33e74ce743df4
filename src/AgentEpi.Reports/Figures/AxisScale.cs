using System.Globalization;

namespace AgentEpi.Reports.Figures;

/// <summary>An axis fitted to its data. Positions are the values, or their logarithms on a log axis.</summary>
internal sealed class AxisScale
{
    private static readonly double[] RoundSteps = [1, 2, 5, 10];
    private static readonly int[] DaySteps = [1, 2, 7, 14],
        MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1_200];
    private readonly Axis axis;

    /// <param name="axis">The axis.</param>
    /// <param name="values">All that is drawn along it.</param>
    /// <param name="margin">The share of the range to leave free at each end that has no limit.</param>
    public AxisScale(Axis axis, IEnumerable<double> values, double margin)
    {
        this.axis = axis;
        double[] positions = [.. values.Select(PositionOf).Where(double.IsFinite).DefaultIfEmpty()];
        double? min = Limit(axis.Min),
            max = Limit(axis.Max);
        double low = min ?? positions.Min(),
            high = max ?? positions.Max();
        if (high - low <= 1e-9 * Math.Abs(low))
        {
            double room = Math.Max(1, Math.Abs(low) / 100);
            (low, high) =
                min is not null ? (low, low + room)
                : max is not null ? (high - room, high)
                : (low - room, low + room);
        }

        Low = min ?? low - (margin * (high - low));
        High = max > Low ? max.Value : high + (margin * (high - low));
        double? Limit(double? value) =>
            value is { } given && double.IsFinite(PositionOf(given)) ? PositionOf(given) : null;
    }

    public double Low { get; }

    public double High { get; }

    public double PositionOf(double value) => axis.IsLog ? Math.Log10(value) : value;

    /// <summary>From 0 at the low end to 1 at the high end.</summary>
    public float FractionOf(double position) => (float)((position - Low) / (High - Low));

    /// <summary>The position, drawn in to just beyond the edge. NaN stays NaN.</summary>
    public double NearPositionOf(double value) =>
        Math.Clamp(PositionOf(axis.IsLog ? Math.Max(value, 0) : value), Low - (High - Low), High + (High - Low));

    /// <summary>Round positions and their labels, about <paramref name="most"/> of them at most.</summary>
    public List<(double Position, string Label)> Ticks(int most)
    {
        most = Math.Max(2, most);
        var ticks =
            axis.Names is { } names ? Named(names, most)
            : axis.DateOfZero is { } zero ? Dated(zero.DayNumber, most)
            : axis.IsLog ? Powers(most)
            : Round(Low, High, most);
        double slack = 1e-9 * (High - Low);
        return [.. ticks.Where(tick => tick.Position >= Low - slack && tick.Position <= High + slack)];
    }

    private static IEnumerable<(double Position, string Label)> Named(IReadOnlyList<string> names, int most) =>
        names
            .Index()
            .Where(name => name.Index % ((names.Count + most - 1) / most) == 0)
            .Select(name => ((double)name.Index, name.Item));

    private IEnumerable<(double Position, string Label)> Round(double low, double high, int most)
    {
        double least = Math.Max((high - low) / most, axis.IsWhole ? 1 : 0);
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * RoundSteps.First(multiple => multiple * power >= least * (1 - 1e-9));
        double first = Math.Floor(low / step);
        return Enumerable
            .Range(0, most + 2)
            .Select(index => (first + index) * step)
            .Select(value => (value, LabelOf(value)));
    }

    private IEnumerable<(double Position, string Label)> Powers(int most)
    {
        if (High - Low < 1)
        {
            return Round(Math.Pow(10, Low), Math.Pow(10, High), most)
                .Select(tick => (Math.Log10(tick.Position), tick.Label));
        }

        int first = (int)Math.Floor(Low),
            stride = (int)Math.Ceiling((High - Low) / most);
        double[] multiples =
            3 * (High - Low) <= most ? [1, 2, 5]
            : 2 * (High - Low) <= most ? [1, 3]
            : [1];
        return Enumerable
            .Range(first, (int)Math.Ceiling(High) - first + 1)
            .Where(power => power % stride == 0)
            .SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)))
            .Select(value => (Math.Log10(value), LabelOf(value)));
    }

    private IEnumerable<(double Position, string Label)> Dated(int zero, int most)
    {
        int DayNumber(double day) => (int)Math.Clamp(zero + day, 0, DateOnly.MaxValue.DayNumber);
        int first = DayNumber(Math.Ceiling(Low)),
            last = Math.Max(first, DayNumber(High));
        double least = (High - Low) / most;
        int days = DaySteps.FirstOrDefault(step => step >= least);
        int months = MonthSteps.FirstOrDefault(step => step * 30.5 >= least, MonthSteps[^1]);
        var dates = Enumerable
            .Range(first, last - first + 1)
            .Select(DateOnly.FromDayNumber)
            .Where(date =>
                days > 0
                    ? (date.DayNumber - first) % days == 0
                    : date.Day == 1 && ((12 * date.Year) + date.Month - 1) % months == 0
            );
        int year = 0;
        foreach (var date in dates)
        {
            string format =
                days == 0 && months >= 12 ? "yyyy" : (days > 0 ? "d MMM" : "MMM") + (date.Year == year ? "" : " yyyy");
            year = date.Year;
            yield return (date.DayNumber - zero, date.ToString(format, CultureInfo.InvariantCulture));
        }
    }

    private string LabelOf(double value)
    {
        double shown = (axis.IsPercent ? 100 * value : value) + 0;
        string format = Math.Abs(shown) is >= 1e12 or (> 0 and < 1e-6) ? "0.###e0" : "#,0.#########";
        return shown.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−') + (axis.IsPercent ? "%" : "");
    }
}
