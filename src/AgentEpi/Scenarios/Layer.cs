namespace AgentEpi.Scenarios;

/// <summary>One setting in which people meet. A scenario without any gets one <see cref="CommunityLayer"/>.</summary>
internal abstract record Layer
{
    public string Name { get; init; } = "community";

    public SourceLocation Place { get; init; }

    /// <summary>
    /// Its share of the infectious contacts that r0 or beta scales; 0 where it has a rate of its own.
    /// </summary>
    public double Share { get; init; } = 1;

    /// <summary>Transmissions a day along an edge of weight 1, or from a member to the rest of the group.</summary>
    /// <remarks>With a <see cref="Schedule"/>, this and the share are means over the week.</remarks>
    public double? RatePerDay { get; init; }

    public WeeklySchedule? Schedule { get; init; }

    /// <summary>Its households or venues, where a file of people gives them and no rule builds them.</summary>
    public Membership? Listed { get; init; }

    public bool IsNetwork => this is EdgeListLayer or GeneratedNetworkLayer;
}

/// <summary>
/// Anyone can meet anyone, weighted by travel, age and activity. Row a of the matrix holds the contacts that a person
/// of band a has with each band, as the user gave them.
/// </summary>
internal sealed record CommunityLayer(double[][]? ContactMatrix = null) : Layer;

/// <summary>Entry i of the shares is the share of households with i + 1 members.</summary>
internal sealed record HouseholdLayer(double[] SizeShares) : Layer;

/// <summary>School classes, of one size and within one age band, or workplaces, of mixed ages and sizes.</summary>
internal sealed record VenueLayer(bool IsSchool, double MeanSize, int Youngest, int Oldest, double Coverage) : Layer;

/// <summary>Agent i stands at column i % Width of row i / Width. A contact that leaves the grid is lost.</summary>
internal sealed record LatticeLayer(int Width, int Radius, double JumpProbability) : Layer;

/// <summary>
/// Edges between agents. Unless the user says, repeated pairs add up, except in an undirected file without times that
/// lists every pair exactly once in each direction.
/// </summary>
internal sealed record EdgeListLayer(int[] From, int[] To, double[]? Weights, RepeatedPairs? Repeats = null) : Layer
{
    /// <summary>Whether infection passes only from <see cref="From"/> to <see cref="To"/>.</summary>
    public bool IsDirected { get; init; }

    /// <summary>When each row is live. Null is always.</summary>
    public ContactTimes? Times { get; init; }

    /// <summary>The network that holds the same contacts, spread evenly over the log's span.</summary>
    public EdgeListLayer StaticSummary() =>
        Times is null
            ? this
            : this with
            {
                Weights = Times.MeanWeights(Weights),
                Repeats = RepeatedPairs.Add,
                Times = null,
            };
}

internal enum RepeatedPairs
{
    Add,
    Once,
}

internal sealed record GeneratedNetworkLayer(NetworkModel Model, double MeanDegree, double Rewiring) : Layer;

internal enum NetworkModel
{
    Random,
    Regular,
    SmallWorld,
    ScaleFree,
}
