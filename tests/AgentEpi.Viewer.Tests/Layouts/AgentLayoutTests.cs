using System.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Layouts;
using CsCheck;
using static System.FormattableString;

namespace AgentEpi.Viewer.Tests.Layouts;

public class AgentLayoutTests
{
    private const string Common = "days = 1\ninitial.exposed = 1\ndisease = { r0 = 2, infectious = 5 }\n";

    [Fact]
    public void Everyone_has_a_cell_of_their_own_within_their_regions_tile()
    {
        var regions = Gen.Select(Gen.Int[1, 900], Gen.Int[-3, 3], Gen.Int[175, 185]).Array[2, 20];
        Gen.Select(regions, Gen.Bool)
            .Sample(
                (rows, isPlaced) =>
                {
                    var scenario = Scenario.Parse(
                        Common
                            + "travel.share = 0.1\n"
                            + string.Concat(
                                rows.Select(
                                    (row, index) =>
                                        Invariant($"[[region]]\nname = 'r{index}'\nsize = {row.Item1}\n")
                                        + (
                                            isPlaced
                                                ? Invariant($"latitude = {row.Item2}\nlongitude = {row.Item3}\n")
                                                : ""
                                        )
                                )
                            )
                    );
                    var population = Population.Build(scenario);
                    var layout = new AgentLayout(scenario, population);
                    Assert.Equal(
                        scenario.PopulationSize,
                        layout.NewCells().Count(cell => cell == (byte)CellLook.Susceptible)
                    );
                    for (int agent = 0; agent < scenario.PopulationSize; agent++)
                    {
                        var (tile, (column, row)) = (
                            layout.Tiles[population.Records.TraitsOf(agent).Region],
                            (layout.CellOf(agent) % layout.Width, layout.CellOf(agent) / layout.Width)
                        );
                        Assert.True((uint)(column - tile.Left) < tile.Width && (uint)(row - tile.Top) < tile.Height);
                        Assert.Equal(agent, layout.AgentIn(layout.CellOf(agent)));
                    }
                },
                seed: "0000000000001",
                iter: 40,
                threads: 1
            );
    }

    [Fact]
    public void Regions_stand_as_they_do_on_a_map()
    {
        var tiles = Tiling.InPlace(Scenario.Load("lecture-regions").People.Regions).ToDictionary(tile => tile.Label);
        Assert.Equal("Manaus", tiles.Values.MinBy(tile => tile.Left)!.Label);
        Assert.Equal("Porto Alegre", tiles.Values.MaxBy(tile => tile.Top)!.Label);
        Assert.Equal(Math.Sqrt(210 / 10.0), tiles["São Paulo"].Width / (double)tiles["Cuiabá"].Width, tolerance: 0.06);
    }

    [Fact]
    public void Housemates_stand_next_to_each_other_and_are_joined_to_nobody_else()
    {
        var scenario = Scenario.Parse(
            Common + "population.size = 3_000\nlayer = [{ type = 'household', sizes = [0.2, 0.2, 0.2, 0.4] }]"
        );
        var population = Population.Build(scenario);
        var layout = new AgentLayout(scenario, population);
        byte[] cells = layout.NewCells();
        for (int agent = 0; agent < 3_000; agent++)
        {
            var (first, count) = population.HouseholdOf(agent, householdLayer: 0);
            int neighbours = (agent > first ? 1 : 0) + (agent < first + count - 1 ? 1 : 0);
            Assert.Equal(neighbours, BitOperations.PopCount((uint)cells[layout.CellOf(agent)] >> MapCell.LookBits));
        }
    }

    [Fact]
    public void A_lattice_is_its_own_map()
    {
        var scenario = Scenario.Parse(Common + "population.size = 1_005\nlayer = [{ type = 'lattice', width = 50 }]");
        var layout = new AgentLayout(scenario, Population.Build(scenario));
        Assert.Equal((50, 21, new Vector2(23.5f, 2.5f)), (layout.Width, layout.Height, layout.PlaceOf(123)));
    }
}
