using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads [severity].</summary>
internal static class SeverityReader
{
    public static Severity Read(Section section, IReadOnlyList<AgeBand> ages)
    {
        section.AllowOneOf("hospital", "hospital_share");
        section.AllowOneOf("icu", "icu_share");
        var severity = new Severity
        {
            Asymptomatic = ByAge(section, "asymptomatic", ages),
            AsymptomaticInfectiousness = section.Number("asymptomatic_infectiousness", NumberBounds.Share) ?? 1,
            Hospital = ByAge(section, "hospital", ages),
            Icu = ByAge(section, "icu", ages),
            Death = ByAge(section, "death", ages),
            ToHospital = section.Period("to_hospital") ?? Period.None,
            HospitalStay = Stay(section, "hospital_stay", "hospital"),
            ToIcu = section.Period("to_icu") ?? Period.None,
            IcuStay = Stay(section, "icu_stay", "icu"),
            ToDeath = section.Period("to_death") ?? Period.None,
            HospitalShare = section.Number("hospital_share", NumberBounds.Share),
            IcuShare = section.Number("icu_share", NumberBounds.Share),
            FatalShare = section.Number("fatal_share", NumberBounds.Share),
            HospitalBeds = Beds(section, "hospital"),
            IcuBeds = Beds(section, "icu"),
        };
        if (ages.Where((_, age) => severity.Icu[age] > severity.Hospital[age]).FirstOrDefault() is { } band)
        {
            section.Problem(
                "icu",
                $"is above severity.hospital for ages {band.Label}. Both are shares of symptomatic cases, and ICU patients are in hospital."
            );
        }

        return severity;
    }

    private static Period Stay(Section section, string key, string probabilityKey)
    {
        if (section.Has(probabilityKey))
        {
            section.Require(key, "Give the mean stay in days.");
        }

        return section.Period(key, mayBeZero: false) ?? Period.None;
    }

    private static double? Beds(Section section, string kind)
    {
        if (section.Has($"{kind}_beds") && !section.Has(kind) && !section.Has($"{kind}_share"))
        {
            section.Problem(
                $"{kind}_beds",
                $"has no patients to count. Give severity.{kind} or severity.{kind}_share."
            );
        }

        return section.Number($"{kind}_beds", NumberBounds.People);
    }

    private static double[] ByAge(Section section, string key, IReadOnlyList<AgeBand> ages)
    {
        double[] shares = new double[ages.Count];
        if (section[key] is not ListNode)
        {
            Array.Fill(shares, section.Number(key, NumberBounds.Share) ?? 0);
            return shares;
        }

        double[] listed = section.Numbers(key, NumberBounds.Share) ?? shares;
        if (listed.Length != ages.Count)
        {
            section.Problem(
                key,
                $"has {listed.Length} values for {ages.Count} age bands. Give one for each, or one number."
            );
        }

        return listed.Length == ages.Count ? listed : shares;
    }
}
