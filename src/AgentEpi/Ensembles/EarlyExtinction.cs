using AgentEpi.Engine;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Tells outbreaks that died out by chance from major ones, without looking at the other replicates.</summary>
internal sealed class EarlyExtinction(Scenario scenario)
{
    private readonly long majorSize = MajorSize(scenario);
    private readonly Series[] yetToTransmit = scenario.Disease.Course.ColumnsYetToTransmit();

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
    public bool Befell(Replicate replicate) =>
        scenario.IsUncertain
            ? new EarlyExtinction(scenario.ForReplicate(replicate.Index)).Befell(replicate)
            : replicate.FinalSize < majorSize
                && Array.TrueForAll(yetToTransmit, series => replicate.Curves[series][^1] == 0);

    /// <summary>
    /// Near enough for a scale: campaigns are taken to pick independently of each other. A ring protects nobody at
    /// first.
    /// </summary>
    private static double SusceptibleAtFirst(Scenario scenario)
    {
        var people = scenario.People;
        double ShareOf(ContactScope eligible) =>
            people.Ages.Where((_, band) => eligible.HasAge(band)).Sum(band => band.Share)
            * people.Regions.Where((_, region) => eligible.HasRegion(region)).Sum(region => region.Size)
            / people.Size;
        return scenario
            .Interventions.OfType<Vaccination>()
            .Where(campaign => campaign is { Day: 0, RingLayer: null })
            .Aggregate(
                Math.Max(0, people.Size - scenario.Initial.Cases - scenario.Initial.Recovered),
                (left, campaign) => left * ShareLeftBy(campaign, ShareOf(campaign.Eligible))
            );
    }

    /// <summary>
    /// People whose susceptibility differs run out as fast as mean² / mean square as many who are alike. So a leaky
    /// vaccine that all have had leaves the scale as it was.
    /// </summary>
    private static double ShareLeftBy(Vaccination campaign, double shareEligible)
    {
        double mean = 1 - (campaign.Coverage * campaign.Efficacy * shareEligible),
            meanSquare = 1 - (campaign.Coverage * campaign.Efficacy * (2 - campaign.Efficacy) * shareEligible);
        return campaign.IsLeaky && meanSquare > 0 ? mean * mean / meanSquare : mean;
    }
}
