namespace AgentEpi.Viewer.Charts;

/// <summary>From 0 to a top value, or on a logarithmic scale from just under one person.</summary>
internal readonly record struct ChartAxis(double Top, bool IsLogarithmic = false)
{
    private const double LeastOnLogarithmic = 0.6,
        DaysPerYear = 365;

    private static readonly double[] FineTops = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10],
        CoarseTops = [1, 2, 5, 10];

    /// <summary>Where an even scale starts.</summary>
    public double Foot { get; private init; }

    /// <summary>The value that is labelled 1.</summary>
    public double Unit { get; private init; } = 1;

    public string Suffix { get; private init; } = "";

    public bool IsInYears => Unit == DaysPerYear;

    public static ChartAxis OfTime(double days) => new(days) { Unit = days > 4 * DaysPerYear ? DaysPerYear : 1 };

    /// <summary>
    /// An axis with a round top, which stays put from run to run. One that has to grow with the outbreak, so as not to
    /// foretell its peak, does so in a few large steps.
    /// </summary>
    public static ChartAxis Holding(double highest, bool grows = false)
    {
        double wanted = Math.Max(1e-9, (grows ? 1.25 : 1.04) * highest),
            power = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        return new(power * (grows ? CoarseTops : FineTops).FirstOrDefault(top => top * power >= wanted, 10));
    }

    /// <summary>For values that stay in a narrow range far from 0.</summary>
    public static ChartAxis Around(double lowest, double highest)
    {
        double step = Holding(Math.Max(1, highest / 40)).Top;
        return new(step * (Math.Floor(highest / step) + 1)) { Foot = step * Math.Floor(lowest / step) };
    }

    public ChartAxis InPercent() => this with { Unit = 0.01, Suffix = "%" };

    public float ShareOf(double value) =>
        (float)(
            IsLogarithmic
                ? Math.Log(Math.Max(1, value / LeastOnLogarithmic)) / Math.Log(Top / LeastOnLogarithmic)
                : Math.Clamp((value - Foot) / (Top - Foot), 0, 4)
        );

    public double ValueAt(double share) =>
        IsLogarithmic ? LeastOnLogarithmic * Math.Pow(Top / LeastOnLogarithmic, share) : double.Lerp(Foot, Top, share);

    public string LabelOf(double tick) => ScreenText.Short(tick / Unit) + Suffix;

    /// <summary>Round values, no more than will fit.</summary>
    public IEnumerable<double> Ticks(int most)
    {
        double top = Top * (1 + 1e-9),
            rough = (Top - Foot) / Unit / Math.Max(2, most);
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double stride = IsLogarithmic
            ? Math.Pow(10, Math.Max(1, Math.Ceiling(Math.Log10(Top) / Math.Max(1, most))))
            : Unit * power * CoarseTops.FirstOrDefault(step => rough / power <= step + 1e-9, 10);
        for (
            double tick = IsLogarithmic ? 1 : stride * Math.Ceiling(Foot / stride);
            tick <= top;
            tick = IsLogarithmic ? tick * stride : tick + stride
        )
        {
            yield return tick;
        }
    }
}
