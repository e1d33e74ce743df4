using System.Runtime.CompilerServices;
using AgentEpi.Engine.Steps;
using AgentEpi.Scenarios;
using AgentEpi.Viewer.Layouts;

namespace AgentEpi.Viewer.Playback;

/// <summary>
/// Every change of every cell, filed by step, with the counts that result. A change is the exclusive or of two looks,
/// so applying it again undoes it, and going back costs no more than going on. After an action, the steps before
/// it are copied from the log that was on show, and only the later ones are filed.
/// </summary>
internal sealed class ChangeLog
{
    private readonly AgentLayout layout;
    private readonly CaseHistories cases;
    private readonly CellLook[] stageLooks;
    private readonly int width,
        keptStep;
    private readonly int[] counts,
        ends,
        infections;
    private readonly uint[]? changes;

    public ChangeLog(
        Scenario scenario,
        CaseHistories cases,
        Superspreader[] spreaders,
        AgentLayout layout,
        Reel? past,
        CancellationToken cancellation
    )
    {
        (this.layout, this.cases) = (layout, cases);
        stageLooks = [.. cases.Course.Stages.Select(stage => MapCell.LookOf(stage.Compartment))];
        LastStep = scenario.Days * PlaybackSteps.PerDay;
        width = MapCell.Looks + (cases.HasStages ? stageLooks.Length : 0);
        (counts, ends, infections) = (new int[(LastStep + 1) * width], new int[LastStep + 1], new int[LastStep + 1]);
        counts[(int)CellLook.Susceptible] = scenario.People.Size;
        keptStep = Math.Min(past?.TrueUntilStep ?? -1, LastStep);
        var kept = past?.Outbreak.Log;
        kept?.counts.AsSpan(0, (keptStep + 1) * width).CopyTo(counts);
        kept?.ends.AsSpan(0, keptStep + 1).CopyTo(ends);
        kept?.infections.AsSpan(0, keptStep + 1).CopyTo(infections);

        // A counting sort: the first pass sizes each step, and the second fills it.
        FileAll(scenario, spreaders, cancellation);
        changes = GC.AllocateUninitializedArray<uint>(Accumulate());
        kept?.changes.AsSpan(0, ends[keptStep]).CopyTo(changes);
        FileAll(scenario, spreaders, cancellation);
    }

    public int LastStep { get; }

    /// <summary>Superspreaders are among the infectious too.</summary>
    public int Count(CellLook look, int step) =>
        counts[(step * width) + (int)look]
        + (look == CellLook.Infectious ? counts[(step * width) + (int)CellLook.Superspreader] : 0);

    /// <summary>Those in a stage, where the histories hold the stages.</summary>
    public int CountIn(int stage, int step) => counts[(step * width) + MapCell.Looks + stage];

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
        for (int index = Math.Max(1, keptStep + 1) * width; index < counts.Length; index++)
        {
            counts[index] += counts[index - width];
        }

