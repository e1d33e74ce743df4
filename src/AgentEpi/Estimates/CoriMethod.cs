using AgentEpi.Observations;
using MathNet.Numerics;

namespace AgentEpi.Estimates;

/// <summary>
/// Rt from the renewal equation, with a gamma prior and a constant value over a sliding window (Cori, Ferguson, Fraser
/// and Cauchemez 2013). The serial interval is one day plus a gamma variable, as in their EpiEstim.
/// </summary>
internal sealed record CoriMethod(double SerialMeanDays, double SerialDeviationDays)
{
    public const double DefaultPrior = 5;

    private const int LongestSerialDays = 2000;
    private const double NegligibleTail = 1e-13;

    public int WindowDays { get; init; } = 7;

    public double PriorMean { get; init; } = DefaultPrior;

    public double PriorDeviation { get; init; } = DefaultPrior;

    /// <summary>The posterior mean for each window, on its last day, from the first case on.</summary>
    public List<RtPoint> Points(CaseSeries daily)
    {
        double[] cases = daily.Values;
        double[] pressure = InfectionPressure(cases);
        double priorShape = Math.Pow(PriorMean / PriorDeviation, 2);
        double priorRate = priorShape / PriorMean;
        var points = new List<RtPoint>();

        // Nobody can have infected the cases of the first day, so the first window starts on the second.
        int firstCase = Array.FindIndex(cases, count => count > 0);
        for (int end = Math.Max(WindowDays, firstCase + 1); firstCase >= 0 && end < cases.Length; end++)
        {
            var window = (end - WindowDays + 1)..(end + 1);
            double shape = priorShape + cases[window].Sum();
            double rate = priorRate + pressure[window].Sum();
            var atRateOne = new Estimate(shape, GammaQuantiles.Low(shape), GammaQuantiles.High(shape));
            points.Add(new(daily.Days[end], atRateOne.Map(value => value / rate)));
        }

        return points;
    }

    /// <summary>
    /// The probability of each whole number of days, from 0: the density under a triangle two days wide.
    /// </summary>
    public double[] SerialWeights()
    {
        double shape = Math.Pow((SerialMeanDays - 1) / SerialDeviationDays, 2);
        double scale = (SerialMeanDays - 1) / shape;
        double Tail(double a, double days) => days <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(a, days / scale);
        double MeanExcess(double days) => (shape * scale * Tail(shape + 1, days)) - (days * Tail(shape, days));
        double Weight(int day) => Math.Max(0, MeanExcess(day - 2) - (2 * MeanExcess(day - 1)) + MeanExcess(day));
        var days = Enumerable.Range(1, LongestSerialDays).TakeWhile(day => Tail(shape, day - 2) > NegligibleTail);
        return [0, .. days.Select(Weight)];
    }

    private double[] InfectionPressure(double[] cases)
    {
        double[] weights = SerialWeights();
        double[] pressure = new double[cases.Length];
        for (int day = 0; day < cases.Length; day++)
        {
            for (int lag = 1; lag <= day && lag < weights.Length; lag++)
            {
                pressure[day] += cases[day - lag] * weights[lag];
            }
        }

        return pressure;
    }
}
