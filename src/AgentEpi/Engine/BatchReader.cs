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

    /// <summary>Contacts, and changes of state up to the last day, in the replicates read so far.</summary>
    public long Events { get; private set; } = result.Contacts;

    public Replicate[] Read()
    {
        var demography = compiled.Population.Demography;
        var trees = model.Has(Features.Tree) ? TreeOrder.BySlot(result.Log, batch) : null;
        var replicates = new Replicate[batch.Slots];
        for (int slot = 0; slot < replicates.Length; slot++)
        {
            var whole = Read(slot, firstRow: 0, model.Ages, model.Agents);
            var (byAge, finalByAge) = ReadRows(slot, 0, model.Ages, demography.PeopleAged);
            var (byRegion, finalByRegion) = ReadRows(slot, model.Ages, model.Regions, region =>
                demography.AgentsOf(region).Count
            );
            Events += whole.Changes;
            replicates[slot] = new()
            {
                Index = batch.FirstReplicate + slot,
                Curves = whole.Curves,
                FinalSize = whole.FinalSize,
                Infections = whole.Infections,
                ByAge = byAge,
                FinalSizeByAge = finalByAge,
                ByRegion = byRegion,
                FinalSizeByRegion = finalByRegion,
                Tree = trees?[slot] ?? [],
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
            (curves[row], finalSizes[row], _, _) = Read(slot, firstRow + row, rows: 1, peopleIn(row));
        }

        return (curves, finalSizes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Curves Curves, long FinalSize, long Infections, long Changes) Read(
        int slot,
        int firstRow,
        int rows,
        int people
    )
    {
        var curves = new Curves(compiled.Columns, model.LastDay);
        var severity = compiled.Scenario.Severity;
        Span<long> today = stackalloc long[(int)Tally.Count],
            soFar = stackalloc long[(int)Tally.Count];
        for (int day = 0; day <= model.LastDay; day++)
        {
            today.Clear();
            for (int row = firstRow; row < firstRow + rows; row++)
            {
                var tallies = result.Tallies.AsSpan(model.TallyIndex(day, batch.Slots, slot, row), model.TalliesPerRow);
                for (int tally = 0; tally < tallies.Length; tally++)
                {
                    today[tally] += tallies[tally];
                    soFar[tally] += tallies[tally];
                }
            }

            long infections = soFar[(int)Tally.Infections],
                infectious = soFar[(int)Tally.Onsets] - soFar[(int)Tally.Removals];
            for (int column = 0; column < compiled.Columns.Length; column++)
            {
                curves.Set(
                    column,
                    day,
                    compiled.Columns[column] switch
                    {
                        Series.Susceptible => people
                            - infections
                            - soFar[(int)Tally.ImmuneChange]
                            - soFar[(int)Tally.VaccinatedChange],
                        Series.Exposed => infections - soFar[(int)Tally.Onsets],
                        Series.Infectious => infectious,
                        Series.Recovered => soFar[(int)Tally.Removals]
                            + soFar[(int)Tally.ImmuneChange]
                            - soFar[(int)Tally.Deaths],
                        Series.NewInfections => day == 0 ? 0 : today[(int)Tally.Infections],
                        Series.Vaccinated => soFar[(int)Tally.VaccinatedChange],
                        Series.Dead => soFar[(int)Tally.Deaths],
                        Series.NewDeaths => today[(int)Tally.Deaths],
                        Series.Hospital => ShareOf(infectious, severity.HospitalShare)
                            ?? soFar[(int)Tally.HospitalChange],
                        Series.Icu => ShareOf(infectious, severity.IcuShare) ?? soFar[(int)Tally.IcuChange],
                        Series.Fatal => ShareOf(infectious, severity.FatalShare) ?? 0,
                        Series.NewSymptomatic => today[(int)Tally.SymptomaticOnsets],
                        Series.Reported => soFar[(int)Tally.Reports],
                        Series.NewReported => today[(int)Tally.Reports],
                        _ => day == 0 ? 0 : today[(int)Tally.VariantInfections],
                    }
                );
            }
        }

        long total = soFar[(int)Tally.Infections];
        long onsets = compiled.Scenario.Disease.Latent.IsNone ? 0 : soFar[(int)Tally.Onsets];
        return (curves, total - soFar[(int)Tally.Reinfections], total, total + onsets + soFar[(int)Tally.Removals]);
    }

    private static long? ShareOf(long people, double? share) =>
        share is null ? null : (long)Math.Round(people * share.Value);
}
