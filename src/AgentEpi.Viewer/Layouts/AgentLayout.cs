using System.Numerics;
using System.Runtime.CompilerServices;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Layouts;

/// <summary>Gives each agent a cell of a grid, so that the population's structure shows.</summary>
internal sealed class AgentLayout
{
    private const int MostGroupTiles = 24;

    private readonly int agents;

    /// <summary>Null where agent i simply stands in cell i.</summary>
    private readonly int[]? cells;

    private readonly byte[] beforeOutbreak;

    public AgentLayout(Scenario scenario, Population population)
    {
        agents = scenario.People.Size;
        var lattice = scenario.Layers.OfType<LatticeLayer>().FirstOrDefault();
        int home = scenario.Layers.ToList().FindIndex(layer => layer is HouseholdLayer);
        int[] networks = [.. scenario.Layers.Index().Where(layer => layer.Item.IsNetwork).Select(layer => layer.Index)];
        bool isDrawn = agents <= NetworkDrawing.MostAgents,
            followsNetwork =
                networks.Length > 0 && lattice is null && (isDrawn || (home < 0 && scenario.People.Regions.Count == 1));
        (Tiles, var tileOf) =
            lattice is not null ? ([new("", agents, 0, 0, lattice.Width, ((agents - 1) / lattice.Width) + 1)], _ => 0)
            : followsNetwork ? (Tiling.InStrips([("", agents)]), _ => 0)
            : Divide(scenario.People, population.Demography, keepsHouseholds: home >= 0);
        Width = Tiles.Max(tile => tile.Left + tile.Width);
        Height = Tiles.Max(tile => tile.Top + tile.Height);
        if ((long)Width * Height > MapCell.MostInGrid)
        {
            throw new BadInputException(
                new SourceLocation(scenario.Name),
                "these regions make too large a map. Lower their sizes, or drop their coordinates."
            );
        }

        beforeOutbreak = new byte[Width * Height];
        if (lattice is not null || followsNetwork || (Tiles.Count == 1 && home < 0))
        {
            beforeOutbreak.AsSpan(0, agents).Fill((byte)CellLook.Susceptible);
        }
        else
        {
            cells = Seat(population.Records, tileOf);
        }

        if (followsNetwork)
        {
            cells = NeighbourOrder.Seat(Adjacency.Of(population, networks[0]), Width, Height);
            Network = isDrawn
                ? new(population, networks, [.. Enumerable.Range(0, agents).Select(PlaceOf)], new(Width, Height))
                : null;
        }
        else if (home >= 0)
        {
            JoinHousemates(population, home);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public IReadOnlyList<Tile> Tiles { get; }

    /// <summary>If there is one, agents are drawn at its places, and their cells only hold their looks.</summary>
    public NetworkDrawing? Network { get; }

    /// <summary>A new grid in which everyone is susceptible.</summary>
    public byte[] NewCells() => [.. beforeOutbreak];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(int agent) => cells is null ? agent : cells[agent];

    /// <summary>An agent's middle, in cells.</summary>
    public Vector2 PlaceOf(int agent) =>
        Network?.Places[agent] ?? new((CellOf(agent) % Width) + 0.5f, (CellOf(agent) / Width) + 0.5f);

    /// <summary>Searches, since a click is rare and a table would take four more bytes for everyone.</summary>
    public int AgentIn(int cell) => cells is null ? cell : cells.AsSpan().IndexOf(cell);

    private static (IReadOnlyList<Tile> Tiles, Func<Traits, int> TileOf) Divide(
        People people,
        Demography demography,
        bool keepsHouseholds
    )
    {
        if (people.Regions.Count > 1)
        {
            var tiles = people.Regions.All(region => region is { Latitude: not null, Longitude: not null })
                ? Tiling.InPlace(people.Regions)
                : Tiling.InStrips([.. people.Regions.Select(region => (region.Name, region.Size))]);
            return (tiles, traits => traits.Region);
        }

        (string[] Labels, Func<Traits, int> TileOf) division = (keepsHouseholds, demography) switch
        {
            (false, { Classes: > 1 and <= MostGroupTiles }) => (
                [.. people.Activity.Select(kind => FormattableString.Invariant($"Activity ×{kind.Level:0.##}"))],
                traits => traits.Activity
            ),
            (false, { Ages: > 1 and <= MostGroupTiles }) => (
                [.. people.Ages.Select(band => $"Age {band.Label}")],
                traits => traits.Age
            ),
            _ => ([""], _ => 0),
        };
        int[] sizes = new int[division.Labels.Length];
        foreach (var (group, size) in demography.GroupSizes.Index())
        {
            sizes[division.TileOf(demography.TraitsOf(group))] += size;
        }

        return (Tiling.InStrips([.. division.Labels.Zip(sizes)]), division.TileOf);
    }

    /// <summary>Rows run to and fro, so that a household at the end of one goes on just below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Seat(AgentRecords records, Func<Traits, int> tileOf)
    {
        int[] seats = new int[agents];
        var cursors = new (int NextRow, int Cell, int Direction, int Free)[Tiles.Count];
        for (int agent = 0; agent < agents; agent++)
        {
            int index = tileOf(records.TraitsOf(agent));
            ref var cursor = ref cursors[index];
            while (cursor.Free == 0)
            {
                var (tile, row) = (Tiles[index], cursor.NextRow);
                var (start, length) = tile.Row(row);
                int first = ((tile.Top + row) * Width) + tile.Left + start;
                cursor = row % 2 == 0 ? (row + 1, first, 1, length) : (row + 1, first + length - 1, -1, length);
            }

            seats[agent] = cursor.Cell;
            beforeOutbreak[cursor.Cell] = (byte)CellLook.Susceptible;
            cursor.Cell += cursor.Direction;
            cursor.Free--;
        }

        return seats;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinHousemates(Population population, int home)
    {
        for (int agent = 1; agent < agents; agent++)
        {
            if (population.HouseholdOf(agent, home).First == agent)
            {
                continue;
            }

            int first = Math.Min(CellOf(agent - 1), CellOf(agent)),
                second = Math.Max(CellOf(agent - 1), CellOf(agent));
            if (second - first == Width)
            {
                beforeOutbreak[first] |= MapCell.JoinsDown;
                beforeOutbreak[second] |= MapCell.JoinsUp;
            }
            else if (second - first == 1 && second % Width > 0)
            {
                beforeOutbreak[first] |= MapCell.JoinsRight;
                beforeOutbreak[second] |= MapCell.JoinsLeft;
            }
        }
    }
}
