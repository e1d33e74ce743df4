using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>
/// Groups that are vaccinated together, in a random order. Campaigns that share a pool share its queue.
/// </summary>
internal sealed record VaccinePool(int[] Groups, int People);

/// <summary>
/// Evenly spaced doses for the people at ranks FirstRank to FirstRank + Count − 1 in a pool's queue. With no days
/// between them, all are given at once.
/// </summary>
internal sealed record DoseRun(
    VaccinePool Pool,
    int FirstRank,
    int Count,
    double FirstDay,
    double DaysBetweenDoses,
    double Efficacy
);

/// <summary>Works out who is offered a dose when, for the agents and the twin alike.</summary>
internal sealed class VaccinationPlan
{
    private readonly List<DoseRun> runs = [];
    private readonly Dictionary<VaccinePool, double> dosed = [];

    private VaccinationPlan() { }

    /// <summary>The runs in order of time. No run depends on a campaign that starts after it.</summary>
    public static IReadOnlyList<DoseRun> Of(Scenario scenario, Demography demography)
    {
        var plan = new VaccinationPlan();
        var campaigns = scenario
            .Interventions.OfType<Vaccination>()
            .Select(vaccination => (Terms: vaccination, Tiers: plan.TiersOf(vaccination, demography)))
            .ToList();
        double[] changes =
        [
            .. campaigns
                .SelectMany(campaign => new[] { campaign.Terms.Day, campaign.Terms.Until })
                .Where(day => day <= scenario.Days)
                .Append(scenario.Days + 1)
                .Distinct()
                .Order(),
        ];
        foreach (var (from, to) in changes.Zip(changes.Skip(1)))
        {
            campaigns.FindAll(campaign => campaign.Terms.Day == from).ForEach(plan.GiveAtOnce);
            var steady = campaigns.FindAll(campaign =>
                campaign.Terms.DosesPerDay > 0 && campaign.Terms.IsInForce(from)
            );
            for (double day = from; day < to; )
            {
                day = plan.GiveSteadily(steady, day, to);
            }
        }

        return plan.runs;
    }

    private List<VaccinePool> TiersOf(Vaccination vaccination, Demography demography)
    {
        bool IsEligible(Traits traits) =>
            vaccination.Eligible.HasRegion(traits.Region) && vaccination.Eligible.HasAge(traits.Age);
        double Order(Traits traits) =>
            vaccination.Priority switch
            {
                VaccinePriority.Oldest => -traits.Age,
                VaccinePriority.Youngest => traits.Age,
                VaccinePriority.MostActive => -demography.Levels[traits.Activity],
                _ => 0,
            };

        return
        [
            .. Enumerable
                .Range(0, demography.GroupSizes.Length)
                .Where(group => demography.GroupSizes[group] > 0 && IsEligible(demography.TraitsOf(group)))
                .GroupBy(group => Order(demography.TraitsOf(group)))
                .OrderBy(tier => tier.Key)
                .Select(tier => PoolOf([.. tier], demography)),
        ];
    }

    private VaccinePool PoolOf(int[] groups, Demography demography)
    {
        var pool = dosed.Keys.FirstOrDefault(known => known.Groups.SequenceEqual(groups))
            ?? new(groups, groups.Sum(group => demography.GroupSizes[group]));
        dosed.TryAdd(pool, 0);
        return pool;
    }

    private void GiveAtOnce((Vaccination Terms, List<VaccinePool> Tiers) campaign)
    {
        double doses = campaign.Terms.Coverage * campaign.Tiers.Sum(pool => pool.People);
        foreach (var pool in campaign.Tiers)
        {
            double given = Math.Min(doses, pool.People - dosed[pool]);
            Give(pool, given, campaign.Terms.Day, daysBetween: 0, campaign.Terms.Efficacy);
            doses -= given;
        }
    }

    /// <summary>Serves each campaign's first unfinished pool until one of them is done, and returns that day.</summary>
    private double GiveSteadily(List<(Vaccination Terms, List<VaccinePool> Tiers)> campaigns, double from, double to)
    {
        var served = campaigns
            .GroupBy(campaign => campaign.Tiers.Find(pool => dosed[pool] < pool.People - 0.25))
            .Where(group => group.Key is not null)
            .Select(group =>
                (
                    Pool: group.Key!,
                    Doses: group.Sum(campaign => campaign.Terms.DosesPerDay),
                    Protecting: group.Sum(campaign => campaign.Terms.DosesPerDay * campaign.Terms.Efficacy)
                )
            )
            .ToList();
        double days = served.Select(s => (s.Pool.People - dosed[s.Pool]) / s.Doses).Append(to - from).Min();
        foreach (var (pool, doses, protecting) in served)
        {
            Give(pool, doses * days, from, 1 / doses, protecting / doses);
        }

        return days == to - from ? to : from + days;
    }

    private void Give(VaccinePool pool, double doses, double from, double daysBetween, double efficacy)
    {
        // Rank r is served as the running total of doses passes r + 1/2.
        double before = dosed[pool];
        dosed[pool] += doses;
        int first = (int)(before + 0.5),
            end = (int)Math.Min(pool.People, dosed[pool] + 0.5);
        if (end > first)
        {
            runs.Add(
                new(pool, first, end - first, from + ((first + 0.5 - before) * daysBetween), daysBetween, efficacy)
            );
        }
    }
}
