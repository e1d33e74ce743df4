using System.Runtime.CompilerServices;
using AgentEpi.Numerics;

namespace AgentEpi.Populations.Branching;

/// <summary>Someone infected within a group. Times count from the infection of the group's first case.</summary>
/// <param name="Age">The age band.</param>
/// <param name="Generation">The fewest contacts that lead from the first case to this one.</param>
/// <param name="Time">Its infection, as a <see cref="TimeBin"/>.</param>
/// <param name="InfectorTime">That of its infector.</param>
internal readonly record struct GroupCase(byte Age, byte Generation, short Time, short InfectorTime);

/// <summary>Days to within 1.6%, as the leading bits of a float, so that a function of time can be a table.</summary>
internal static class TimeBin
{
    public const int Count = 1 << 13;
    private const int DroppedBits = 18;

    public static short Of(double days) => (short)(BitConverter.SingleToInt32Bits((float)days) >> DroppedBits);

    public static double Days(int bin) =>
        BitConverter.Int32BitsToSingle((Math.Min(bin, Of(1e30)) << DroppedBits) + (1 << (DroppedBits - 1)));
}

/// <summary>
/// Outbreaks within one household, class or workplace. Members compete to infect each other, which no formula covers
/// for a general course, so the outbreaks are drawn, from a stream that is always the same.
/// </summary>
internal sealed class GroupOutbreaks(InfectiousCourse course, int layer, double ratePerDay)
{
    private const int Room = byte.MaxValue + 1;

    private readonly BinnedDistribution[] durations =
    [
        .. course.Stages.Select(s => new BinnedDistribution(s.Duration.Shape)),
    ];
    private readonly double[] times = new double[Room],
        infectorTimes = new double[Room];
    private readonly int[] generations = new int[Room],
        lastMetBy = new int[Room];
    private readonly List<int>[] contacts = [.. Enumerable.Range(0, Room).Select(_ => new List<int>())];
    private readonly List<int> waiting = [];
    private SplitMix random;

    /// <summary>The cases of so many outbreaks, first cases left out, taking the groups in turn.</summary>
    public List<GroupCase> Draw(List<byte[]> groups, int outbreaks, int stream)
    {
        var cases = new List<GroupCase>();
        for (int outbreak = 0; outbreak < outbreaks; outbreak++)
        {
            // Each outbreak has the same draws at every rate, which keeps the results in the order of the rates.
            random = SplitMix.For(stream, outbreak);
            byte[] ages = groups[outbreak % groups.Count];
            Spread(ages);
            ListByGeneration(ages, cases);
        }

        return cases;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(byte[] ages)
    {
        for (int member = 0; member < ages.Length; member++)
        {
            (times[member], generations[member], lastMetBy[member]) = (double.PositiveInfinity, -1, -1);
        }

        times[0] = 0;
        waiting.Clear();
        for (waiting.Add(0); waiting.Count > 0;)
        {
            int earliest = 0;
            for (int place = 1; place < waiting.Count; place++)
            {
                earliest = times[waiting[place]] < times[waiting[earliest]] ? place : earliest;
            }

            int member = waiting[earliest];
            waiting.RemoveAt(earliest);
            MakeContacts(member, ages);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeContacts(int member, byte[] ages)
    {
        var met = contacts[member];
        met.Clear();
        double day = times[member],
            multiple = course.Multiples.Draw(ref random);
        for (int index = 0; index >= 0 && course.CanStillInfect[index];)
        {
            var stage = course.Stages[index];
            double end = day + (stage.Duration.MeanDays * durations[index].Draw(ref random)),
                death = day + Wait(course.DeathsPerDay[index]),
                rate = ratePerDay * multiple * (stage.Infectiousness?[layer] ?? 0);
            while (met.Count < ages.Length - 1 && (day += Wait(rate)) < Math.Min(end, death))
            {
                int other = (member + 1 + random.Below(ages.Length - 1)) % ages.Length;
                if (lastMetBy[other] != member && random.Uniform() < course.Susceptibility[ages[other]])
                {
                    lastMetBy[other] = member;
                    met.Add(other);
                    Expose(other, day, times[member]);
                }
            }

            double draw = random.Uniform();
            int way = 0;
            while (way < stage.Next.Length - 1 && (draw -= stage.ShareOf(stage.Next[way], ages[member])) >= 0)
            {
                way++;
            }

            (day, index) = (end, death < end ? -1 : stage.Next[way].To);
        }
    }

    private void Expose(int member, double day, double infectorDay)
    {
        if (double.IsInfinity(times[member]))
        {
            waiting.Add(member);
        }

        if (day < times[member])
        {
            (times[member], infectorTimes[member]) = (day, infectorDay);
        }
    }

    private double Wait(double rate) =>
        rate > 0 ? -PortableMath.Log(1 - random.Uniform()) / rate : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListByGeneration(byte[] ages, List<GroupCase> cases)
    {
        generations[0] = 0;
        waiting.Add(0);
        for (int place = 0; place < waiting.Count; place++)
        {
            foreach (int other in contacts[waiting[place]])
            {
                if (generations[other] < 0)
                {
                    int generation = generations[other] = generations[waiting[place]] + 1;
                    waiting.Add(other);
                    cases.Add(
                        new(ages[other], (byte)generation, TimeBin.Of(times[other]), TimeBin.Of(infectorTimes[other]))
                    );
                }
            }
        }
    }
}
