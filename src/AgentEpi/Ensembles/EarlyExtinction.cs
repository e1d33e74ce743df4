using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Tells outbreaks that died out by chance from major ones, without looking at the other replicates.</summary>
internal static class EarlyExtinction
{
    /// <summary>
    /// The initial cases and N^(2/3) more. That is the scale of an outbreak at R0 = 1, so it lies between those that
    /// die out by chance, which stay small whatever N is, and those that take off, which grow with N.
    /// </summary>
    public static long MajorSize(Scenario scenario)
    {
        double root = Math.Cbrt(scenario.PopulationSize);
        return (long)Math.Round(scenario.Initial.Cases + (root * root));
    }

    /// <summary>An outbreak that is small but still going on the last day has not died out.</summary>
    public static bool Befell(Replicate replicate, long majorSize) =>
        replicate.FinalSize < majorSize
        && replicate.Curves[Series.Exposed][^1] + replicate.Curves[Series.Infectious][^1] == 0;
}
