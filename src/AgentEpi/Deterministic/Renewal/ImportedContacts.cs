using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>Infectious contacts from outside: imported cases, and the variant's first.</summary>
internal sealed class ImportedContacts(Scenario scenario, SpreadRates spread, TwinGroups groups)
{
    private readonly Importation[] imports = [.. scenario.Interventions.OfType<Importation>()];

    /// <summary>Adds the steady imports of a step to the contacts that each person can expect.</summary>
    public void AddSteady(double from, double to, double[] contacts)
    {
        foreach (var import in imports)
        {
            if (import.CasesPerDay > 0 && import.IsInForce((from + to) / 2))
            {
                AddEvenly(import.CasesPerDay * (to - from), import.Region, contacts);
            }
        }
    }

    /// <summary>
    /// Sets the exposure to each arrival of this very instant in turn, and calls <paramref name="arrive"/>.
    /// </summary>
    public void AtOnce(double day, StepProbabilities exposure, Action arrive)
    {
        foreach (var import in imports)
        {
            if (import.Day == day && import.Cases > 0)
            {
                exposure.Clear();
                if (import.Agent is int agent && !spread.IsStandIn)
                {
                    AimAt(agent, import.Cases, exposure.Infection);
                }
                else
                {
                    AddEvenly(import.Cases, import.Region, exposure.Infection);
                }

                arrive();
            }
        }

        if (scenario.Variant is { } variant && variant.Day == day)
        {
            exposure.Clear();
            AddEvenly(variant.Cases, variant.Region, exposure.Infection.AsSpan(groups.Count));

            // On day 0 the agents' initial immunity is settled in the same instant, and wins.
            AddEvenly(day > 0 ? variant.Cases * variant.ImmuneEscape : 0, variant.Region, exposure.Escape);
            arrive();
        }
    }

    private void AddEvenly(double contacts, int? region, Span<double> perPerson)
    {
        var (first, end, people) = groups.Within(region);
        for (int group = first; group < end; group++)
        {
            perPerson[group] += contacts / people;
        }
    }

    /// <summary>With community layers alone, agents are numbered by group, unless a file lists them.</summary>
    private void AimAt(int agent, int cases, double[] perPerson)
    {
        if (scenario.People.Roster is { } roster)
        {
            // Activity classes that the file does not give are dealt out at random.
            int classes = groups.Demography.Classes / roster.ClassCount;
            foreach (int listed in roster.Groups.AsSpan(agent, cases))
            {
                for (int group = listed * classes; group < (listed + 1) * classes; group++)
                {
                    perPerson[group] += 1.0 / roster.GroupSizes[listed];
                }
            }

            return;
        }

        int[] starts = groups.Demography.GroupStarts;
        for (int group = 0; group < groups.Count; group++)
        {
            int reached = Math.Min(agent + cases, starts[group + 1]) - Math.Max(agent, starts[group]);
            perPerson[group] = reached > 0 ? reached / groups.Sizes[group] : 0;
        }
    }
}
