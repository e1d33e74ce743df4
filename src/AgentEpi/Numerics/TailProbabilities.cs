using static AgentEpi.Numerics.PortableMath;

namespace AgentEpi.Numerics;

/// <summary>
/// The probabilities below and above a point. Both are kept, since 1 − p loses the small one's digits.
/// </summary>
internal readonly record struct TailProbabilities(double Below, double Above)
{
    private const double Precision = 1e-15;
    private const int MostTerms = 100_000;

    public static TailProbabilities OfGamma(double shape, double x)
    {
        if (x <= 0)
        {
            return new(0, 1);
        }

        double front = Exp((shape * Log(x)) - x - LogGamma(shape));
        if (x < shape + 1)
        {
            double term = 1 / shape,
                sum = term;
            for (int n = 1; n < MostTerms && term > sum * Precision; n++)
            {
                term *= x / (shape + n);
                sum += term;
            }

            return FromBelow(front * sum);
        }

        var fraction = new ContinuedFraction(x + 1 - shape);
        for (int n = 1; n < MostTerms && !fraction.IsSettled; n++)
        {
            fraction.Add(n * (shape - n), x + (2 * n) + 1 - shape);
        }

        return FromBelow(front / fraction.Value).Mirrored;
    }

    /// <summary>Takes 1 − x apart from x, to stay accurate near 1.</summary>
    public static TailProbabilities OfBeta(double a, double b, double x, double oneMinusX) =>
        x < (a + 1) / (a + b + 2)
            ? FromBelow(BetaBelow(a, b, x, oneMinusX))
            : FromBelow(BetaBelow(b, a, oneMinusX, x)).Mirrored;

    public static TailProbabilities OfNormal(double z)
    {
        var beyond = FromBelow(OfGamma(0.5, z * z / 2).Above / 2);
        return z < 0 ? beyond : beyond.Mirrored;
    }

    private TailProbabilities Mirrored => new(Above, Below);

    private static TailProbabilities FromBelow(double below) => new(Math.Min(1, below), Math.Max(0, 1 - below));

    private static double BetaBelow(double a, double b, double x, double oneMinusX)
    {
        var fraction = new ContinuedFraction(1);
        for (int n = 1; n < MostTerms && !fraction.IsSettled; n++)
        {
            double m = n / 2;
            double numerator = n % 2 == 1 ? -(a + m) * (a + b + m) : m * (b - m);
            fraction.Add(numerator * x / ((a + n - 1) * (a + n)), 1);
        }

        double logBeta = LogGamma(a) + LogGamma(b) - LogGamma(a + b);
        return Exp((a * Log(x)) + (b * Log(oneMinusX)) - logBeta) / (a * fraction.Value);
    }

    /// <summary>b0 + a1 / (b1 + a2 / (b2 + ...)), a term at a time, by Lentz's method.</summary>
    private struct ContinuedFraction(double first)
    {
        private double numerators = first;
        private double denominators;

        public double Value { get; private set; } = first;

        public bool IsSettled { get; private set; }

        public void Add(double a, double b)
        {
            denominators = 1 / AwayFromZero(b + (a * denominators));
            numerators = AwayFromZero(b + (a / numerators));
            Value *= numerators * denominators;
            IsSettled = Math.Abs((numerators * denominators) - 1) < Precision;
        }

        private static double AwayFromZero(double x) => x == 0 ? 1e-300 : x;
    }
}
