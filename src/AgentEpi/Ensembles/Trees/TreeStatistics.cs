using System.Buffers;
using AgentEpi.Engine;
using AgentEpi.Engine.Rates;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles.Trees;

/// <summary>
/// What the replicates' trees say about transmission, in memory that does not grow with their number. Each infection of
/// a person is a case of its own.
/// </summary>
internal sealed class TreeStatistics
{
    private readonly Scenario scenario;
    private double earlyInfectiousDays,
        earlySusceptibleDays;

    public TreeStatistics(Scenario scenario)
    {
        this.scenario = scenario;
        FollowUpDays = FollowUp.Days(scenario.Disease);
        double binDays = Math.ScaleB(1, Math.ILogB(FollowUpDays / 24));
        (Followed, Early) = (new(binDays), new(binDays));
        Daily = new(scenario);
    }

    /// <summary>A case counts if it was infected at least this long before the last day.</summary>
    public double FollowUpDays { get; }

    /// <summary>How many of each replicate's cases can be early: one for every 500 people, and at least ten.</summary>
    public int MostEarlyCases => EarlyOffspring.MostCases(scenario);

    /// <summary>All the cases that count, initial and imported ones included.</summary>
    public CaseCohort Followed { get; }

    /// <summary>
    /// The first cases that were followed up before any intervention or variant. Initial and imported cases are left
    /// out, since they are picked at random, and so differ from those whom the infection finds.
    /// </summary>
    public CaseCohort Early { get; }

    public DailyTransmission Daily { get; }

    /// <summary>Initial and imported cases.</summary>
    public long Introduced { get; private set; }

    /// <summary>The share of everyone that was susceptible while the early cases were infectious.</summary>
    public double EarlySusceptibleShare => earlySusceptibleDays / earlyInfectiousDays;

    /// <summary>
    /// The early cases' mean offspring, had everyone been susceptible. Contacts wasted within a household or among
    /// neighbours still count against it. Not a number where there are no early cases.
    /// </summary>
    public double RealisedR0 => Early.MeanOffspring / EarlySusceptibleShare;

    public double RealisedR0Error => Early.MeanOffspringError / EarlySusceptibleShare;

    public void Add(Replicate replicate)
    {
        var (tree, drawn) = (replicate.Tree, scenario.ForReplicate(replicate.Index));
        var own = scenario.IsUncertain ? new DailyTransmission(drawn) : null;
        double followUpDays = own is null ? FollowUpDays : FollowUp.Days(drawn.Disease);
        int[] parents = ArrayPool<int>.Shared.Rent(tree.Length),
            offspring = ArrayPool<int>.Shared.Rent(tree.Length);
        double[] onsets = ArrayPool<double>.Shared.Rent(tree.Length);
        Link(tree, drawn.PopulationSize, parents, offspring);

        double lastFollowed = scenario.Days - followUpDays;
        double lastEarly = FollowUp.LastUndisturbedDay(drawn, replicate.Curves) - followUpDays;
        int earlyCases = 0,
            lastEarlyIndex = -1;
        foreach (var history in CaseHistory.AllIn(replicate, drawn))
        {
            int index = history.Index;
            ref readonly var record = ref tree[index];
            onsets[index] = history.OnsetDay;
            Daily.AddInfection(history);
            own?.AddInfection(history);
            if (record.Day <= lastFollowed)
            {
                Followed.AddCase(offspring[index]);
                Daily.AddFollowed(record, offspring[index]);
            }

            int parent = parents[index];
            if (parent < 0)
            {
                Introduced++;
                continue;
            }

            if (record.Day <= lastEarly && earlyCases < MostEarlyCases)
            {
                (earlyCases, lastEarlyIndex) = (earlyCases + 1, index);
                AddEarly(history, offspring[index], replicate.Curves, drawn);
            }

            var infector = (tree[parent].Day, onsets[parent]);
            if (infector.Day <= lastFollowed)
            {
                Followed.AddPair(infector, (record.Day, onsets[index]));
            }

            if (parent <= lastEarlyIndex && parents[parent] >= 0)
            {
                Early.AddPair(infector, (record.Day, onsets[index]));
            }
        }

        own?.PoolInto(Daily);
        ArrayPool<int>.Shared.Return(parents);
        ArrayPool<int>.Shared.Return(offspring);
        ArrayPool<double>.Shared.Return(onsets);
    }

    /// <summary>Finds each record's parent: the infector's latest infection before it, or −1.</summary>
    private static void Link(CaseRecord[] tree, int agents, int[] parents, int[] offspring)
    {
        int[] latestOfAgent = ArrayPool<int>.Shared.Rent(agents);
        for (int index = 0, entered = 0; index < tree.Length; index++)
        {
            for (; tree[entered].Tick < tree[index].Tick; entered++)
            {
                if (tree[entered].IsInfection)
                {
                    latestOfAgent[tree[entered].Agent] = entered;
                }
            }

            offspring[index] = 0;
            parents[index] = tree[index].Infector is { } infector ? latestOfAgent[infector] : -1;
            if (parents[index] >= 0)
            {
                offspring[parents[index]]++;
            }
        }

        ArrayPool<int>.Shared.Return(latestOfAgent);
    }

    private void AddEarly(in CaseHistory history, int offspring, Curves curves, Scenario drawn)
    {
        Early.AddCase(offspring);
        for (int spell = 0; spell < history.Spells; spell++)
        {
            if (history.InfectiousSpell(spell) is var (stage, from, to))
            {
                double level = drawn.Disease.Course.Stages[stage].Infectiousness?.Average() ?? 1;
                var inStage = history.Record with { InfectiousTick = from, EndTick = to };
                var (days, susceptible) = SusceptibleDays.While(inStage, curves, drawn);
                earlyInfectiousDays += level * days;
                earlySusceptibleDays += level * susceptible;
            }
        }
    }
}
