using AgentEpi.Deterministic;
using AgentEpi.Estimates;
using AgentEpi.Fitting.Problems;
using AgentEpi.Fitting.Uncertainty;
using AgentEpi.Scenarios;

namespace AgentEpi.Fitting;

/// <summary>
/// The fitted model and each of its draws, run to the scenario's last day with nothing else changing.
/// </summary>
internal sealed class Projection
{
    private readonly ProjectedCourse? best;
    private readonly ProjectedCourse[] courses;

    public Projection(ParameterSpace model, double[] point, ParameterDraw[] draws, FitThreads workers)
    {
        var agents = draws is [{ Replicate: not null }, ..] ? new AgentRuns(model, workers) : null;
        ProjectedCourse CourseOf(ParameterDraw draw)
        {
            var scenario = model.At(draw.Point);
            if (draw.Replicate is null && !model.IsDaily)
            {
                var twin = DeterministicTwin.Solve(scenario);
                return new(twin.Curves, twin.R0, twin.PeakInfectious, twin.PeakDay, twin.FinalSize);
            }

            var outbreak = agents?.Run(scenario, draw.Replicate!.Value, 1)[0];
            var curves = outbreak?.Curves ?? model.Solve(scenario);
            double[] infectious = [.. curves[Series.Infectious]];
            double size = outbreak?.FinalSize ?? scenario.Initial.Cases + curves[Series.NewInfections].ToArray().Sum();
            return new(
                curves,
                SpreadRates.Of(scenario).R0,
                infectious.Max(),
                Array.IndexOf(infectious, infectious.Max()),
                size
            );
        }

        // No one outbreak of the agents stands for all, so their median takes the place of the best fit.
        best = agents is null ? CourseOf(new(point)) : null;
        courses = workers.Map(draws.Length, index => CourseOf(draws[index]));
    }

    private Curves AnyCurves => (best ?? courses[0]).Curves;

    public Estimate[] Curve(Series series, int lastDay) =>
        [
            .. Enumerable
                .Range(0, lastDay + 1)
                .Select(day => Of(course => FitTarget.ValueIn(course.Curves, series, day))),
        ];

    public Estimate[] Counterparts(FitTarget target) =>
        [.. target.Days.Select((_, index) => Of(course => target.ValueAt(index, course.Curves)))];

    public (string, Estimate)[] Outcomes(bool hasEvenArms) =>
        [
            (
                "r0",
                Of(course => course.R0) is var r0 && hasEvenArms && r0.Low > 0
                    ? Bootstrap.WithEvenArms(r0.Map(Math.Log)).Map(Math.Exp)
                    : r0
            ),
            ("peak_infectious", Of(course => course.Peak)),
            ("peak_day", Of(course => course.PeakDay)),
            ("final_size", Of(course => course.FinalSize)),
            .. AnyCurves
                .Columns.Intersect([Series.Hospital, Series.Icu])
                .Select(beds =>
                    (
                        $"peak_{beds.ColumnName()}",
                        Of(course => course.Curves.Has(beds) ? course.Curves[beds].ToArray().Max() : 0)
                    )
                ),
        ];

    public IEnumerable<string> Warnings() =>
        Of(course => course.PeakDay).Value < AnyCurves.Days
            ? []
            :
            [
                FormattableString.Invariant($"Cases are still rising on the scenario's last day, {AnyCurves.Days}, ")
                    + "so the peak given is only that day's. Look further with --set days=N.",
            ];

    private Estimate Of(Func<ProjectedCourse, double> measure)
    {
        var sample = new EmpiricalDistribution((courses.Length > 0 ? courses : [best!]).Select(measure));
        double value = best is null ? sample.Median : measure(best);
        return new(value, Math.Min(value, sample.Low), Math.Max(value, sample.High));
    }

    private sealed record ProjectedCourse(Curves Curves, double R0, double Peak, double PeakDay, double FinalSize);
}
