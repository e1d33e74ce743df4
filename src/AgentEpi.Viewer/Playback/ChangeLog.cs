using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Playback;

/// <summary>
/// Every change of every cell, filed by step, with the counts that result. A change is the exclusive or of two looks,
/// so applying it again undoes it, and going back costs no more than going on.
/// </summary>
internal sealed class ChangeLog
{
    private readonly AgentLayout layout;
    private readonly int[] counts,
        ends,
        infections;
    private readonly uint[]? changes;

    public ChangeLog(
        Scenario scenario,
        CaseRecord[] tree,
        Superspreader[] spreaders,
        AgentLayout layout,
        CancellationToken cancellation
    )
    {
        this.layout = layout;
        LastStep = scenario.Days * PlaybackSteps.PerDay;
        (counts, ends, infections) = (
            new int[(LastStep + 1) * MapCell.Looks],
            new int[LastStep + 1],
            new int[LastStep + 1]
        );
        counts[(int)CellLook.Susceptible] = scenario.People.Size;

        // A counting sort: the first pass sizes each step, and the second fills it.
        FileAll(scenario, tree, spreaders, cancellation);
        changes = GC.AllocateUninitializedArray<uint>(Accumulate());
        FileAll(scenario, tree, spreaders, cancellation);
    }

    public int LastStep { get; }

    /// <summary>Superspreaders are among the infectious too.</summary>
    public int Count(CellLook look, int step) =>
        counts[(step * MapCell.Looks) + (int)look]
        + (look == CellLook.Infectious ? counts[(step * MapCell.Looks) + (int)CellLook.Superspreader] : 0);

    /// <summary>Infections by contact up to a step. Initial and imported cases are not in it.</summary>
    public int Transmissions(int step) => infections[step];

    /// <summary>Takes the cells from the step before to this one, or back. Returns the number of changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Toggle(int step, byte[] cells)
    {
        var ofStep = changes.AsSpan((step == 0 ? 0 : ends[step - 1])..ends[step]);
        foreach (uint change in ofStep)
        {
            cells[change >> MapCell.LookBits] ^= (byte)(change & MapCell.LookMask);
        }

        return ofStep.Length;
    }

    /// <summary>Turns each step's differences into totals, and its size into its start.</summary>
    private int Accumulate()
    {
        for (int index = MapCell.Looks; index < counts.Length; index++)
        {
            counts[index] += counts[index - MapCell.Looks];
        }

        int total = 0;
        for (int step = 0; step <= LastStep; step++)
        {
            (ends[step], total) = (total, checked(total + ends[step]));
            infections[step] += step > 0 ? infections[step - 1] : 0;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FileAll(
        Scenario scenario,
        CaseRecord[] tree,
        Superspreader[] spreaders,
        CancellationToken cancellation
    )
    {
        // A variant can cut immunity short, which only the agent's next record shows. So this walks backwards.
        int[]? nextTicks = scenario.Variant is null ? null : new int[scenario.People.Size];
        nextTicks.AsSpan().Fill(Clock.Never);
        for (int index = tree.Length - 1; index >= 0; index--)
        {
            cancellation.ThrowIfCancellationRequested();
            ref readonly var record = ref tree[index];
            int susceptibleTick = record.WanesTick;
            if (nextTicks is not null)
            {
                susceptibleTick = Math.Min(susceptibleTick, nextTicks[record.Agent]);
                nextTicks[record.Agent] = record.Tick;
            }

            FileCourse(record, susceptibleTick);
        }

        foreach (var spreader in spreaders)
        {
            File(layout.CellOf(spreader.Agent), spreader.FromTick, CellLook.Infectious, CellLook.Superspreader);
            File(layout.CellOf(spreader.Agent), spreader.UntilTick, CellLook.Superspreader, CellLook.Infectious);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FileCourse(in CaseRecord record, int susceptibleTick)
    {
        int cell = layout.CellOf(record.Agent);
        var immune = record.Kind == ClaimKind.Dose ? CellLook.Vaccinated : CellLook.Recovered;
        if (record.IsInfection)
        {
            File(cell, record.Tick, CellLook.Susceptible, CellLook.Exposed);
            File(cell, record.InfectiousTick, CellLook.Exposed, CellLook.Infectious);
            File(cell, record.EndTick, CellLook.Infectious, CellLook.Recovered);
            File(cell, record.DeathTick, CellLook.Recovered, CellLook.Dead);
        }
        else
        {
            File(cell, record.Tick, CellLook.Susceptible, immune);
        }

        File(cell, susceptibleTick, immune, CellLook.Susceptible);
        if (changes is null && record.Infector is not null && PlaybackSteps.OfTick(record.Tick) <= LastStep)
        {
            infections[PlaybackSteps.OfTick(record.Tick)]++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void File(int cell, int tick, CellLook from, CellLook to)
    {
        int step = PlaybackSteps.OfTick(tick);
        if (step > LastStep)
        {
            return;
        }

        int place = ends[step]++;
        if (changes is null)
        {
            counts[(step * MapCell.Looks) + (int)from]--;
            counts[(step * MapCell.Looks) + (int)to]++;
        }
        else
        {
            changes[place] = ((uint)cell << MapCell.LookBits) | (uint)(from ^ to);
        }
    }
}
