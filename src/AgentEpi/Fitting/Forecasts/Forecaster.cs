using AgentEpi.Deterministic;
using AgentEpi.Engine;
using AgentEpi.Fitting.Problems;
using AgentEpi.Fitting.Uncertainty;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Fitting.Forecasts;

/// <summary>
/// A course of policy: contacts move to a multiple of what they are, over the week after the data end.
/// </summary>
internal sealed record PolicyScenario(string Name, double Factor)
{
    public static PolicyScenario Current { get; } = new("current", 1);

    public double FactorAfter(double days) => 1 + ((Factor - 1) * Math.Min(1, days / 7));
}

/// <summary>
/// Carries draws of the parameters on past the data, each with a drift in contacts and a chance of its own.
/// </summary>
internal sealed class Forecaster
{
    private const int PathsPerDraw = 2;

    private readonly ParameterSpace model;
    private readonly FitTarget[] targets;
    private readonly FitThreads workers;
    private readonly int lastDay,
        days;
    private readonly ContactDrift drift;
    private readonly ForecastHorizon horizon;
    private readonly ParameterSpace past;

    /// <param name="past">The model, ending with the data.</param>
    /// <param name="targets">The data.</param>
    /// <param name="horizon">How far to look ahead.</param>
    /// <param name="drift">How contacts change unbidden.</param>
    /// <param name="workers">The threads.</param>
    public Forecaster(
        ParameterSpace past,
        FitTarget[] targets,
        ForecastHorizon horizon,
        ContactDrift drift,
        FitThreads workers
    )
    {
        (this.past, this.targets, this.horizon, this.drift, this.workers) = (past, targets, horizon, drift, workers);
        days = horizon.Days;
        (lastDay, model) = (past.Scenario.Days, past.Until(past.Scenario.Days + days));
    }

    /// <summary>The observed series as they will be counted, then the cases and beds behind them.</summary>
    public Forecast[] Run(double[] best, ParameterDraw[] draws, PolicyScenario[] futures, int paths)
    {
        Series[] series =
        [
            .. targets
                .Select(target => target.Series)
                .Union(SeriesColumns.Of(model.At(best)).Intersect([Series.Infectious, Series.Hospital, Series.Icu])),
        ];
        double[][][][] values = draws[0].Replicate is null
            ? OnCurves(best, draws, futures, series, PathsPerDraw * paths)
            : OnAgents(draws, futures, series, PathsPerDraw * paths);
        return
        [
            .. futures.SelectMany(
                (future, row) =>
                    series.Select(
                        (one, column) =>
                            new Forecast(
                                future.Name,
                                one,
                                horizon.PeriodsOf(one),
                                [
                                    .. horizon
                                        .PeriodsOf(one)
                                        .Select(
                                            (_, day) =>
                                                new EmpiricalDistribution(values.Select(path => path[row][column][day]))
                                        ),
                                ]
                            )
                    )
            ),
        ];
    }

    /// <summary>
    /// The replicate that matched the data is the same up to their end in every future, and then goes its way.
    /// </summary>
    private double[][][][] OnAgents(ParameterDraw[] draws, PolicyScenario[] futures, Series[] series, int paths)
    {
        ReplicateJob JobOf(int job)
        {
            var (path, future) = Math.DivRem(job, futures.Length);
            var draw = draws[path % draws.Length];
            double[] factors = Walk(0, drift.PerDay, daysBehind: 0, workers.DrawsFor(FitRandomPurpose.Forecast, path));
            return new(
                ContactAdjustments.Scaled(model.At(draw.Point), Steps(factors, futures[future])),
                draw.Replicate!.Value
            );
        }

        double[][] ValuesOf(Replicate outbreak, int _) =>
            Array.ConvertAll(series, one => Ahead(outbreak.Curves, one, (expected, _) => expected));
        return [.. workers.Simulate(paths * futures.Length, JobOf, ValuesOf).Chunk(futures.Length)];
    }

    /// <summary>The values by path, future, series and period.</summary>
    private double[][][][] OnCurves(
        double[] best,
        ParameterDraw[] draws,
        PolicyScenario[] futures,
        Series[] series,
        int paths
    )
    {
        var nowcast = new Nowcast(past, targets, past.Solve(past.At(best)), drift.PerWeek);
        return workers.Map(paths, path =>
            futures
                .Select(
                    OnCurve(
                        draws[path % draws.Length],
                        nowcast,
                        workers.DrawsFor(FitRandomPurpose.Forecast, path),
                        path
                    )
                )
                .Select(valuesOf => series.Select(valuesOf).ToArray())
                .ToArray()
        );
    }

