using AgentEpi.Scenarios;

namespace AgentEpi.Populations;

/// <summary>
/// Groups that are vaccinated together, in a random order. Campaigns that share a pool share its queue.
/// </summary>
/// <param name="Groups">The groups of the <see cref="Demography"/> that it holds.</param>
/// <param name="People">How many people those are.</param>
/// <param name="Round">
/// 0 for the shared queue. A campaign that is given again has a number, and an order, of its own.
/// </param>
/// <param name="IsByDegree">Whether the best connected come first.</param>
internal sealed record VaccinePool(int[] Groups, int People, long Round, bool IsByDegree);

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
    double Efficacy,
    Vaccination Vaccine
)
{
    /// <summary>
    /// Campaigns with different vaccines that serve one queue at once have a run each, over the same ranks. Each person
    /// gets the run whose stretch of [0, 1) holds a draw of theirs.
    /// </summary>
    public (double From, double Below) Offered { get; init; } = (0, 1);
}

/// <summary>Works out who is offered a dose when, for the agents and the twin alike.</summary>
internal sealed class VaccinationPlan
{
    private readonly List<DoseRun> runs = [];
    private readonly Dictionary<VaccinePool, double> dosed = [];
    private readonly HashSet<Vaccination> served = new(ReferenceEqualityComparer.Instance),
        cutShort = new(ReferenceEqualityComparer.Instance);

    private VaccinationPlan() { }

    /// <summary>The runs in order of time. No run depends on a campaign that starts after it.</summary>
    public static IReadOnlyList<DoseRun> Of(Scenario scenario, Demography demography) =>
        Make(scenario, demography).runs;

    /// <summary>Names the campaigns that come to a queue in which nobody is left.</summary>
    public static IEnumerable<string> Warnings(Scenario scenario, Demography demography)
    {
        var campaigns = scenario.Interventions.OfType<Vaccination>().Where(campaign => campaign.RingLayer is null);
        if (campaigns.Count() < 2)
        {
            return [];
        }

        var plan = Make(scenario, demography);
        return campaigns
            .Where(campaign => campaign.Day < scenario.Days && campaign.Coverage + campaign.DosesPerDay > 0)
            .Where(campaign => !plan.served.Contains(campaign) || plan.cutShort.Contains(campaign))
            .Select(campaign =>
                campaign.Place.Says(
                    $"\"{campaign.Name}\" "
                        + (
                            plan.served.Contains(campaign)
                                ? "cannot reach its coverage: too few are"
                                : "does nothing: nobody is"
                        )
                        + " left in its queue after the campaigns before it. With again = true it picks afresh."
                )
            );
    }

    private static VaccinationPlan Make(Scenario scenario, Demography demography)
    {
        var plan = new VaccinationPlan();
        var campaigns = new List<Campaign>();
        foreach (var terms in scenario.Interventions.OfType<Vaccination>().Where(terms => terms.RingLayer is null))
        {
            double day = terms.Day;
            do
            {
                // From the day and not the place in the list, which other interventions would shift.
                long round = terms.IsGivenAgain ? 1 + (long)(day * 1e6) : 0;
                while (round > 0 && plan.dosed.Keys.Any(pool => pool.Round == round))
                {
                    round++;
                }

                campaigns.Add(new(terms, day, plan.TiersOf(terms, round, demography)));
                day += terms.EveryDays ?? double.PositiveInfinity;
            } while (day < terms.Until && day <= scenario.Days);
        }

        double[] changes =
        [
            .. campaigns
                .SelectMany(campaign => new[] { campaign.Day, campaign.Terms.Until })
                .Where(day => day <= scenario.Days)
                .Append(scenario.Days + 1)
                .Distinct()
                .Order(),
        ];
        foreach (var (from, to) in changes.Zip(changes.Skip(1)))
        {
            campaigns.FindAll(campaign => campaign.Day == from).ForEach(plan.GiveAtOnce);
            var steady = campaigns.FindAll(campaign =>
                campaign.Terms.DosesPerDay > 0 && campaign.Terms.IsInForce(from)
            );
            for (double day = from; day < to;)
            {
                day = plan.GiveSteadily(steady, day, to);
            }
        }

        return plan;
    }

