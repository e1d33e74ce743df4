using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>How much the cases of each channel transmit, counted in symptomatic cases of the first strain.</summary>
internal sealed class Infectiousness
{
    private readonly TwinGroups groups;
    private readonly double[] byAge,
        keptUnderCap;
    private readonly double variantFactor,
        meanDays;
    private readonly ContactCap? cap;

    public Infectiousness(Scenario scenario, SpreadRates spread, TwinGroups groups, WorkBudget budget)
    {
        this.groups = groups;
        byAge = [.. scenario.People.Ages.Select((_, age) => scenario.Severity.MeanInfectiousness(age))];
        (variantFactor, meanDays) = (scenario.Variant?.Transmissibility ?? 1, scenario.Disease.MeanInfectiousDays);
        cap = scenario.Interventions.OfType<ContactCap>().FirstOrDefault();
        keptUnderCap =
            cap is null ? []
            : spread.IsStandIn ? [KeptOnAverage(scenario, spread, cap)]
            : Array.ConvertAll(groups.Demography.Levels, level => Kept(scenario, cap, level));
        Detection = scenario.Interventions.OfType<Isolation>().FirstOrDefault() is { } isolation
            ? new(scenario, isolation, groups, budget)
            : null;
    }

    public IsolationEffect? Detection { get; }

    /// <summary>The days of infectiousness that a step holds, by the trapezium rule.</summary>
    public void During(double from, double to, Delay infectious, double[] caseDays)
    {
        double middle = (from + to) / 2;
        bool isCapped = cap?.IsInForce(middle) == true;
        var detection = Detection?.IsInForce(middle) == true ? Detection : null;
        for (int strain = 0, channel = 0; strain < groups.Strains; strain++)
        {
            for (int group = 0; group < groups.Count; group++, channel++)
            {
                int age = groups.Ages[group];
                double cases = (infectious.Holding[channel] + infectious.Next[channel]) / 2;
                double free = (cases * byAge[age]) - (detection?.Cut(strain, group, cases, byAge[age]) ?? 0);
                caseDays[channel] = free > 0 ? free * (to - from) * Scale(strain, group, isCapped) : 0;
            }
        }
    }

    /// <summary>The days of infectiousness of one whole case, if all stayed as it is on this day.</summary>
    public double OfOneCase(double day, int strain, int group)
    {
        int age = groups.Ages[group];
        double days = (meanDays * byAge[age]) - (Detection?.DaysCut(day, strain, group, byAge[age]) ?? 0);
        return Math.Max(0, days) * Scale(strain, group, cap?.IsInForce(day) == true);
    }

    private static double Kept(Scenario scenario, ContactCap cap, double level) =>
        level > 0 ? scenario.Disease.Infectiousness.CappedMean(cap.Limit / level) : 1;

    /// <summary>
    /// In a community layer, a class counts by its level twice: for being infected, and for infecting.
    /// </summary>
    private static double KeptOnAverage(Scenario scenario, SpreadRates spread, ContactCap cap)
    {
        var classes = scenario.People.Activity;
        double mean = classes.Sum(activity => activity.Share * activity.Level);
        double inCommunity =
            classes.Sum(c => c.Share * c.Level * c.Level * Kept(scenario, cap, c.Level / mean))
            / classes.Sum(c => c.Share * c.Level * c.Level);
        return scenario
            .Layers.Select(
                (layer, index) =>
                    spread.LayerShares[index] * (layer is CommunityLayer ? inCommunity : Kept(scenario, cap, 1))
            )
            .Sum();
    }

    private double Scale(int strain, int group, bool isCapped) =>
        (strain == 0 ? 1 : variantFactor) * (isCapped ? keptUnderCap[group % keptUnderCap.Length] : 1);
}
