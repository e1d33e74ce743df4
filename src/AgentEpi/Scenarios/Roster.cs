using AgentEpi.Tables;

namespace AgentEpi.Scenarios;

/// <summary>
/// The people of a user's file, by agent. Agents are in order of region, household and id, whatever the order of the
/// rows. An array is null where the file has no such column.
/// </summary>
internal sealed class Roster
{
    public required IReadOnlyList<string> Ids { get; init; }

    /// <summary>Finds the agent of an id. Only networks need it.</summary>
    public IdIndex Agents => LazyInitializer.EnsureInitialized(ref field, () => IdIndex.Of(Ids));

    /// <summary>Tells this reading of a file from every other, for the networks that are read against it.</summary>
    public Guid Reading { get; } = Guid.NewGuid();

    /// <summary>Empty where the file has no regions.</summary>
    public required IReadOnlyList<string> RegionNames { get; init; }

    /// <summary>The first age of each band.</summary>
    public required int[] BandStarts { get; init; }

    /// <summary>Null where the file has no activity.</summary>
    public required IReadOnlyList<ActivityClass>? Classes { get; init; }

    /// <summary>Each agent's index into <see cref="GroupSizes"/>.</summary>
    public required int[] Groups { get; init; }

    /// <summary>The people of each region, age band and activity class, with the classes running fastest.</summary>
    public required int[] GroupSizes { get; init; }

    public required double[]? Ages { get; init; }

    /// <summary>The chance that a contact infects.</summary>
    public required double[]? Susceptibility { get; init; }

    /// <summary>A multiple of the contact rate.</summary>
    public required double[]? Infectiousness { get; init; }

    /// <summary>By the column's name as a layer gives it.</summary>
    public required IReadOnlyDictionary<string, Membership> Memberships { get; init; }

    public int ClassCount => Classes?.Count ?? 1;

    /// <summary>The people of one region and age band, by activity class.</summary>
    public ArraySegment<int> SizesOf(int region, int age) =>
        new(GroupSizes, ((region * BandStarts.Length) + age) * ClassCount, ClassCount);
}

/// <summary>Who is in which household, class or workplace.</summary>
/// <param name="GroupOf">By agent, a number from 0, or <see cref="LabelOrder.None"/>.</param>
/// <param name="Sizes">By group.</param>
internal sealed record Membership(int[] GroupOf, int[] Sizes);
