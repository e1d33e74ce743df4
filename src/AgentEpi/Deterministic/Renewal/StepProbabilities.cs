using AgentEpi.Numerics;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>What one step does to a person of each group, as probabilities.</summary>
internal sealed class StepProbabilities(TwinGroups groups, double immuneEscape)
{
    // Null where the exposure is to arrivals in one instant, of which a person gets one at most.
    private double[]? expectedContacts;

    /// <summary>By channel, that a susceptible person is infected by that strain.</summary>
    public double[] Infection { get; } = new double[groups.Channels];

    /// <summary>That the variant infects someone who is immune by the first strain or a vaccine.</summary>
    public double[] Escape { get; } = new double[groups.Count];

    public void Clear()
    {
        expectedContacts = null;
        Array.Clear(Infection);
        Array.Clear(Escape);
    }

    /// <summary>From the infectious contacts that each person can expect during the step, by channel.</summary>
    public void SetFrom(double[] contacts)
    {
        expectedContacts = contacts;
        for (int group = 0, variant = groups.Count; group < groups.Count; group++, variant++)
        {
            double total = groups.Both(contacts, group),
                perContact = ChancePerContact(total);
            Infection[group] = contacts[group] * perContact;
            if (groups.Strains == 2)
            {
                Infection[variant] = contacts[variant] * perContact;
                Escape[group] = contacts[variant] * immuneEscape * ChancePerContact(contacts[variant] * immuneEscape);
            }
        }
    }

    /// <summary>That each strain infects someone whose vaccine lets a share of the contacts pass.</summary>
    public (double First, double Variant) Through(double passes, int group)
    {
        bool hasVariant = groups.Strains == 2;
        if (expectedContacts is null)
        {
            double arriving = hasVariant ? Infection[groups.Count + group] : 0;
            return (passes * Infection[group], Escape[group] + (passes * (arriving - Escape[group])));
        }

        double first = passes * expectedContacts[group],
            variant = hasVariant
                ? (immuneEscape + (passes * (1 - immuneEscape))) * expectedContacts[groups.Count + group]
                : 0;
        double perContact = ChancePerContact(first + variant);
        return (first * perContact, variant * perContact);
    }

    /// <summary>(1 − e^−x) / x. The series keeps the digits that the subtraction would lose.</summary>
    private static double ChancePerContact(double x) =>
        x > 0.02
            ? (1 - PortableMath.Exp(-x)) / x
            : 1 - (x * (0.5 - (x * ((1.0 / 6) - (x * ((1.0 / 24) - (x * (1.0 / 120))))))));
}