        int total = keptStep < 0 ? 0 : ends[keptStep];
        for (int step = keptStep + 1; step <= LastStep; step++)
        {
            (ends[step], total) = (total, checked(total + ends[step]));
            infections[step] += step > 0 ? infections[step - 1] : 0;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FileAll(Scenario scenario, Superspreader[] spreaders, CancellationToken cancellation)
    {
        // Immunity can be cut short by a variant, and a vaccine's protection by an infection or another dose.
        bool canCutShort =
            scenario.Variant is not null
            || scenario.Interventions.Any(given => given is Vaccination { IsSimple: false });
        var latest = canCutShort ? new LatestImmunity[scenario.People.Size] : null;
        var (tree, events) = (cases.Tree, cases.Events);
        for (int index = 0, next = 0; index < tree.Length || next < events.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (next < events.Length && (index == tree.Length || ComesBefore(events[next], tree[index])))
            {
                FileProtection(events[next], ref latest![events[next].Agent]);
                next++;
                continue;
            }

            ref readonly var record = ref tree[index++];
            var course = cases.EventsOf(record, next);
            next += course.Length;
            if (latest is null && course.IsEmpty && !HasChangesToFile(record))
            {
                continue;
            }

            var immune = FileCourse(record, course);
            if (latest is not null)
            {
                CutShort(record.Agent, latest[record.Agent], record.Tick);
                latest[record.Agent] = new(record.Tick, record.WanesTick, immune, HasRecord: true);
            }
        }

        foreach (var spreader in spreaders)
        {
            File(layout.CellOf(spreader.Agent), spreader.FromTick, CellLook.Infectious, CellLook.Superspreader);
            File(layout.CellOf(spreader.Agent), spreader.UntilTick, CellLook.Superspreader, CellLook.Infectious);
        }
    }

    private static bool ComesBefore(in CaseEvent change, in CaseRecord record) =>
        change.StartTick < record.Tick || (change.StartTick == record.Tick && change.Agent < record.Agent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsToFile(int step) => (uint)(step - keptStep - 1) < (uint)(LastStep - keptStep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasChangesToFile(in CaseRecord record) =>
        PlaybackSteps.OfTick(record.EndTick) > keptStep
        || IsToFile(PlaybackSteps.OfTick(record.DeathTick))
        || IsToFile(PlaybackSteps.OfTick(record.WanesTick));

    private void FileProtection(in CaseEvent protection, ref LatestImmunity latest)
    {
        if (latest.HasRecord && cases.Voids(latest.RecordTick, protection))
        {
            return;
        }

        int cell = layout.CellOf(protection.Agent);
        CutShort(protection.Agent, latest, protection.StartTick);
        File(cell, protection.StartTick, CellLook.Susceptible, CellLook.Vaccinated);
        File(cell, protection.Tick, CellLook.Vaccinated, CellLook.Susceptible);
        latest = latest with { UntilTick = protection.Tick, Look = CellLook.Vaccinated };
    }

    /// <summary>Ends an immunity early, and undoes the end that was filed for it.</summary>
    private void CutShort(int agent, LatestImmunity immunity, int tick)
    {
        if (tick < immunity.UntilTick)
        {
            File(layout.CellOf(agent), tick, immunity.Look, CellLook.Susceptible);
            File(layout.CellOf(agent), immunity.UntilTick, CellLook.Susceptible, immunity.Look);
        }
    }

    /// <summary>Returns the look in which the agent waits to be susceptible again, or to be replaced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellLook FileCourse(in CaseRecord record, ReadOnlySpan<CaseEvent> course)
    {
        int cell = layout.CellOf(record.Agent);
        var look = CellLook.Susceptible;
        if (!record.IsInfection)
        {
            Become(record.Tick, record.Kind == ClaimKind.Dose ? CellLook.Vaccinated : CellLook.Recovered);
        }
        else if (!cases.HasStages)
        {
            Become(record.Tick, CellLook.Exposed);
            Become(record.InfectiousTick, CellLook.Infectious);
            Become(record.EndTick, CellLook.Recovered);
        }
        else
        {
            int index = 0;
            for (; course[index].Stage is int stage; index++)
            {
                Become(course[index].Tick, stageLooks[stage]);
                CountStage(stage, course[index].Tick, 1);
                CountStage(stage, course[index + 1].Tick, -1);
            }

            Become(course[index].Tick, CellLook.Recovered);
        }

        if (record.DeathTick != Clock.Never)
        {
            Become(record.DeathTick, CellLook.Dead);
        }

        File(cell, record.WanesTick, look, CellLook.Susceptible);
        if (changes is null && record.Infector is not null && IsToFile(PlaybackSteps.OfTick(record.Tick)))
        {
            infections[PlaybackSteps.OfTick(record.Tick)]++;
        }

        return look;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Become(int tick, CellLook next)
        {
            File(cell, tick, look, next);
            look = next;
        }
    }

    private void CountStage(int stage, int tick, int change)
    {
        if (changes is null && PlaybackSteps.OfTick(tick) is int step && IsToFile(step))
        {
            counts[(step * width) + MapCell.Looks + stage] += change;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void File(int cell, int tick, CellLook from, CellLook to)
    {
        int step = PlaybackSteps.OfTick(tick);
        if (!IsToFile(step) || from == to)
        {
            return;
        }

        int place = ends[step]++;
        if (changes is null)
        {
            counts[(step * width) + (int)from]--;
            counts[(step * width) + (int)to]++;
        }
        else
        {
            changes[place] = ((uint)cell << MapCell.LookBits) | (uint)(from ^ to);
        }
    }

    private readonly record struct LatestImmunity(int RecordTick, int UntilTick, CellLook Look, bool HasRecord);
}
