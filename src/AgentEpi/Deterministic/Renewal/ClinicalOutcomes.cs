using AgentEpi.Scenarios;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>
/// Reports, hospital and death: all that follows from cases without feeding back. Every case goes down every delay,
/// and each age band's shares are applied to what comes out.
/// </summary>
internal sealed class ClinicalOutcomes
{
    private readonly TwinGroups groups;
    private readonly double reportedFraction;
    private readonly Delay? toReport;
    private readonly Care? care;
    private readonly double[] onsets,
        reports,
        deaths,
        dying;

    public ClinicalOutcomes(Scenario scenario, TwinGroups groups, WorkBudget budget)
    {
        this.groups = groups;
        Delay Of(Period period) => Delay.Of(period, groups.Count, budget);
        double[] ByGroup() => budget.Numbers(groups.Count);
        (onsets, reports, deaths, dying) = (ByGroup(), ByGroup(), ByGroup(), ByGroup());
        if (scenario.Reporting is { } reporting)
        {
            (reportedFraction, toReport) = (reporting.Fraction, Of(reporting.Delay));
        }

        if (Array.Exists(groups.Outcomes, outcomes => outcomes.Ward + outcomes.Icu + outcomes.Die > 0))
        {
            var severity = scenario.Severity;
            care = new(
                Of(severity.ToHospital),
                Of(severity.HospitalStay),
                Of(severity.ToIcu),
                Of(severity.IcuStay),
                Of(severity.ToDeath)
            );
        }
    }

    /// <summary>Takes, by group, those whose infectious period ended during the step.</summary>
    public void Try(double from, double to, double[] survivors)
    {
        if (care is not null)
        {
            Pass(care.ToHospital, from, to, survivors);
            Pass(care.Ward, from, to, care.ToHospital.Outflow);
            Pass(care.ToIcu, from, to, care.ToHospital.Outflow);
            Pass(care.Icu, from, to, care.ToIcu.Outflow);
            Pass(care.ToDeath, from, to, survivors);
        }
    }

    public void Commit(double from, double to, double[] newOnsets, double[] deathsWhileInfectious)
    {
        Vectors.AddScaled(onsets, 1, newOnsets);
        Vectors.AddScaled(deaths, 1, deathsWhileInfectious);
        if (toReport is not null)
        {
            Pass(toReport, from, to, newOnsets);
            toReport.Commit();
            Vectors.AddScaled(reports, reportedFraction, toReport.Outflow);
        }

        if (care is null)
        {
            return;
        }

        foreach (var delay in (ReadOnlySpan<Delay>)[care.ToHospital, care.Ward, care.ToIcu, care.Icu, care.ToDeath])
        {
            delay.Commit();
        }

        for (int group = 0; group < groups.Count; group++)
        {
            var outcomes = groups.Outcomes[groups.Ages[group]];
            double died =
                (outcomes.DieInWard * care.Ward.Outflow[group])
                + (outcomes.DieInIcu * care.Icu.Outflow[group])
                + (outcomes.DieElsewhere * care.ToDeath.Outflow[group]);
            deaths[group] += died;
            dying[group] += (outcomes.Die * care.ToHospital.Inflow[group]) - died;
        }
    }

    /// <summary>Adds a group's beds in use as the last step tried ends.</summary>
    public void CountBeds(int group, ref Census census)
    {
        if (care is not null)
        {
            var outcomes = groups.Outcomes[groups.Ages[group]];
            census.Icu += outcomes.Icu * care.Icu.Next[group];
            census.Hospital +=
                (outcomes.Ward * care.Ward.Next[group])
                + (outcomes.Icu * (care.ToIcu.Next[group] + care.Icu.Next[group]));
        }
    }

    /// <summary>
    /// A group's beds, reports and deaths after a step. Its recovered are only those who are yet to die.
    /// </summary>
    public Census CensusOf(int group)
    {
        var census = new Census
        {
            Recovered = dying[group],
            Dead = deaths[group],
            SymptomaticCases = onsets[group] * groups.Outcomes[groups.Ages[group]].Symptomatic,
            Reported = reports[group],
        };
        CountBeds(group, ref census);
        return census;
    }

    private static void Pass(Delay delay, double from, double to, double[] inflow)
    {
        delay.Prepare(from, to);
        delay.Try(inflow);
    }

    private sealed record Care(Delay ToHospital, Delay Ward, Delay ToIcu, Delay Icu, Delay ToDeath);
}
