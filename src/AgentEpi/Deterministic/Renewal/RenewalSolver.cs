using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// Solves any scenario as renewal equations: each period is a delay with its own distribution, and steps shorten where
/// flows change. The method is of second order.
/// </summary>
internal sealed class RenewalSolver
{
    private const double Tolerance = 4e-4;

    // Above this cost for each step, steps are twice as long, and errors four times as large.
    private const double LargeOperations = 1e6;
    private const double OperationsPerChannel = 120;
    private const double OperationsPerStep = 1_000;

    private readonly Scenario scenario;
    private readonly WorkBudget budget;
    private readonly RenewalModel outbreak;
    private readonly RtMeter reproduction;
    private readonly PeakFinder peak = new();
    private readonly CurveBuilder everyone;
    private readonly CurveBuilder[] byAge,
        byRegion;
    private readonly double[] contactFactors,
        rt;
    private readonly Census ofGroup,
        total;
    private readonly Census[] ages,
        regions;

    private RenewalSolver(Scenario scenario, SpreadRates spread)
    {
        (this.scenario, budget) = (scenario, new(scenario));
        outbreak = new(scenario, spread, budget);
        reproduction = new(scenario, outbreak);
        var columns = SeriesColumns.Of(scenario);
        CurveBuilder[] Ledgers(int count)
        {
            budget.Hold((double)count * columns.Length * (scenario.Days + 1));
            return count > 1 ? [.. Enumerable.Range(0, count).Select(_ => new CurveBuilder(columns, scenario))] : [];
        }

        everyone = new(columns, scenario);
        (byAge, byRegion) = (Ledgers(scenario.People.Ages.Count), Ledgers(scenario.People.Regions.Count));
        (ofGroup, total) = (new(columns), new(columns));
        (ages, regions) = (
            Array.ConvertAll(byAge, _ => new Census(columns)),
            Array.ConvertAll(byRegion, _ => new Census(columns))
        );
        (contactFactors, rt) = (new double[scenario.Days + 1], new double[scenario.Days + 1]);
    }

    public static TwinSolution Solve(Scenario scenario, SpreadRates spread)
    {
        var solver = new RenewalSolver(scenario, spread);
        solver.Run();
        return new()
        {
            Curves = solver.everyone.Curves,
            PeakInfectious = solver.peak.Value,
            PeakDay = solver.peak.Day,
            FinalSize = solver.outbreak.FinalSize,
            R0 = spread.R0,
            IsHomogeneousStandIn = spread.IsStandIn,
            ByAge = Array.ConvertAll(solver.byAge, ledger => ledger.Curves),
            ByRegion = Array.ConvertAll(solver.byRegion, ledger => ledger.Curves),
            ContactFactor = solver.contactFactors,
            Rt = solver.rt,
        };
    }

    private void Run()
    {
        double ownOperations =
            OperationsPerStep + (OperationsPerChannel * outbreak.Groups.Channels) + (10 * scenario.Interventions.Count);
        double operations = ownOperations + (2 * outbreak.Groups.Strains * outbreak.Mixing.Operations);
        budget.Foresee(operations * scenario.Days / StepSizeControl.LongestDays);
        var pace = new StepSizeControl(
            outbreak.Groups,
            outbreak.Compartments,
            operations > LargeOperations ? 4 * Tolerance : Tolerance
        );
        double[] landmarks = Landmarks();
        outbreak.Start();
        Arrive(0, isLandmark: true);
        for (var (day, next) = (0.0, 0); day < scenario.Days;)
        {
            budget.Spend(ownOperations);
            double end = Math.Min(pace.EndOfStep(day), landmarks[next]);
            outbreak.Try(day, end, pace.InfectionsPerDay);
            bool passesSwitch = outbreak.Controls.IsWatching && outbreak.Controls.WouldSwitch(day);
            if (pace.Accepts(end - day, passesSwitch))
            {
                outbreak.Commit();
                Arrive(day = end, isLandmark: end == landmarks[next]);
                next += end == landmarks[next] ? 1 : 0;
            }
        }
    }

    private void Arrive(double day, bool isLandmark)
    {
        if (isLandmark)
        {
            outbreak.Jump(day);
        }

        peak.See(
            day,
            outbreak.Records.Total(Series.Infectious),
            isCorner: isLandmark || outbreak.Controls.WouldSwitch(day)
        );
        outbreak.Controls.Switch(day);
        if (double.IsInteger(day))
        {
            Record(day);
            (contactFactors[(int)day], rt[(int)day]) = reproduction.On(day);
        }
    }

    /// <summary>The instants after day 0 at which something is planned to change, in order, and the last day.</summary>
    private double[] Landmarks()
    {
        List<double> days = [scenario.Days, scenario.Variant?.Day ?? 0, .. outbreak.Hosts.Landmarks];
        foreach (var intervention in scenario.InterventionsAndSchedules)
        {
            days.AddRange(
                intervention is ContactChange change
                    ? change.Factor.Pieces.Select(piece => piece.Day)
                    : [intervention.Day, intervention.Until]
            );
        }

        budget.Hold(days.Count);
        return [.. days.Where(day => day > 0 && day <= scenario.Days).Distinct().Order()];
    }

    private void Record(double day)
    {
        outbreak.Measures?.Take(day);
        for (int group = 0; group < outbreak.Groups.Count; group++)
        {
            var traits = outbreak.Groups.Demography.TraitsOf(group);
            ofGroup.Clear();
            outbreak.Count(group, ofGroup);
            total.Add(ofGroup);
            (ages.Length > 0 ? ages[traits.Age] : null)?.Add(ofGroup);
            (regions.Length > 0 ? regions[traits.Region] : null)?.Add(ofGroup);
        }

        Write([everyone], [total]);
        Write(byAge, ages);
        Write(byRegion, regions);
    }

    private static void Write(ReadOnlySpan<CurveBuilder> curves, ReadOnlySpan<Census> censuses)
    {
        for (int index = 0; index < curves.Length; index++)
        {
            curves[index].Write(censuses[index]);
            censuses[index].Clear();
        }
    }
}
