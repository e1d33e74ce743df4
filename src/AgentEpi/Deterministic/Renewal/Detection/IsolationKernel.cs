using AgentEpi.Deterministic.Networks;
using AgentEpi.Numerics;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Deterministic.Renewal.Detection;

/// <summary>
/// What becomes of a case after its onset in one stage, by the time since then. Each row is a quantity by age band:
/// the infectiousness in each kind of layer, and last, the chance of being someone who would count as isolated.
/// </summary>
internal sealed class IsolationKernel
{
    /// <summary>A row's integral as it is, over the cases detected, and over those released again.</summary>
    public const int Parts = 3;

    private const double StepsPerElapsed = 256;

    private readonly List<double> times = [0];

    // By time, then row, age band and part.
    private readonly List<double[]> integrals = [];

    public IsolationKernel(
        Scenario scenario,
        Course course,
        int onset,
        Isolation isolation,
        LayerKinds kinds,
        WorkBudget budget
    )
    {
        int ages = scenario.People.Ages.Count;
        var flows = new CourseFlows(
            new(new CourseNetwork(course, turnoverPerDay: 0, onset)),
            [.. Enumerable.Range(0, ages)],
            ages,
            budget
        );
        var nodes = flows.Exits.Nodes;
        Width = (kinds.Count + 1) * ages * Parts;
        integrals.Add(new double[Width]);

        // Isolation for a set time is counted past the end of the course, but not past the immunity that follows.
        var immune = Delay.Of(scenario.Disease.Immunity, ages, budget);
        double[] susceptibleAgain = new double[ages];
        double shortest = nodes.Select(node => node.MeanDays).Where(days => days > 0).Append(1).Min();
        double first = Math.Max(1e-4, shortest / 64),
            countedDays = Math.Min(
                scenario.Days,
                isolation.Days + Vaccines.DoseTimes.LongestDays(isolation.Delay) ?? 0
            );

        // One case enters evenly over a first short step. What a step leaves is then the mean over the time around it.
        for (var (from, to, inside) = (0.0, first, 1.0); inside > 1e-9 || from < countedDays;)
        {
            flows.Prepare(from, to);
            Array.Fill(flows.Infections, from == 0 ? 1 : 0);
            immune.Prepare(from, to);
            Array.Clear(immune.Inflow);
            flows.Try(immune.Inflow, susceptibleAgain);
            immune.Try();
            flows.Commit();
            immune.Commit();
            (from, to) = (to, to + Math.Max(first, to / StepsPerElapsed));

            double Sum(int age, Func<CourseNode, double> weight) =>
                nodes.Select((node, index) => weight(node) * flows.Delays[index]!.Holding[age]).Sum();
            double InCourse(int age) => Sum(age, node => node.Whole[age]);
            double Value(int row, int age) =>
                row < kinds.Count
                    ? Sum(age, node => node.Level(age, kinds.Layers[row][0]))
                    : InCourse(age) + (isolation.Days is null ? 0 : immune.Holding[age]);
            double edge = (from + to - first) / 2;
            Extend(edge, isolation, scenario.People.TurnoverPerDay, cell => Value(cell / ages, cell % ages));
            inside = Enumerable.Range(0, ages).Max(InCourse);
        }

        budget.Hold((double)Width * times.Count);
    }

    public int Width { get; }

    public double LongestDays => times[^1];

    /// <summary>The integrals over all time.</summary>
    public double[] Totals => integrals[^1];

    /// <summary>Sets the means over a stretch of time since onset.</summary>
    public void Read(double young, double old, double[] means)
    {
        Array.Clear(means);
        AddIntegrals(old, 1 / (old - young), means);
        AddIntegrals(young, -1 / (old - young), means);
    }

    private void AddIntegrals(double days, double scale, double[] sums)
    {
        days = Math.Clamp(days, 0, LongestDays);
        int found = times.BinarySearch(days),
            after = Math.Max(1, found < 0 ? ~found : found);
        double part = (days - times[after - 1]) / (times[after] - times[after - 1]);
        Vectors.AddScaled(sums, scale * (1 - part), integrals[after - 1]);
        Vectors.AddScaled(sums, scale * part, integrals[after]);
    }

    private void Extend(double to, Isolation isolation, double turnoverPerDay, Func<int, double> valueOf)
    {
        double from = times[^1];
        double DaysPast(double days) => Math.Max(0, days) - isolation.Delay.MeanDaysWithin(days);
        ReadOnlySpan<double> days =
        [
            to - from,
            DaysPast(to) - DaysPast(from),
            isolation.Days is double length ? DaysPast(to - length) - DaysPast(from - length) : 0,
        ];
        double unreplaced = PortableMath.Exp(-turnoverPerDay * (from + to) / 2);
        double[] sums = [.. integrals[^1]];
        for (int cell = 0; cell < Width / Parts; cell++)
        {
            Vectors.AddScaled(sums.AsSpan(cell * Parts, Parts), unreplaced * valueOf(cell), days);
        }

        times.Add(to);
        integrals.Add(sums);
    }
}
