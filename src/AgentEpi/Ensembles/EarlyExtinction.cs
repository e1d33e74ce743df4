using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Tells outbreaks that died out by chance from major ones, without looking at the other replicates.</summary>
internal static class EarlyExtinction
{
    /// <summary>
    /// The initial cases and S^(2/3) more, of the S who start susceptible. That is the scale of an outbreak at Rt = 1,
    /// so it lies between those that die out by chance, which stay small, and those that take off, which grow with S.
    /// </summary>
    public static long MajorSize(Scenario scenario)
    {
        double root = Math.Cbrt(SusceptibleAtFirst(scenario));
        return (long)Math.Round(scenario.Initial.Cases + (root * root));
    }

    /// <summary>An outbreak that is small but still going on the last day has not died out.</summary>
    public static bool Befell(Replicate replicate, long majorSize) =>
        replicate.FinalSize < majorSize
        && replicate.Curves[Series.Exposed][^1] + replicate.Curves[Series.Infectious][^1] == 0;

    /// <summary>Near enough for a scale: campaigns are taken to pick independently of each other.</summary>
    private static double SusceptibleAtFirst(Scenario scenario)
    {
        var people = scenario.People;
        double ShareOf(ContactScope eligible) =>
            people.Ages.Where((_, band) => eligible.HasAge(band)).Sum(band => band.Share)
            * people.Regions.Where((_, region) => eligible.HasRegion(region)).Sum(region => region.Size)
            / people.Size;
        return scenario
            .Interventions.OfType<Vaccination>()
            .Where(campaign => campaign.Day == 0)
            .Aggregate(
                Math.Max(0, people.Size - scenario.Initial.Cases - scenario.Initial.Recovered),
                (left, campaign) => left * (1 - (campaign.Coverage * campaign.Efficacy * ShareOf(campaign.Eligible)))
            );
    }
}