    private Func<PolicyScenario, Func<Series, double[]>> OnCurve(
        ParameterDraw draw,
        Nowcast nowcast,
        FitRandom random,
        int path
    )
    {
        var present = nowcast.Draw(past.At(draw.Point), random);
        var scenario = model.At(draw.Point);
        double[] factors = Walk(Math.Log(present.Drift[^1].Factor), drift.PerDay, nowcast.DaysBehind, random);
        double[][] levels =
        [
            .. present.LogLevels.Select(level =>
                Walk(level, Nowcast.LevelDriftPerContactDrift * drift.PerDay, nowcast.DaysBehind, random)
            ),
        ];
        Curves Solve(PolicyScenario future) =>
            model.Solve(ContactAdjustments.Scaled(scenario, present.Drift.Concat(Steps(factors, future))));

        if (drift.DampingPerWeek > 0)
        {
            Damp(factors, Reproduction(ContactAdjustments.Scaled(past.At(draw.Point), present.Drift)));
        }

        // A day's infections vary as a sum of negative-binomial offspring does, which matters when they are few.
        var infections = Solve(PolicyScenario.Current)[Series.NewInfections];
        double variance = 1 + ((1 / scenario.Disease.Dispersion) ?? SpreadOfCourse(scenario));
        for (int day = 0; day < days; day++)
        {
            factors[day] *= random.NextFactor(variance / Math.Max(1, infections[lastDay + 1 + day]));
        }

        return future =>
        {
            var (curves, counting) = (Solve(future), workers.DrawsFor(FitRandomPurpose.Forecast, -1 - path));
            return series =>
                Array.FindIndex(targets, target => target.Series == series) is >= 0 and int index
                    ? Ahead(curves, series, (expected, day) =>
                        counting.NextCount(
                            expected * levels[index][day] * counting.NextFactor(nowcast.CountScatter[index])
                        )
                    )
                    : Ahead(curves, series, (expected, _) => expected);
        };
    }

    private static Stage FirstInfectious(Scenario scenario) =>
        scenario.Disease.Course.Stages.First(stage => stage.IsInfectious);

    /// <summary>The relative variance of how much a case transmits. The shorthand counts its period alone.</summary>
    private static double SpreadOfCourse(Scenario scenario) =>
        scenario.Disease.Course.IsWrittenOut
            ? OffspringSpread.Of(scenario.Disease.Course, scenario.People.Ages, scenario.Layers).RelativeVariance
            : FirstInfectious(scenario).Duration.RelativeVariance;

    /// <summary>How many people a case infects as the data end.</summary>
    private double Reproduction(Scenario scenario)
    {
        // New infections for each person in I tell it only where I is one period.
        if (scenario.Disease.Course.IsWrittenOut && !past.IsDaily)
        {
            return 1e-9 + DeterministicTwin.Solve(scenario).Rt[lastDay];
        }

        var now = past.Solve(scenario);
        double infectious = (now[Series.Infectious][lastDay - 1] + now[Series.Infectious][lastDay]) / 2,
            meanDays = FirstInfectious(scenario).MeanDays(scenario.People.TurnoverPerDay);
        return (1e-9 + (now[Series.NewInfections][lastDay] * meanDays)) / (1e-9 + infectious);
    }

    /// <summary>Moves contacts towards the level at which each case, as things stand, would infect one more.</summary>
    private void Damp(double[] factors, double reproduction)
    {
        for (int day = 0; day < days; day++)
        {
            factors[day] *= Math.Pow(reproduction, Math.Pow(1 - drift.DampingPerWeek, (day + 0.5) / 7) - 1);
        }
    }

    /// <summary>A factor for each day ahead, whose logarithm is a random walk.</summary>
    private double[] Walk(double start, double stepSize, double daysBehind, FitRandom random)
    {
        double level = start + (stepSize * Math.Sqrt(daysBehind) * random.NextNormal());
        return [.. Enumerable.Range(0, days).Select(_ => Math.Exp(level += stepSize * random.NextNormal()))];
    }

    private IEnumerable<(int, double)> Steps(double[] factors, PolicyScenario future) =>
        factors.Select((factor, day) => (lastDay + day, factor * future.FactorAfter(day + 0.5)));

    /// <summary>A running total goes on from its last observed value, and not from the model's.</summary>
    private double[] Ahead(Curves curves, Series series, Func<double, int, double> count)
    {
        var curve = curves.Has(series) ? curves[series] : new double[curves.Days + 1];
        var anchor = Array.Find(targets, target => target.Series == series && target.IsRunningTotal);
        double total = anchor is null ? 0 : anchor.Values[^1] + curve[lastDay] - curve[anchor.Days[^1]];
        var periods = horizon.PeriodsOf(series);
        double[] values = new double[periods.Length];
        foreach (var (index, period) in periods.Index())
        {
            int ahead = Math.Max(0, (int)period.Middle - lastDay - 1);
            double expected = anchor is null ? 0 : curve[period.Last] - curve[Math.Max(lastDay, period.First - 1)];
            for (int day = period.First; anchor is null && day <= period.Last; day++)
            {
                expected += curve[day];
            }

            values[index] = Math.Min(
                FitTarget.Ceiling(series, model.Scenario),
                anchor is null ? count(expected, ahead) : total += count(expected, ahead)
            );
        }

        return values;
    }
}
