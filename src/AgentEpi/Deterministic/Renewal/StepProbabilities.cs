using AgentEpi.Numerics;

namespace AgentEpi.Deterministic.Renewal;

/// <summary>What one step does to a person of each group, as probabilities.</summary>
internal sealed class StepProbabilities(TwinGroups groups, double immuneEscape)
{
    /// <summary>By channel, that a susceptible person is infected by that strain.</summary>
    public double[] Infection { get; } = new double[groups.Channels];

    /// <summary>That the variant infects someone who is immune by the first strain or a vaccine.</summary>
    public double[] Escape { get; } = new double[groups.Count];

    public void Clear()
    {
        Array.Clear(Infection);
        Array.Clear(Escape);
    }

    /// <summary>From the infectious contacts that each person can expect during the step, by channel.</summary>
    public void SetFrom(double[] contacts)
    {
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

    /// <summary>(1 − e^−x) / x. The series keeps the digits that the subtraction would lose.</summary>
    private static double ChancePerContact(double x) =>
        x > 0.02
            ? (1 - PortableMath.Exp(-x)) / x
            : 1 - (x * (0.5 - (x * ((1.0 / 6) - (x * ((1.0 / 24) - (x * (1.0 / 120))))))));
}
