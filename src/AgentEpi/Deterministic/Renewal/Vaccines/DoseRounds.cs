using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal.Vaccines;

/// <summary>
/// Gives doses of any kind. A pool's next dose goes to someone who has had none from that pool, and such people are in
/// the states that everyone would be in without it. So while a pool is served, a copy of everyone goes without it.
/// </summary>
internal sealed class DoseRounds
{
    // Protection that ends for many at once is given a step of its own, twice this long.
    private const double MarginDays = 1e-4;

    private readonly ProtectionKinds kinds;
    private readonly Compartments everyone;
    private readonly TwinGroups groups;
    private readonly WorkBudget budget;
    private readonly Queue<Round> coming;
    private readonly List<Round> served = [];
    private readonly List<DoseOffer> offers = [];
    private readonly double[] protection;
    private readonly double turnoverPerDay;
    private (double From, double To) step;

    public DoseRounds(
        Scenario scenario,
        IReadOnlyList<DoseRun> runs,
        ProtectionKinds kinds,
        Compartments everyone,
        TwinGroups groups,
        WorkBudget budget
    )
    {
        (this.kinds, this.everyone, this.groups, this.budget) = (kinds, everyone, groups, budget);
        (protection, turnoverPerDay) = (new double[groups.Count], scenario.People.TurnoverPerDay);
        coming = new(
            runs.GroupBy(run => run.Pool).Select(pool => new Round([.. pool])).OrderBy(round => round.FirstDay)
        );
        Landmarks = [.. runs.SelectMany(LandmarksOf)];
    }

    public double[] Landmarks { get; }

    /// <summary>Lets the next step give one more pool's doses that act at this instant, if there is one.</summary>
    public bool Release(double day)
    {
        Admit(day);
        var due = served.Find(round =>
            round.ReleasedUpTo < day && Array.Exists(round.Runs, run => run.ActsAtOnce() && Round.InstantOf(run) == day)
        );
        due?.ReleasedUpTo = day;
        return due is not null;
    }

    public void Prepare(double from, double to, double[] infectionsPerDay)
    {
        served.RemoveAll(round => round.LastDay < from);
        step = (from, to);
        Admit(to);
        offers.Clear();
        foreach (var round in served)
        {
            budget.Spend((100 * round.Runs.Length) + (groups.Channels * (100 + (10 * served.Count))));
            round.Without!.Prepare(from, to, infectionsPerDay);
            round.Reach(to);
            foreach (var alike in round.Runs.Index().GroupBy(run => kinds.Of(run.Item)))
            {
                if (alike.Sum(run => round.WorkingInStep(run.Index)) is > 0 and double share)
                {
                    offers.Add(new(round.Pool, alike.Key, share, groups.Count));
                }
            }
        }
    }

    public void Try(StepProbabilities exposure)
    {
        // Pools that are served at the same time need a first look at each other.
        for (int turn = offers.Exists(offer => offer.Pool != offers[0].Pool) ? 0 : 1; turn < 2; turn++)
        {
            served.ForEach(round => Dose(round.Without!, exposure, offers.FindAll(offer => offer.Pool != round.Pool)));
            offers.ForEach(offer => Share(offer, served.Find(round => round.Pool == offer.Pool)!, exposure));
        }

        Dose(everyone, exposure, offers);
    }

    public void Commit() => served.ForEach(round => round.Commit());

    private static IEnumerable<double> LandmarksOf(DoseRun run)
    {
        double start = run.Start() + run.FixedDelayDays();
        return run.ActsAtOnce() && run.Vaccine.Lasts is { RelativeVariance: 0, MeanDays: var days }
            ? [start, start + days - MarginDays, start + days + MarginDays]
            : [start, run.End() + run.FixedDelayDays()];
    }

    private static double Ratio(double part, double whole) =>
        part <= 0 ? 0
        : part < whole ? part / whole
        : 1;

