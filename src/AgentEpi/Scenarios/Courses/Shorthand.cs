namespace AgentEpi.Scenarios.Courses;

/// <summary>
/// The keys <c>latent</c>, <c>infectious</c>, <c>death_rate</c> and the paths of <c>[severity]</c>, which are shorthand
/// for a course. Arrays have an entry for each age band. Hospital, ICU and death are shares of the symptomatic cases
/// who outlive the infectious period, nested by one draw: the gravest cases are the ones in each.
/// </summary>
internal sealed record Shorthand
{
    public required Period Latent { get; init; }

    public required Period Infectious { get; init; }

    public required double DeathRatePerDay { get; init; }

    public required double[] Asymptomatic { get; init; }

    public required double AsymptomaticInfectiousness { get; init; }

    public required double[] Hospital { get; init; }

    public required double[] Icu { get; init; }

    public required double[] Death { get; init; }

    public required Period ToHospital { get; init; }

    public required Period HospitalStay { get; init; }

    public required Period ToIcu { get; init; }

    public required Period IcuStay { get; init; }

    public required Period ToDeath { get; init; }

    public Course ToCourse(int layers)
    {
        const int Silent = 1,
            Ill = 2,
            Awaiting = 3,
            Ward = 4,
            WardBeforeIcu = 5,
            InIcu = 6,
            Dying = 7;
        double[] none = new double[Death.Length],
            all = [.. Death.Select(_ => 1.0)];
        var recovers = ("recovered", (int)Ending.Recovered, all);
        var dies = ("dead", (int)Ending.Dead, Death);

        Stage Grave(string name, Period duration, CourseDraw draw, Branch[] next, params Series[] beds) =>
            new()
            {
                Name = name,
                Duration = duration,
                DurationDraw = draw,
                BranchDraw = CourseDraw.Gravity,
                Next = next,
                CountedIn = beds,
            };
        Stage Transmitting(string name, double multiple, Branch[] next) =>
            Grave(name, Infectious, CourseDraw.Infectious, next) with
            {
                Infectiousness = [.. Enumerable.Repeat(multiple, layers)],
                DeathRatePerDay = DeathRatePerDay,
            };

        var onset = Branch.Over(none, all, ("asymptomatic", Silent, Asymptomatic), ("symptoms", Ill, all));
        var fates = Branch.Over(none, all, ("hospital", Awaiting, Hospital), ("dead", Dying, Death), recovers);
        var admitted = Branch.Over(none, Hospital, ("icu", WardBeforeIcu, Icu), ("ward", Ward, all));
        return new([
            Grave("latent", Latent, CourseDraw.Latent, onset) with
            {
                BranchDraw = CourseDraw.Symptoms,
            },
            Transmitting("asymptomatic", AsymptomaticInfectiousness, Branch.Over(none, all, recovers)) with
            {
                IsReportedWithoutSymptoms = true,
            },
            Transmitting("infectious", 1, fates) with
            {
                HasSymptoms = true,
            },
            Grave("before hospital", ToHospital, CourseDraw.ToHospital, admitted),
            Grave("ward", HospitalStay, CourseDraw.Stay, Branch.Over(Icu, Hospital, dies, recovers), Series.Hospital),
            Grave(
                "ward before ICU",
                ToIcu,
                CourseDraw.ToIcu,
                Branch.Over(none, Icu, ("", InIcu, all)),
                Series.Hospital
            ),
            Grave("ICU", IcuStay, CourseDraw.Stay, Branch.Over(none, Icu, dies, recovers), Series.Hospital, Series.Icu),
            Grave("dying", ToDeath, CourseDraw.ToDeath, Branch.Over(fates[1].From, fates[1].Below, dies)),
        ])
        {
            Columns =
            [
                .. IfAny([.. Death, DeathRatePerDay], Series.Dead, Series.NewDeaths),
                .. IfAny(Hospital, Series.Hospital),
                .. IfAny(Icu, Series.Icu),
                .. IfAny(Asymptomatic, Series.NewSymptomatic),
            ],
        };
    }

    private static Series[] IfAny(double[] shares, params Series[] columns) =>
        Array.Exists(shares, share => share > 0) ? columns : [];
}
