using System.Diagnostics;
using AgentEpi.Numerics;
using AgentEpi.Scenarios.Courses;

namespace AgentEpi.Scenarios.Reading;

/// <summary>Reads [disease], [variant] and [reporting].</summary>
internal static class DiseaseReader
{
    public static Disease Read(Section root, People people, IReadOnlyList<Layer> layers)
    {
        var section = root.Table("disease");
        int problemsBefore = root.Findings.ProblemCount;
        var (course, spread) = ReadCourse(root, people.Ages, layers);
        bool isCourseSound =
            root.Findings.ProblemCount == problemsBefore && (root.Has("stage") || section.Has("infectious"));
        double? dispersion = section.Number("dispersion", new(0.001, double.PositiveInfinity));
        var disease = new Disease
        {
            R0 = section.Number("r0", new(0, Limits.ReproductionNumber)),
            BetaPerDay = ReadBeta(section, layers),
            Target = ReadTarget(section),
            Course = course,
            Dispersion = dispersion,
            Infectiousness =
                dispersion is double k && isCourseSound
                    ? MultipleFor(k, spread, course, section)
                    : new UnitMeanDistribution.Constant(),
            Immunity = section.Period("immunity"),
        };
        if (isCourseSound)
        {
            CheckLimits(section, disease, people);
        }

        return disease;
    }

    public static Reporting? ReadReporting(Section root, Course course)
    {
        var section = root.Table("reporting");
        var reporting = new Reporting(
            section.Number("fraction", NumberBounds.Share) ?? 1,
            section.Period("delay") ?? Period.None
        );
        if (root.Has("reporting") && course.IsWrittenOut && !course.Stages.Any(stage => stage.HasSymptoms))
        {
            root.Problem("reporting", $"counts from onset, and no stage has symptoms. Give one symptoms = true.");
        }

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

    private static SpreadTarget? ReadTarget(Section section)
    {
        if (Array.Find(SpreadTarget.Keys, section.Has) is not { } key)
        {
            return null;
        }

        bool isDoublingTime = key == "doubling_time";
        NumberBounds bounds = isDoublingTime
            ? new(Limits.ShortestPeriodDays, Limits.Days)
            : new(0, Limits.ReproductionNumber);
        return section.Number(key, bounds) is double value
            ? new(isDoublingTime, value, key, section[key]!.Place)
            : null;
    }

    private static double? ReadBeta(Section section, IReadOnlyList<Layer> layers)
    {
        section.AllowOneOf(["r0", "beta", "contacts_per_day", .. SpreadTarget.Keys]);
        string? given = Array.Find(
            ["r0", "beta", "contacts_per_day", "transmission_probability", .. SpreadTarget.Keys],
            section.Has
        );
        bool isNeeded = layers.Any(layer => layer.RatePerDay is null);
        if (section.Has("contacts_per_day") != section.Has("transmission_probability"))
        {
            section.Require("contacts_per_day", "It goes with transmission_probability.");
            section.Require("transmission_probability", "It goes with contacts_per_day.");
        }
        else if (isNeeded && given is null)
        {
            section.Require(
                "r0",
                "Give r0, realised_r0, doubling_time or beta, or contacts_per_day with transmission_probability."
            );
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

    private static (Course Course, OffspringSpread Spread) ReadCourse(
        Section root,
        IReadOnlyList<AgeBand> ages,
        IReadOnlyList<Layer> layers
    )
    {
        var (disease, severity) = (root.Table("disease"), root.Table("severity"));
        if (root.Has("stage"))
        {
            ShorthandReader.Refuse(disease, severity);
            var course = StageReader.Read(root, ages, layers);
            if (course is null)
            {
                // Much of what is still to be read names stages, and would only add errors that are none.
                root.IgnoreTheRest();
                Array.ForEach([disease, severity, root.Table("population")], unread => unread.IgnoreTheRest());
                root.Findings.ThrowIfAnyProblem();
                throw new UnreachableException();
            }

            return (course, OffspringSpread.Of(course, ages, layers));
        }

        var shorthand = ShorthandReader.Read(disease, severity, ages);
        return (shorthand.ToCourse(layers.Count), OffspringSpread.Of(shorthand.Infectious));
    }

    private static void CheckLimits(Section section, Disease disease, People people)
    {
        var course = disease.Course;
        double days = people
            .Ages.Index()
            .Max(band =>
                course.IsWrittenOut
                    ? course
                        .Stages.First(stage => stage.IsInfectious)
                        .Infectiousness!.Index()
                        .Max(layer => course.InfectiousDays(band.Index, layer.Index, people.TurnoverPerDay))
                    : course.MeanDaysIn(Series.Infectious, band.Index, people.TurnoverPerDay)
            );
        if (disease.R0 / days is > Limits.RatePerDay and double beta)
        {
            section.Problem(
                "r0",
                $"means {beta:N0} infectious contacts a day, and the limit is {Limits.RatePerDay:N0}."
            );
        }
        else if (disease.BetaPerDay * days is > Limits.ReproductionNumber and double r0)
        {
            section.Problem(
                course.IsWrittenOut ? "beta" : "infectious",
                $"gives an R0 of {r0:N0}, and the limit is {Limits.ReproductionNumber:N0}."
            );
        }
    }

    private static UnitMeanDistribution MultipleFor(double k, OffspringSpread spread, Course course, Section section)
    {
        if (k > spread.LargestDispersion * (1 + 1e-9))
        {
            string cause = course.IsWrittenOut ? "the stages alone spread" : "the infectious period alone spreads";
            const string Advice = "Lower it, or use a period that varies less (a gamma with a higher shape, or fixed).";
            section.Problem(
                "dispersion",
                $"cannot be above {spread.LargestDispersion:G4}: {cause} offspring that much. {Advice}"
            );
        }

        return spread.MultipleFor(k);
    }
}
