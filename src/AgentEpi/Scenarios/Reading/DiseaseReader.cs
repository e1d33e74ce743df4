using AgentEpi.Numerics;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads [disease], [variant] and [reporting].</summary>
internal static class DiseaseReader
{
    public static Disease Read(Section section, IReadOnlyList<Layer> layers)
    {
        section.Require("infectious", "Give the mean infectious period in days.");
        var infectious = section.Period("infectious", mayBeZero: false);
        double? dispersion = section.Number("dispersion", new(0.001, double.PositiveInfinity));
        var disease = new Disease
        {
            R0 = section.Number("r0", new(0, Limits.ReproductionNumber)),
            BetaPerDay = ReadBeta(section, layers),
            Latent = section.Period("latent") ?? Period.None,
            Infectious = infectious ?? Period.Fixed(1),
            Dispersion = dispersion,
            Infectiousness =
                dispersion is double k && infectious is not null
                    ? InfectiousnessFor(k, infectious, section)
                    : new UnitMeanDistribution.Constant(),
            Immunity = section.Period("immunity", mayBeZero: false),
            DeathRatePerDay = section.Number("death_rate", NumberBounds.Rate) ?? 0,
        };
        if (disease.R0 / disease.MeanInfectiousDays is > Limits.RatePerDay and double beta)
        {
            section.Problem(
                "r0",
                $"means {beta:N0} infectious contacts a day, and the limit is {Limits.RatePerDay:N0}."
            );
        }
        else if (disease.BetaPerDay * disease.MeanInfectiousDays is > Limits.ReproductionNumber and double r0)
        {
            section.Problem("infectious", $"gives an R0 of {r0:N0}, and the limit is {Limits.ReproductionNumber:N0}.");
        }

        return disease;
    }

    public static Reporting? ReadReporting(Section root)
    {
        var section = root.Table("reporting");
        var reporting = new Reporting(
            section.Number("fraction", NumberBounds.Share) ?? 1,
            section.Period("delay") ?? Period.None
        );
        return root.Has("reporting") ? reporting : null;
    }

    public static Variant? ReadVariant(Section root, People people, int days)
    {
        if (!root.Has("variant"))
        {
            return null;
        }

        var section = root.Table("variant");
        section.Require("day", "Give the day or date on which the variant arrives.");
        int? region = RegionReader.ReadChoice(section, people);
        int room = region is int chosen ? people.Regions[chosen].Size : people.Size;
        var variant = new Variant(
            section.Day("day") ?? 0,
            section.Whole("cases", new(1, room)) ?? Math.Min(10, room),
            section.Number("transmissibility", NumberBounds.Factor) ?? 1,
            section.Number("immune_escape", NumberBounds.Share) ?? 0,
            region
        );
        if (variant.Day > days)
        {
            root.Findings.Warn(
                section.Place,
                $"the variant arrives on day {variant.Day}, after the last day ({days})."
            );
        }

        return variant;
    }

    private static double? ReadBeta(Section section, IReadOnlyList<Layer> layers)
    {
        section.AllowOneOf("r0", "beta", "contacts_per_day");
        string? given = Array.Find(["r0", "beta", "contacts_per_day", "transmission_probability"], section.Has);
        bool isNeeded = layers.Any(layer => layer.RatePerDay is null);
        if (section.Has("contacts_per_day") != section.Has("transmission_probability"))
        {
            section.Require("contacts_per_day", "It goes with transmission_probability.");
            section.Require("transmission_probability", "It goes with contacts_per_day.");
        }
        else if (isNeeded && given is null)
        {
            section.Require("r0", "Give r0, or beta, or contacts_per_day with transmission_probability.");
        }
        else if (!isNeeded && given is not null)
        {
            section.Problem(
                given,
                $"has nothing to scale, since every layer has a rate of its own. Remove one of the two."
            );
        }

        double? product =
            section.Number("contacts_per_day", NumberBounds.Rate)
            * section.Number("transmission_probability", NumberBounds.Share);
        return section.Number("beta", NumberBounds.Rate) ?? product;
    }

    /// <summary>
    /// Offspring are negative binomial when rate × period is Gamma(k). The period already spreads them, so the rate
    /// supplies only the rest: a Gamma(s) period times Beta(k, s − k) is exactly Gamma(k).
    /// </summary>
    private static UnitMeanDistribution InfectiousnessFor(double k, Period infectious, Section section)
    {
        double largest = infectious.Shape is UnitMeanDistribution.UnitGamma gamma
            ? gamma.Shape
            : 1 / infectious.RelativeVariance;
        if (k > largest * (1 + 1e-9))
        {
            section.Problem(
                "dispersion",
                $"cannot be above {largest:G4}: the infectious period alone spreads offspring that much. Lower it, or use a period that varies less (a gamma with a higher shape, or fixed)."
            );
        }

        double restOfVariance = ((1 + (1 / k)) / (1 + infectious.RelativeVariance)) - 1;
        if (restOfVariance < 1e-6)
        {
            return new UnitMeanDistribution.Constant();
        }

        return infectious.Shape is UnitMeanDistribution.UnitGamma
            ? new UnitMeanDistribution.UnitBeta(k, largest - k)
            : new UnitMeanDistribution.UnitGamma(1 / restOfVariance);
    }
}
