using AgentEpi.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Renewal.Detection;

/// <summary>
/// A course with every period rounded to an even grid in the way that keeps its mean. Arrays are by point. At the
/// points where a case enters and leaves a stage, it is half inside.
/// </summary>
internal sealed class CourseLattice
{
    private readonly IReadOnlyList<Stage> stages;
    private readonly int points;

    // By stage, from its entry: the chance of reaching its end at each point, and of being inside.
    private readonly double[][] ends,
        inside;

    public CourseLattice(Course course, double turnoverPerDay, double spacingDays, int points)
    {
        (stages, this.points) = (course.Stages, points);
        (ends, inside) = (ByStage(), ByStage());
        foreach (var (index, stage) in stages.Index())
        {
            double before = 1;
            for (int point = 0; point < points; point++)
            {
                double after = TracingGrid.MeanSurvival(stage.Duration, point, point + 1, spacingDays),
                    kept = PortableMath.Exp(-(stage.DeathRatePerDay + turnoverPerDay) * point * spacingDays);
                ends[index][point] = kept * Math.Max(0, before - after);
                inside[index][point] = kept * ((point == 0 ? 0 : before) + after) / 2;
                before = after;
            }
        }
    }

    /// <summary>
    /// Adds the infectiousness of a case of one age band in one layer, by the point after infection and then by the
    /// point of its first entry into a marked stage, where that is behind it and where it is still to come.
    /// </summary>
    public void AddJoint(int age, int layer, double weight, Func<Stage, bool> isMarked, JointTimes joint)
    {
        double[][] entries = ByStage(),
            fromEntry = ByStage(),
            toMark = ByStage();
        bool[] isPast = new bool[stages.Count];
        entries[0][0] = weight;
        foreach (var (index, stage) in stages.Index())
        {
            double[] exits = Convolved(entries[index], ends[index]);
            foreach (var way in stage.Next.Where(way => way.To >= 0))
            {
                Vectors.AddScaled(entries[way.To], stage.ShareOf(way, age), exits);
                isPast[way.To] = isPast[index] || isMarked(stage);
            }
        }

        for (int index = stages.Count - 1; index >= 0; index--)
        {
            var stage = stages[index];
            double level = stage.Infectiousness?[layer] ?? 0;
            double[] later = new double[points],
                markFromExit = new double[points];
            foreach (var way in stage.Next.Where(way => way.To >= 0))
            {
                Vectors.AddScaled(later, stage.ShareOf(way, age), fromEntry[way.To]);
                Vectors.AddScaled(markFromExit, stage.ShareOf(way, age), toMark[way.To]);
            }

            fromEntry[index] = Convolved(ends[index], later);
            Vectors.AddScaled(fromEntry[index], level, inside[index]);
            if (isMarked(stage) && !isPast[index])
            {
                toMark[index][0] = 1;
                AddBehind(entries[index], fromEntry[index], joint.Behind);
            }
            else if (!isPast[index])
            {
                toMark[index] = Convolved(ends[index], markFromExit);
                AddAhead(entries[index], level, ends[index], markFromExit, joint.Ahead);
            }
        }

        Vectors.AddScaled(joint.All, weight, fromEntry[0]);
    }

    private double[][] ByStage() => [.. stages.Select(_ => new double[points])];

    private double[] Convolved(double[] first, double[] second)
    {
        double[] sums = new double[points];
        for (int point = 0; point < second.Length; point++)
        {
            Vectors.AddScaled(sums.AsSpan(point), second[point], first);
        }

        return sums;
    }

    private void AddBehind(double[] entries, double[] fromEntry, double[][] behind)
    {
        for (int now = 0; now < points; now++)
        {
            for (int mark = 0; mark <= now; mark++)
            {
                behind[now][mark] += entries[mark] * fromEntry[now - mark];
            }
        }
    }

    private void AddAhead(double[] entries, double level, double[] lasts, double[] markFromExit, double[][] ahead)
    {
        // The exits of those who entered before the present point.
        double[] exits = new double[points];
        for (int now = 0; now < points && level > 0; now++)
        {
            for (int exit = now; exit < points; exit++)
            {
                double entering = entries[now] * lasts[exit - now];
                double share = exit == now ? exits[exit] / 2 : exits[exit] + (entering / 2);
                Vectors.AddScaled(ahead[now].AsSpan(exit), level * share, markFromExit);
                exits[exit] += entering;
            }
        }
    }
}

/// <summary>
/// Infectiousness by the point after infection: in all, and by the point of some event of the course.
/// </summary>
internal sealed class JointTimes(int points)
{
    public double[] All { get; } = new double[points];

    public double[][] Behind { get; } = [.. Enumerable.Range(0, points).Select(_ => new double[points])];

    public double[][] Ahead { get; } = [.. Enumerable.Range(0, points).Select(_ => new double[points])];

    /// <summary>
    /// By two points: the infectiousness at the first of those for whom a delay after the event is over by the second.
    /// </summary>
    public double[][] OverBy(Period delay, double share, double spacingDays)
    {
        double Over(double from, double to) => share * (1 - TracingGrid.MeanSurvival(delay, from, to, spacingDays));
        double[] over =
        [
            Over(0, 0.5) / 2,
            .. Enumerable.Range(1, points - 1).Select(point => Over(point - 0.5, point + 0.5)),
        ];
        double[][] table = [.. All.Select(_ => new double[points])];
        for (int now = 0; now < points; now++)
        {
            for (int mark = 0; mark < points; mark++)
            {
                Vectors.AddScaled(table[now].AsSpan(mark), Behind[now][mark] + Ahead[now][mark], over);
            }

            // At the present point itself it is known which of the two came first.
            table[now][now] += (Behind[now][now] - Ahead[now][now]) * over[0];
        }

        return table;
    }
}
