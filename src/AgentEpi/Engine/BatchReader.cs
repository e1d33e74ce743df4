using System.Runtime.CompilerServices;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Devices;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine;

/// <summary>Turns a batch's tallies of events into each replicate's daily series.</summary>
internal sealed class BatchReader(CompiledScenario compiled, Batch batch, BatchResult result)
{
    private readonly CompiledModel model = compiled.Model;

    // The tallies of the rows that were read last, summed, with each one's days side by side.
    private readonly int[] byTally = new int[compiled.Model.TalliesPerRow * (compiled.Model.LastDay + 1)];

    private readonly int[] changesOfState =
    [
        .. compiled
            .Passages.Index()
            .Where(p => p.Item.From is null or { Duration.IsNone: false, Compartment: not Series.Recovered })
            .Select(p => p.Index),
    ];

    /// <summary>Contacts, and changes of state up to the last day, in the replicates read so far.</summary>
    public long Events { get; private set; } = result.Contacts;

    public Replicate[] Read()
    {
        var demography = compiled.Population.Demography;
        var trees = model.Has(Features.Tree) ? TreeOrder.BySlot(result.Log, batch) : null;
        var histories = model.Has(Features.Histories) ? TreeOrder.BySlot(result.Events, batch) : null;
        int classes = model.Has(Features.ActivityRows) ? model.ActivityClasses : 1;
        var replicates = new Replicate[batch.Slots];
        for (int slot = 0; slot < replicates.Length; slot++)
        {
            var (byAge, finalByAge) = ReadRows(slot, 0, model.Ages, demography.PeopleAged);
            var (byRegion, finalByRegion) = ReadRows(slot, model.Ages, model.Regions, region =>
                demography.AgentsOf(region).Count
            );
            var (byActivity, finalByActivity) = ReadRows(
                slot,
                model.TallyRows - classes,
                classes,
                demography.PeopleInClass
            );
            var whole = Read(slot, firstRow: 0, model.Ages, model.Agents);
            foreach (int tally in changesOfState)
            {
                Events += Total(tally);
            }

            replicates[slot] = new()
            {
                Index = batch.FirstReplicate + slot,
                Curves = whole.Curves,
                FinalSize = whole.FinalSize,
                Infections = Total(CompiledStage.InfectionsTally),
                ByAge = byAge,
                FinalSizeByAge = finalByAge,
                ByRegion = byRegion,
                FinalSizeByRegion = finalByRegion,
                ByActivity = byActivity,
                FinalSizeByActivity = finalByActivity,
                Tree = trees?[slot] ?? [],
                Histories = histories?[slot] ?? [],
            };
        }

        return replicates;
    }

    private (Curves[] Curves, long[] FinalSizes) ReadRows(int slot, int firstRow, int rows, Func<int, int> peopleIn)
    {
        if (rows == 1)
        {
            return ([], []);
        }

        var (curves, finalSizes) = (new Curves[rows], new long[rows]);
        for (int row = 0; row < rows; row++)
        {
            (curves[row], finalSizes[row]) = Read(slot, firstRow + row, rows: 1, peopleIn(row));
        }

        return (curves, finalSizes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Curves Curves, long FinalSize) Read(int slot, int firstRow, int rows, int people)
    {
        int days = model.LastDay + 1;
        Array.Clear(byTally);
        for (int day = 0; day < days; day++)
        {
            for (int row = firstRow; row < firstRow + rows; row++)
            {
                var tallies = result.Tallies.AsSpan(model.TallyIndex(day, batch.Slots, slot, row), model.TalliesPerRow);
                for (int tally = 0; tally < tallies.Length; tally++)
                {
                    byTally[(tally * days) + day] += tallies[tally];
                }
            }
        }

        var curves = new Curves(compiled.Columns, model.LastDay);
        for (int column = 0; column < compiled.Columns.Length; column++)
        {
            var series = compiled.Columns[column];
            Fill(curves.Edit(series), compiled.Formulas[column], start: series == Series.Susceptible ? people : 0);
        }

        long again = model.Has(Features.Reinfection) ? Total(model.FirstOtherTally + (int)Tally.Reinfections) : 0;
        return (curves, Total(CompiledStage.InfectionsTally) - again);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<double> values, ColumnFormula formula, long start)
    {
        foreach (var (tally, sign) in formula.Terms)
        {
            var changes = byTally.AsSpan(tally * values.Length, values.Length);
            for (int day = 0; day < values.Length; day++)
            {
                values[day] += sign * changes[day];
            }
        }

        values[0] = formula.CountsDayZero ? values[0] + start : 0;
        for (int day = 1; day < values.Length && !formula.IsDaily; day++)
        {
            values[day] += values[day - 1];
        }

        for (int day = 0; day < values.Length && formula.Share is double share; day++)
        {
            values[day] = Math.Round(values[day] * share);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Total(int tally)
    {
        long total = 0;
        foreach (int count in byTally.AsSpan(tally * (model.LastDay + 1), model.LastDay + 1))
        {
            total += count;
        }

        return total;
    }
}
