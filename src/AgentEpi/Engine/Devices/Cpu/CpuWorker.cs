using System.Runtime.CompilerServices;
using AgentEpi.Engine.Compilation;
using AgentEpi.Engine.Steps;

namespace AgentEpi.Engine.Devices.Cpu;

/// <summary>One thread's way through a batch: the phases of each window, and its meetings with the team.</summary>
internal sealed unsafe class CpuWorker<TSpecialisation> : IDisposable
    where TSpecialisation : struct, ISpecialisation
{
    /// <summary>
    /// How many claims gather before they are delivered: more in a team, whose every delivery is a meeting.
    /// </summary>
    private const int SoloPost = 2_048,
        TeamPost = 32_768;

    private readonly CompiledScenario compiled;
    private readonly CompiledModel model;
    private readonly ThreadTeam team;
    private readonly int member;
    private readonly BatchStepper<TSpecialisation> stepper;
    private readonly CpuMemory memory;
    private readonly NativeBuffer<int> ordered = new(0);
    private readonly WindowCalendar<PendingEvent> pending;
    private CancellationToken cancellation;
    private int meeting;

    public CpuWorker(CompiledScenario compiled, CpuState state, ThreadTeam team, int member, int slots)
    {
        (this.compiled, model, this.team, this.member) = (compiled, compiled.Model, team, member);
        stepper = new(model);
        (Tallies, Gauges) = (new(compiled.TalliesPerSlot * slots), new(compiled.GaugesPerSlot * slots));
        pending = new(model.Has(Features.Orders) ? model.LastWindow + 1 : 0);
        memory = state.Memory with
        {
            Tallies = Tallies.Items,
            Gauges = Gauges.Items,
            Records = Records,
            Events = Events,
            Ordered = ordered,
            Pending = pending,
        };
        team.MakeBoxes(member);
    }

    public NativeBuffer<int> Tallies { get; }

    public NativeBuffer<int> Gauges { get; }

    public NativeBuffer<CaseRecord> Records { get; } = new(0);

    public NativeBuffer<CaseEvent> Events { get; } = new(0);

    public long Contacts => stepper.Contacts;

    public long Bytes =>
        stepper.Bytes + Tallies.Bytes + Gauges.Bytes + Records.Bytes + Events.Bytes + ordered.Bytes + pending.Bytes;

    /// <summary>
    /// The first member calls <paramref name="endWindow"/> while the others wait, if there are switches to set.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Batch batch, Action<int> endWindow, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        (stepper.Step, stepper.Contacts, Records.Count, Events.Count) = (new(model, batch, memory), 0, 0, 0);
        Tallies.First(Tallies.Capacity).Clear();
        Gauges.First(Gauges.Capacity).Clear();
        var schedule = new ArrivalSchedule(compiled);
        for (int window = 0; window <= model.LastWindow; )
        {
            var arrivals = schedule.Take(window);
            Arrive(arrivals, areDoses: true, batch.Slots);
            if (model.Has(Features.Orders))
            {
                GiveAndObeyOrders(window);
            }

            Arrive(arrivals, areDoses: false, batch.Slots);
            if (!model.LooksAhead)
            {
                RunPhase(window, takesUp: false);
            }

            bool isIdle = RunPhase(window, takesUp: true) == TeamSignals.Idle;
            if (member == 0)
            {
                endWindow(window);
            }

            // Switches follow the beds even while nobody is infectious, so with them no window is skipped.
            bool hasSwitches = model.Has(Features.Switches);
            if (hasSwitches)
            {
                Exchange(TeamSignals.Idle);
            }

            int nextArrival = schedule.NextWindow;
            window =
                isIdle && (!hasSwitches || nextArrival == ArrivalSchedule.NoWindow) ? nextArrival
                : hasSwitches || team.Size > 1 ? window + 1
                : pending.FirstInUse(
                    window + 1,
                    stepper.FirstBusyWindow(window + 1, Math.Min(nextArrival, model.LastWindow + 1))
                );
        }
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([stepper, Tallies, Gauges, Records, Events, ordered, pending], part =>
            part.Dispose()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(List<(Arrival Arrival, long First, long End)> arrivals, bool areDoses, int slots)
    {
        for (int index = 0; index < arrivals.Count; index++)
        {
            if (arrivals[index].Arrival.Kind == ClaimKind.Dose == areDoses)
            {
                Arrive(arrivals[index].Arrival, arrivals[index].First, arrivals[index].End, slots);
            }
        }
    }

    private void Arrive(in Arrival arrival, long first, long end, int slots)
    {
        for (long share = 1 + (TeamPost / slots); first < end; first += share * team.Size)
        {
            stepper.Arrive(arrival, first + (share * member), Math.Min(end, first + (share * (member + 1))));
            Exchange(TeamSignals.Idle);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GiveAndObeyOrders(int window)
    {
        while (pending.TakePage(window) is { IsEmpty: false } page)
        {
            foreach (var due in page)
            {
                stepper.Step.Respond(due);
            }
        }

        Exchange(TeamSignals.Idle);
        foreach (int cell in ordered.First(ordered.Count))
        {
            stepper.Step.Obey(cell, window);
        }

        ordered.Count = 0;
        Exchange(TeamSignals.Idle);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TeamSignals RunPhase(int window, bool takesUp)
    {
        int post = team.Size == 1 ? SoloPost : TeamPost;
        TeamSignals progress;
        do
        {
            bool hasMore;
            do
            {
                hasMore = takesUp ? stepper.TakeUpClaims(window) : stepper.ResumeContacts(window);
            } while (hasMore && stepper.Outbox.Claims.Count < post);

            progress = Exchange(hasMore ? TeamSignals.Unfinished : TeamSignals.Idle);
        } while ((progress & TeamSignals.Unfinished) != 0);
        return progress;
    }

    /// <summary>Gets every claim made so far, by any thread, to its cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TeamSignals Exchange(TeamSignals report)
    {
        cancellation.ThrowIfCancellationRequested();
        report |=
            stepper.IsIdle && pending.IsEmpty && stepper.Outbox.Claims.Count == 0
                ? TeamSignals.Idle
                : TeamSignals.Pending;
        if (team.Size == 1)
        {
            stepper.Deliver(stepper.Outbox);
        }
        else
        {
            PostToOwners();
            report = team.Meet(meeting, member, report);
            for (int sender = 0; sender < team.Size; sender++)
            {
                stepper.Deliver(team.Box(meeting, sender, member));
            }

            meeting++;
        }

        stepper.Outbox.Clear();
        return report;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PostToOwners()
    {
        Sort(stepper.Outbox.Claims, static box => box.Claims);
        if (model.Has(Features.ClaimDetails))
        {
            Sort(stepper.Outbox.Details, static box => box.Details);
        }
    }

    /// <summary>Sorts items by the owners of the outbox's claims, which they lie beside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort<T>(NativeBuffer<T> items, Func<ClaimBuffer, NativeBuffer<T>> partOf)
        where T : unmanaged
    {
        int owners = team.Size,
            count = items.Count;
        var ends = stackalloc T*[owners];
        for (int owner = 0; owner < owners; owner++)
        {
            var part = partOf(team.Box(meeting, member, owner));
            part.Count = 0;
            ends[owner] = part.Reserve(count);
        }

        var claims = stepper.Outbox.Claims.Items;
        var source = items.Items;
        for (int index = 0; index < count; index++)
        {
            *ends[ThreadTeam.OwnerOf(claims[index].Cell, owners)]++ = source[index];
        }

        for (int owner = 0; owner < owners; owner++)
        {
            var part = partOf(team.Box(meeting, member, owner));
            part.Count = (int)(ends[owner] - part.Items);
        }
    }
}
