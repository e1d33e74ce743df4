using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>All that scales contacts: planned changes, triggers and the controller of Rt.</summary>
internal sealed class ContactControls
{
    private readonly Scenario scenario;
    private readonly SpreadRates spread;
    private readonly CaseRecords records;
    private readonly ContactChange[] changes,
        changesForEveryone;
    private readonly Trigger[] triggers;
    private readonly RtControl? controller;
    private readonly bool[] isTriggered;
    private readonly double[] current;
    private bool isControlling;

    public ContactControls(Scenario scenario, SpreadRates spread, CaseRecords records, WorkBudget budget)
    {
        (this.scenario, this.spread, this.records) = (scenario, spread, records);
        changes = [.. scenario.InterventionsAndSchedules.OfType<ContactChange>()];

        // The controller goes by the mean of a weekly schedule.
        changesForEveryone =
        [
            .. SpreadRates.ChangesForEveryone(scenario).Intersect(scenario.Interventions.OfType<ContactChange>()),
        ];
        triggers = [.. scenario.Interventions.OfType<Trigger>()];
        controller = scenario.Interventions.OfType<RtControl>().FirstOrDefault();
        (isTriggered, current) = (new bool[triggers.Length], new double[changes.Length + triggers.Length]);
        Factors = new(
            [.. changes.Select(change => change.Scope), .. triggers.Select(trigger => trigger.Scope)],
            scenario,
            budget
        );
    }

    public ContactFactors Factors { get; }

    /// <summary>Whether anything depends on the state of the outbreak.</summary>
    public bool IsWatching => triggers.Length > 0 || controller is not null;

    public void SetFactors(double day)
    {
        for (int index = 0; index < changes.Length; index++)
        {
            current[index] = changes[index].Factor.At(day);
        }

        for (int index = 0; index < triggers.Length; index++)
        {
            current[changes.Length + index] =
                isTriggered[index] && triggers[index].IsInForce(day) ? triggers[index].Factor : 1;
        }

        Factors.Set(current);
    }

    /// <summary>The controller's factor, which is the same on all contacts.</summary>
    public double Restraint(double day, double susceptible)
    {
        if (!isControlling || !controller!.IsInForce(day))
        {
            return 1;
        }

        double factor = SpreadRates.ContactFactor(changesForEveryone, day, spread.ContactShares);
        double rt = spread.R0 * susceptible / scenario.People.Size * factor;
        return rt > controller.Target ? controller.Target / rt : 1;
    }

    /// <summary>By the state as the last step tried ends.</summary>
    public bool WouldSwitch(double day)
    {
        bool switches = StartsControl(day);
        for (int index = 0; index < triggers.Length; index++)
        {
            switches |= Flips(index, day);
        }

        return switches;
    }

    public void Switch(double day)
    {
        isControlling |= StartsControl(day);
        for (int index = 0; index < triggers.Length; index++)
        {
            isTriggered[index] ^= Flips(index, day);
        }
    }

    private bool StartsControl(double day) =>
        !isControlling
        && controller is not null
        && controller.IsInForce(day)
        && records.Total(Series.Infectious) >= controller.Cap;

    private bool Flips(int index, double day)
    {
        var trigger = triggers[index];
        double level = records.LevelOf(trigger, scenario.Severity);
        return trigger.IsInForce(day) && (isTriggered[index] ? level <= trigger.Off : level >= trigger.On);
    }
}
