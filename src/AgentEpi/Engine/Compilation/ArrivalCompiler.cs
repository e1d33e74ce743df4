using AgentEpi.Engine.Steps;
using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>Turns the initial state, imports, the variant's arrival and vaccination into claims from outside.</summary>
internal sealed class ArrivalCompiler(Scenario scenario, Population population, SamplerTables tables)
{
    /// <summary>
    /// Steady imports are evenly spaced chances, this many for each case expected. Their variance is then within 2% of
    /// a Poisson process's.
    /// </summary>
    private const int ChancesPerImport = 64;

    private readonly Demography demography = population.Demography;
    private readonly List<Arrival> arrivals = [];
    private readonly HashSet<int> names = [];

    public Arrival[] Compile()
    {
        AddInitialState();
        foreach (var import in scenario.Interventions.OfType<Importation>())
        {
            AddImports(import);
        }

        if (scenario.Variant is { } variant)
        {
            Add(PoolOf(variant.Region, NewName(variant.Day)), ClaimKind.VariantImport, variant.Cases, variant.Day);
        }

        if (scenario.Interventions.Any(intervention => intervention is Vaccination))
        {
            AddDoses();
        }

        return [.. arrivals];
    }

    private void AddInitialState()
    {
        var initial = scenario.Initial;
        var pool = PoolOf(initial.Region, NewName(-1));
        int exposed = (int)Math.Round(initial.Exposed);
        int infectious = Math.Min((int)Math.Round(initial.Infectious), pool.PoolSize - exposed);
        Add(pool, ClaimKind.Import, exposed, day: 0);
        Add(pool with { FirstRank = exposed }, ClaimKind.InitialInfectious, infectious, day: 0);

        // The recovered come from the far end of the same order, so they are other people, and stay the same people
        // when the number of cases changes. With cases in one region, every region gets its share of them.
        int[] recovered = initial.Region is null
            ? [(int)Math.Round(initial.Recovered)]
            : Apportion.Among(
                (int)Math.Round(initial.Recovered),
                [
                    .. scenario.People.Regions.Select(
                        (region, index) => region.Size - (index == initial.Region ? initial.Cases : 0)
                    ),
                ]
            );
        for (int part = 0; part < recovered.Length; part++)
        {
            var among = initial.Region is null || part == initial.Region ? pool : PoolOf(part, NewName(-2 - part));
            Add(
                among with
                {
                    FirstRank = among.PoolSize - recovered[part],
                },
                ClaimKind.InitialRecovered,
                recovered[part],
                day: 0
            );
        }
    }

    private void AddImports(Importation import)
    {
        var pool = import.Agent is int agent
            ? PoolOf([(agent, Math.Max(1, import.Cases))], NewName(import.Day)) with
            {
                Order = ArrivalOrder.InTurn,
            }
            : PoolOf(import.Region, NewName(import.Day));
        Add(pool, ClaimKind.Import, import.Cases, import.Day);
        double chancesPerDay = import.CasesPerDay * ChancesPerImport,
            days = Math.Min(import.Until, scenario.Days) - import.Day;
        if (chancesPerDay * days > 0.5)
        {
            Add(
                pool with
                {
                    Order = ArrivalOrder.WithReplacement,
                    Success = Chance.Of(1.0 / ChancesPerImport),
                },
                ClaimKind.Import,
                (long)Math.Round(chancesPerDay * days),
                import.Day + (0.5 / chancesPerDay),
                1 / chancesPerDay
            );
        }
    }

    private void AddDoses()
    {
        var vaccinations = scenario.Interventions.OfType<Vaccination>().ToList();
        foreach (var runs in VaccinationPlan.Of(scenario, demography).GroupBy(run => run.Pool))
        {
            // The name comes from the groups, so the same people are first in the queue in any scenario.
            int name = (int)
                runs.Key.Groups.Aggregate(SplitMix.Mix(ulong.MaxValue - (ulong)runs.Key.Round), (hash, group) =>
                    SplitMix.Mix(hash + (ulong)group)
                );
            var pool = runs.Key.IsByDegree
                ? PoolOf([.. BestConnectedFirst(runs.Key).Select(agent => (agent, 1))], name) with
                {
                    Order = ArrivalOrder.InTurn,
                }
                : PoolOf(
                    [.. runs.Key.Groups.Select(group => (demography.GroupStarts[group], demography.GroupSizes[group]))],
                    name
                ) with
                {
                    Order = ArrivalOrder.ShuffledGroups,
                };
            foreach (var run in runs)
            {
                Add(
                    pool with
                    {
                        FirstRank = run.FirstRank,
                        Success = Chance.Of(run.Vaccine.IsLeaky ? 1 : run.Efficacy),
                        OfferedFrom = Chance.Of(run.Offered.From),
                        OfferedBelow = Chance.Of(run.Offered.Below),
                        Vaccine = vaccinations.FindIndex(known => ReferenceEquals(known, run.Vaccine)),
                    },
                    ClaimKind.Dose,
                    run.Count,
                    run.FirstDay,
                    run.DaysBetweenDoses
                );
            }
        }
    }

    /// <summary>
    /// By their neighbours in all networks together. Equals come in an order that owes nothing to their ids.
    /// </summary>
    private int[] BestConnectedFirst(VaccinePool pool)
    {
        int[] degreeFields =
        [
            .. scenario.Layers.Index().Where(l => l.Item.IsNetwork).Select(l => population.Layouts[l.Index].Field),
        ];
        int[] agents =
        [
            .. pool
                .Groups.SelectMany(group =>
                    Enumerable.Range(demography.GroupStarts[group], demography.GroupSizes[group])
                )
                .Select(place => population.HasLineUp ? population.Links[place] : place),
        ];
        SplitMix.For(population.Seed, purpose: -1).Shuffle<int>(agents);
        return [.. agents.OrderByDescending(agent => degreeFields.Sum(field => population.Records[agent, field]))];
    }

    private void Add(Arrival pool, ClaimKind kind, long count, double day, double daysBetween = 0)
    {
        if (count > 0 && day <= scenario.Days)
        {
            long spacing = FixedPoint.From(Math.Min(daysBetween, 2.0 * Limits.Days) * (1 << Arrival.SpacingBits));
            arrivals.Add(
                pool with
                {
                    Kind = kind,
                    Count = count,
                    FirstInstant = FixedPoint.From(day),
                    Spacing = spacing,
                }
            );
        }
    }

    /// <summary>From the day and not the place in the list, which other interventions would shift.</summary>
    private int NewName(double day)
    {
        int name = (int)SplitMix.Mix((ulong)FixedPoint.From(day) + 1);
        while (!names.Add(name))
        {
            name++;
        }

        return name;
    }

    private Arrival PoolOf(int? region, int name) =>
        PoolOf([region is int chosen ? demography.AgentsOf(chosen) : (0, demography.Size)], name);

    private Arrival PoolOf((int First, int Count)[] stretches, int name)
    {
        var pool = new Arrival
        {
            Name = name,
            Success = Chance.Of(1),
            OfferedBelow = Chance.Of(1),
            Stretches = tables.Count,
            StretchCount = stretches.Length,
        };
        foreach (var (first, count) in stretches)
        {
            tables.Add(new long[] { pool.PoolSize, first });
            pool.PoolSize += count;
        }

        return pool;
    }
}
