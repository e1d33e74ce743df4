namespace AgentEpi.Inference.Estimates;

/// <summary>A value with its 95% interval.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    /// <summary>The estimate of a monotonic function of this one, whether that rises or falls.</summary>
    public Estimate Map(Func<double, double> function)
    {
        var (first, second) = (function(Low), function(High));
        return new(function(Value), Math.Min(first, second), Math.Max(first, second));
    }
}
