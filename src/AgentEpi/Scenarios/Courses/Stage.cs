namespace AgentEpi.Scenarios.Courses;

/// <summary>
/// One stage of a <see cref="Course"/>: how long it lasts, what a case does in it, and where it leads.
/// </summary>
internal sealed record Stage
{
    public required string Name { get; init; }

    public required Period Duration { get; init; }

    /// <summary>By layer, its multiple of the contact rate. Null where the stage is not infectious.</summary>
    public double[]? Infectiousness { get; init; }

    public bool HasSymptoms { get; init; }

    /// <summary>Whether reports count from the entry into this stage although it has no symptoms.</summary>
    public bool IsReportedWithoutSymptoms { get; init; }

    /// <summary>Death as a rate that competes with the end of the stage.</summary>
    public double DeathRatePerDay { get; init; }

    /// <summary>The columns that count those who are in it, besides its <see cref="Compartment"/>.</summary>
    public Series[] CountedIn { get; init; } = [];

    /// <summary>The column that counts those who enter it, where it has one.</summary>
    public Series? EntriesCountedIn { get; init; }

    /// <summary>In the order of their stretches of the draw.</summary>
    public required Branch[] Next { get; init; }

    public required CourseDraw DurationDraw { get; init; }

    /// <summary>A stage that names its predecessor's draw divides the stretch of it that led there.</summary>
    public required CourseDraw BranchDraw { get; init; }

    /// <summary>Names the draws of its contacts. No two infectious stages of one path share a number.</summary>
    public int ContactStream { get; init; }

    /// <summary>E before the first infectious stage, I in any, and R otherwise. The course works it out.</summary>
    public Series Compartment { get; init; }

    /// <summary>Whether it is the first on its paths to have symptoms. The course works it out.</summary>
    public bool IsOnset { get; init; }

    public bool IsInfectious => Infectiousness is not null;

    /// <summary>Whether a column counts those who are in it.</summary>
    public bool Counts(Series series) => series == Compartment || CountedIn.Contains(series);

    /// <summary>The share of those who reach the end of the stage that take one of its branches.</summary>
    public double ShareOf(Branch branch, int age) =>
        Next[^1].Below[age] - Next[0].From[age] is > 0 and double stretch
            ? (branch.Below[age] - branch.From[age]) / stretch
            : 0;

    /// <summary>
    /// The mean time in it, allowing for death by the disease and, at the given rate, by other causes.
    /// </summary>
    public double MeanDays(double otherDeathsPerDay) =>
        Duration.MeanDaysCompetingWith(DeathRatePerDay + otherDeathsPerDay);

    /// <summary>The share of those who enter that live to its end.</summary>
    public double ShareSurviving(double otherDeathsPerDay) =>
        Math.Max(0, 1 - ((DeathRatePerDay + otherDeathsPerDay) * MeanDays(otherDeathsPerDay)));
}

/// <summary>
/// A way out of a stage. A case takes it if its draw, uniform on [0, 1), lies from <paramref name="From"/> up to
/// <paramref name="Below"/>, which have an entry for each age band.
/// </summary>
/// <param name="Name">What a vaccine's <c>against</c> calls it.</param>
/// <param name="To">A stage's position in the course, or an <see cref="Ending"/>.</param>
/// <param name="From">Where its stretch of the draw starts.</param>
/// <param name="Below">Where that stretch ends.</param>
internal sealed record Branch(string Name, int To, double[] From, double[] Below)
{
    public Ending? Ending => To < 0 ? (Ending)To : null;

    public bool IsPossible => From.Where((from, age) => from < Below[age]).Any();

    /// <summary>
    /// Branches side by side over a stretch of the draw, each up to a bound. The last takes the rest.
    /// </summary>
    public static Branch[] Over(double[] from, double[] below, params (string Name, int To, double[] Below)[] ways)
    {
        var branches = new Branch[ways.Length];
        for (int way = 0; way < ways.Length; way++)
        {
            double[] end = [.. below];
            for (int age = 0; age < end.Length && way < ways.Length - 1; age++)
            {
                end[age] = Math.Clamp(ways[way].Below[age], from[age], Math.Max(from[age], below[age]));
            }

            branches[way] = new(ways[way].Name, ways[way].To, from, end);
            from = end;
        }

        return branches;
    }

    /// <summary>The same, for branches that are given by their shares of the stretch.</summary>
    public static Branch[] ByShares(double[] from, double[] below, params (string Name, int To, double[] Shares)[] ways)
    {
        double[] BoundOf(int way) =>
            [
                .. from.Select(
                    (start, age) => start + ((below[age] - start) * ways.Take(way + 1).Sum(w => w.Shares[age]))
                ),
            ];

        return Over(from, below, [.. ways.Select((way, index) => (way.Name, way.To, BoundOf(index)))]);
    }
}

/// <summary>How a course ends. The values are negative, to stand where a stage's position would.</summary>
internal enum Ending
{
    Recovered = -1,
    Dead = -2,
    Susceptible = -3,
}

/// <summary>
/// Names the random bits behind a duration or a branch. A case has the same bits wherever one name is used, and the
/// numbers are fixed for good, since results follow from them.
/// </summary>
internal enum CourseDraw
{
    Latent = -1,
    Infectious = -2,
    Symptoms = -3,
    Gravity = 2,
    ToHospital,
    ToIcu,
    Stay,
    ToDeath,

    /// <summary>From here on, two for each stage that the user wrote.</summary>
    FirstOwn = 64,
}
