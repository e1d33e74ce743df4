using System.Numerics;
using System.Runtime.CompilerServices;
using AgentEpi.Numerics;
using AgentEpi.Populations;

namespace AgentEpi.Viewer.Layouts;

/// <summary>
/// A small network as dots and lines. All nodes push each other away, the better connected the harder; edges pull
/// like springs; and a pull to the middle keeps the loose parts in sight.
/// </summary>
internal sealed class NetworkDrawing
{
    public const int MostAgents = 4_000;

    /// <summary>More lines than this are a grey sheet. The heaviest are kept.</summary>
    private const int MostEdges = 9_000,
        MostEdgesPerAgent = 6;

    private const float Gravity = 0.22f;

    /// <param name="population">Holds the edges.</param>
    /// <param name="layers">Its network layers.</param>
    /// <param name="seats">Where the agents start, in cells.</param>
    /// <param name="extent">The room, in cells.</param>
    public NetworkDrawing(Population population, IEnumerable<int> layers, Vector2[] seats, Vector2 extent)
    {
        var all = layers
            .SelectMany(layer => Adjacency.EdgesOf(population, layer))
            .AggregateBy(
                edge => (Low: Math.Min(edge.From, edge.To), High: Math.Max(edge.From, edge.To)),
                0.0,
                (weight, edge) => Math.Max(weight, edge.Weight)
            )
            .Select(pair => (From: pair.Key.Low, To: pair.Key.High, Weight: pair.Value))
            .ToList();
        int[] degrees = new int[seats.Length];
        all.ForEach(edge => (degrees[edge.From], degrees[edge.To]) = (degrees[edge.From] + 1, degrees[edge.To] + 1));
        double meanWeight = Math.Max(double.Epsilon, all.Select(edge => edge.Weight).DefaultIfEmpty().Average());

        // Equal weights are put in a scattered order, so that those drawn are a sample from all over.
        var springs = all.OrderByDescending(edge => (float)edge.Weight)
            .ThenBy(edge => SplitMix.Mix(((ulong)edge.From << 32) | (uint)edge.To))
            .Take(10 * MostEdges)
            .Select(edge => (edge.From, edge.To, Pull: (float)(edge.Weight / meanWeight)))
            .ToArray();
        Edges =
        [
            .. springs
                .Take(Math.Min(MostEdges, Math.Max(1_500, MostEdgesPerAgent * seats.Length)))
                .Select(edge => (edge.From, edge.To)),
        ];
        AllEdges = all.Count;
        Places = Relax(seats, springs, extent);
        float meanDegree = Math.Max(1, 2f * all.Count / seats.Length);
        Radii = Array.ConvertAll(degrees, degree => 0.23f * Math.Clamp(MathF.Sqrt(degree / meanDegree), 0.7f, 5));
    }

    /// <summary>By agent, in cells.</summary>
    public Vector2[] Places { get; }

    /// <summary>In cells. An agent's area shows its number of neighbours.</summary>
    public float[] Radii { get; }

    /// <summary>Those that are drawn.</summary>
    public (int From, int To)[] Edges { get; }

    public int AllEdges { get; }

    private static Vector2[] Relax(Vector2[] seats, (int From, int To, float Pull)[] springs, Vector2 extent)
    {
        int nodes = seats.Length,
            padded = nodes + Vector<float>.Count,
            rounds = (int)Math.Clamp(8e8 / nodes / nodes, 80, 400);
        var (x, y, masses, pulls) = (new float[padded], new float[padded], new float[padded], new Vector2[nodes]);
        foreach (var (node, seat) in seats.Index())
        {
            (x[node], y[node], masses[node]) = ((2 * seat.X / extent.X) - 1, (2 * seat.Y / extent.Y) - 1, 1);
        }

        Array.ForEach(springs, edge =>
            (masses[edge.From], masses[edge.To]) = (masses[edge.From] + edge.Pull, masses[edge.To] + edge.Pull)
        );
        float repulsion = Gravity / masses.Sum();
        for (int round = 0; round < rounds; round++)
        {
            Array.Clear(pulls);
            foreach (var (from, to, pull) in springs)
            {
                var force = pull * new Vector2(x[to] - x[from], y[to] - y[from]);
                (pulls[from], pulls[to]) = (pulls[from] + force, pulls[to] - force);
            }

            float longestStep = 0.2f * MathF.Pow(0.02f, round / (float)rounds);
            for (int node = 0; node < nodes; node++)
            {
                var place = new Vector2(x[node], y[node]);
                var step =
                    (pulls[node] / masses[node])
                    + (repulsion * Push(place, x, y, masses, nodes))
                    - (Gravity * place * new Vector2(1, extent.X / extent.Y));
                step *= Math.Min(0.8f, longestStep / (step.Length() + 1e-9f));
                (x[node], y[node]) = (place.X + step.X, place.Y + step.Y);
            }
        }

        Vector2[] places = [.. x.Take(nodes).Zip(y, (across, down) => new Vector2(across, down))];
        Vector2 least = places.Aggregate(Vector2.Min),
            size = places.Aggregate(Vector2.Max) - least + new Vector2(1e-6f),
            margin = Vector2.Max(new(0.5f), 0.025f * extent);
        return Array.ConvertAll(places, place => margin + ((place - least) / size * (extent - (2 * margin))));
    }

    /// <summary>Each other node pushes by its mass over its distance. The padding has no mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2 Push(Vector2 place, float[] x, float[] y, float[] masses, int nodes)
    {
        Vector<float> across = default,
            down = default,
            softening = new(0.002f / nodes);
        for (int first = 0; first < nodes; first += Vector<float>.Count)
        {
            Vector<float> dx = new Vector<float>(place.X) - new Vector<float>(x, first),
                dy = new Vector<float>(place.Y) - new Vector<float>(y, first),
                strength = new Vector<float>(masses, first) / ((dx * dx) + (dy * dy) + softening);
            (across, down) = (across + (strength * dx), down + (strength * dy));
        }

        return new(Vector.Sum(across), Vector.Sum(down));
    }
}