    private List<VaccinePool> TiersOf(Vaccination vaccination, long round, Demography demography)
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
                .Select(tier =>
                    Shared(
                        new(
                            [.. tier],
                            tier.Sum(group => demography.GroupSizes[group]),
                            round,
                            vaccination.Priority == VaccinePriority.BestConnected
                        )
                    )
                ),
        ];
    }

    private VaccinePool Shared(VaccinePool wanted)
    {
        var pool = dosed.Keys.FirstOrDefault(known =>
            known.Round == wanted.Round
            && known.IsByDegree == wanted.IsByDegree
            && known.Groups.SequenceEqual(wanted.Groups)
        ) ?? wanted;
        dosed.TryAdd(pool, 0);
        return pool;
    }

    private void GiveAtOnce(Campaign campaign)
    {
        double doses = campaign.Terms.Coverage * campaign.Tiers.Sum(pool => pool.People);
        foreach (var pool in campaign.Tiers)
        {
            double given = Math.Min(doses, pool.People - dosed[pool]);
            if (Take(pool, given, campaign.Day, daysBetween: 0, campaign.Terms) is { } run)
            {
                runs.Add(run);
                served.Add(campaign.Terms);
            }

            doses -= given;
        }

        if (doses >= 1)
        {
            cutShort.Add(campaign.Terms);
        }
    }

    /// <summary>Serves each campaign's first unfinished pool until one of them is done, and returns that day.</summary>
    private double GiveSteadily(List<Campaign> campaigns, double from, double to)
    {
        var queues = campaigns
            .GroupBy(
                campaign => campaign.Tiers.Find(pool => dosed[pool] < pool.People - 0.25),
                campaign => campaign.Terms
            )
            .Where(queue => queue.Key is not null)
            .Select(queue => (Pool: queue.Key!, Doses: queue.Sum(terms => terms.DosesPerDay), Campaigns: queue))
            .ToList();
        double days = queues.Select(q => (q.Pool.People - dosed[q.Pool]) / q.Doses).Append(to - from).Min();
        foreach (var (pool, doses, serving) in queues)
        {
            served.UnionWith(serving);
            if (Take(pool, doses * days, from, 1 / doses, serving.First()) is not { } run)
            {
                continue;
            }

            // Simple vaccines differ in their efficacy alone, so together they are one with the mean of those.
            double offered = 0;
            foreach (var alike in serving.GroupBy(terms => terms.IsSimple ? null : terms))
            {
                double own = alike.Sum(terms => terms.DosesPerDay);
                runs.Add(
                    run with
                    {
                        Vaccine = alike.First(),
                        Efficacy = alike.Sum(terms => terms.DosesPerDay * terms.Efficacy) / own,
                        Offered = (offered, offered += own / doses),
                    }
                );
            }
        }

        return days == to - from ? to : from + days;
    }

    /// <summary>The next people in a queue, if the doses are enough for any.</summary>
    private DoseRun? Take(VaccinePool pool, double doses, double from, double daysBetween, Vaccination terms)
    {
        // Rank r is served as the running total of doses passes r + 1/2.
        double before = dosed[pool];
        dosed[pool] += doses;
        int first = (int)(before + 0.5),
            end = (int)Math.Min(pool.People, dosed[pool] + 0.5);
        return end > first
            ? new(
                pool,
                first,
                end - first,
                from + ((first + 0.5 - before) * daysBetween),
                daysBetween,
                terms.Efficacy,
                terms
            )
            : null;
    }

    /// <summary>One round of a vaccination, with its pools in the order in which they are served.</summary>
    private sealed record Campaign(Vaccination Terms, double Day, List<VaccinePool> Tiers);
}
