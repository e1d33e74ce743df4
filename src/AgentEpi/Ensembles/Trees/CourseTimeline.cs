using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Ensembles.Trees;

/// <summary>Where an age band's cases are in their course, on a grid of times since infection.</summary>
internal sealed class CourseTimeline
{
    private const int Steps = 400;

    private readonly double stepDays,
        everInfectious,
        allTransmission;
    private readonly double[] yetToTransmit = new double[Steps],
        transmission = new double[Steps];

    public CourseTimeline(Course course, int age, double horizonDays)
    {
        stepDays = horizonDays / Steps;
        double[] goingOn = course.SharesYetToTransmit(age),
            reaching = course.SharesReaching(age);
        double[][] entries = [.. course.Stages.Select(_ => new double[Steps])];
        (entries[0][0], everInfectious) = (1, goingOn[0]);
        foreach (var (index, stage) in course.Stages.Index())
        {
            double[] exits = Delayed(entries[index], stage.Duration);
            double level = stage.Infectiousness?.Average() ?? 0,
                inside = 0;
            allTransmission += reaching[index] * level * stage.Duration.MeanDays;
            for (int step = 0; step < Steps; step++)
            {
                inside += entries[index][step] - exits[step];
                yetToTransmit[step] += inside * goingOn[index];
                transmission[step] += inside * level * stepDays;
                foreach (var way in stage.Next.Where(way => way.To >= 0))
                {
                    entries[way.To][step] += exits[step] * stage.ShareOf(way, age);
                }
            }
        }
    }

    /// <summary>
    /// When no more than a share is left, both of the cases that are ever infectious and of their transmission.
    /// Infinite where that lies beyond the grid, and 0 where no case is ever infectious.
    /// </summary>
    public double DayWhenLeft(double share)
    {
        double left = allTransmission;
        for (int step = 0; step < Steps; left -= transmission[step++])
        {
            if (yetToTransmit[step] <= share * everInfectious && left <= share * allTransmission)
            {
                return step * stepDays;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>Shares each delay between the two nearest steps, which keeps the mean of even a short stage.</summary>
    private double[] Delayed(double[] entries, Period period)
    {
        double[] exits = new double[Steps];
        double before = 1;
        for (int delay = 0; delay < Steps; delay++)
        {
            double staying =
                (period.MeanDaysWithin((delay + 1) * stepDays) - period.MeanDaysWithin(delay * stepDays)) / stepDays;
            for (int step = delay; step < Steps; step++)
            {
                exits[step] += entries[step - delay] * (before - staying);
            }

            before = staying;
        }

        return exits;
    }
}