    private void Admit(double day)
    {
        while (coming.TryPeek(out var next) && next.FirstDay <= day)
        {
            next.Without = everyone.Copy();
            served.Add(coming.Dequeue());
        }
    }

    private void Dose(Compartments people, StepProbabilities exposure, List<DoseOffer> given)
    {
        Array.Clear(protection);
        given.ForEach(offer => Vectors.AddScaled(protection, 1, offer.OfSusceptible));
        for (int group = 0; group < protection.Length; group++)
        {
            protection[group] = Math.Min(1, protection[group]);
        }

        people.Try(exposure, protection, given);
    }

    private void Share(DoseOffer offer, Round round, StepProbabilities exposure)
    {
        var without = round.Without!;
        foreach (int group in offer.Pool.Groups)
        {
            double susceptible = (without.Susceptible[group] + without.NextSusceptible[group]) / 2;
            double infection = groups.Both(exposure.Infection, group);
            offer.OfSusceptible[group] = Ratio(
                offer.Share * (susceptible - (BornSinceDose(offer, round, infection) * groups.Sizes[group])),
                everyone.Susceptible[group] * (1 - (infection / 2))
            );
        }

        foreach (var (earlier, now) in without.Protections!.InUse.Zip(everyone.Protections!.InUse))
        {
            double[] shares = offer.OfProtected(earlier.Index);
            foreach (int group in earlier.Kind.IsReplaceable ? offer.Pool.Groups : [])
            {
                shares[group] = Ratio(offer.Share * earlier.Mean(group), now.Held.Holding[group]);
            }
        }
    }

    /// <summary>
    /// A dose is lost with whoever is replaced during its delay. This is the share of a group who were born since the
    /// offer's doses were given and are still susceptible, had the risk of infection been this step's throughout.
    /// </summary>
    private double BornSinceDose(DoseOffer offer, Round round, double infection)
    {
        if (turnoverPerDay == 0)
        {
            return 0;
        }

        double leaving = turnoverPerDay + (infection > 0 ? infection / (step.To - step.From) : 0),
            sum = 0;
        foreach (var (index, run) in round.Runs.Index().Where(run => kinds.Of(run.Item) == offer.Kind))
        {
            double days = run.MeanDelayActingOn((step.From + step.To) / 2);
            sum += round.WorkingInStep(index) * (1 - PortableMath.Exp(-leaving * days));
        }

        return turnoverPerDay / leaving * sum / offer.Share;
    }

    /// <summary>The runs of one pool, and how far each has taken effect.</summary>
    private sealed class Round(DoseRun[] runs)
    {
        private readonly double[] acted = new double[runs.Length],
            nextActed = new double[runs.Length];

        public DoseRun[] Runs => runs;

        public VaccinePool Pool => runs[0].Pool;

        public double FirstDay { get; } = runs.Min(InstantOf);

        public double LastDay { get; } = runs.Max(run => run.End() + run.Vaccine.Delay.LongestDays());

        public double ReleasedUpTo { get; set; } = -1;

        /// <summary>Everyone, as they would be without this pool's doses.</summary>
        public Compartments? Without { get; set; }

        public static double InstantOf(DoseRun run) => run.Start() + run.FixedDelayDays();

        public void Reach(double day)
        {
            foreach (var (index, run) in runs.Index())
            {
                nextActed[index] =
                    run.ActsAtOnce() ? (InstantOf(run) <= ReleasedUpTo ? 1 : 0)
                    : acted[index] < 1 ? run.ShareActed(day)
                    : 1;
            }
        }

        /// <summary>The share of the pool's people for whom a dose of one run works in the step.</summary>
        public double WorkingInStep(int run) =>
            (nextActed[run] - acted[run]) * runs[run].Coverage() * (runs[run].Vaccine.IsLeaky ? 1 : runs[run].Efficacy);

        public void Commit()
        {
            Without!.Commit();
            nextActed.CopyTo(acted, 0);
        }
    }
}
