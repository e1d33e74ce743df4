using System.Numerics;
using AgentEpi.Engine.Steps;
using AgentEpi.Numerics;
using AgentEpi.Populations;
using AgentEpi.Scenarios;

namespace AgentEpi.Engine.Compilation;

/// <summary>Everything that a device needs to run a scenario, as integers and flat arrays.</summary>
internal sealed class CompiledScenario
{
    private const int MostWindows = 8 << 20,
        MostTallies = 1 << 28;
    private const double MostContactsPerCase = 1e6,
        SlowingToWarnOf = 0.01;

    public CompiledScenario(Scenario scenario, Population population, bool recordsTree)
    {
        (Scenario, Population, Columns) = (scenario, population, SeriesColumns.Of(scenario));
        Transmission = ContactRates.Of(scenario, population.Demography, population);
        WindowsPerDay = scenario.WindowsPerDay ?? WindowChoice.WindowsPerDay(scenario.Disease, Transmission.R0);
        var tables = new SamplerTables();
        var interventions = new InterventionCompiler(scenario, population, tables);
        var model = CompileCourse(tables, recordsTree);
        interventions.Compile(ref model);
        Channels = new ChannelCompiler(scenario, population, tables).Compile(Transmission, ref model);
        Arrivals = new ArrivalCompiler(scenario, population.Demography, tables).Compile();
        (Effects, Pieces, Switched) = ([.. interventions.Effects], [.. interventions.Pieces], interventions.Switched);
        Risks = new Risks[model.Ages];
        for (int age = 0; age < Risks.Length; age++)
        {
            Risks[age] = RisksOf(scenario.Severity, age);
        }

        model.ChannelCount = Channels.Length;
        model.TalliesPerRow = model.Features == Features.None ? (int)Tally.Removals + 1 : (int)Tally.Count;
        (Model, Tables) = (model, tables.ToArray());
        CheckLimits();
    }

    public Scenario Scenario { get; }

    public Population Population { get; }

    public ContactRates Transmission { get; }

    public Series[] Columns { get; }

    public int WindowsPerDay { get; }

    public CompiledModel Model { get; }

    public long[] Tables { get; }

    public ContactChannel[] Channels { get; }

    public ContactEffect[] Effects { get; }

    public EffectPiece[] Pieces { get; }

    public Risks[] Risks { get; }

    public Arrival[] Arrivals { get; }

    public IReadOnlyList<Intervention> Switched { get; }

    public bool IsPlain => Model.Features == Features.None;

    /// <summary>With the spare day for what falls after the end.</summary>
    public long TalliesPerSlot => (Model.LastDay + 2L) * Model.TallyRows * Model.TalliesPerRow;

    public long GaugesPerSlot => Model.Has(Features.Switches) ? (Model.LastWindow + 1L) * (int)Gauge.Count : 0;

    /// <summary>What every device keeps for each cell: its claim, and whatever the features add.</summary>
    public int StateBytesPerCell =>
        sizeof(int)
        + (Model.Has(Features.Reinfection) ? 4 * sizeof(int) : 0)
        + (Model.Has(Features.Quarantine) ? sizeof(int) : 0)
        + (Model.Has(Features.Tracing) ? sizeof(long) : 0)
        + (Model.Has(Features.Tree) ? sizeof(long) : 0);

    /// <summary>How many replicates to run together, for about this many cells, tallies and gauges.</summary>
    public int SlotsFor(long cells, int replicates) =>
        (int)
            Math.Clamp(
                cells / Math.Max(Batch.CellsPerSlot(Model.Agents), Math.Max(TalliesPerSlot, GaugesPerSlot)),
                1,
                replicates
            );

    /// <summary>Says so where the window is too long for the fastest growth that the scenario can reach.</summary>
    public string? WindowWarning()
    {
        double highest =
            Transmission.R0
            * Math.Max(1, Scenario.Variant?.Transmissibility ?? 1)
            * (Effects.Length == 0 ? 1 : ContactCeiling.Highest(Scenario.Days, Scenario.Interventions));
        double slowing = WindowChoice.Slowing(Scenario.Disease, highest, WindowsPerDay);
        string advice =
            WindowsPerDay < Limits.WindowsPerDay ? "Raise engine.windows_per_day." : "Final sizes are not affected.";
        return slowing > SlowingToWarnOf
            ? FormattableString.Invariant(
                $"With {WindowsPerDay} windows a day, growth at its fastest is slowed by about {Math.Min(1, slowing):P0}. {advice}"
            )
            : null;
    }

    private static Risks RisksOf(Severity severity, int age) =>
        new()
        {
            Asymptomatic = Chance.Of(severity.Asymptomatic[age]),
            Hospital = Chance.Of(severity.Hospital[age]),
            Icu = Chance.Of(severity.Icu[age]),
            Death = Chance.Of(severity.Death[age]),
        };

    private CompiledModel CompileCourse(SamplerTables tables, bool recordsTree)
    {
        var (disease, severity, demography) = (Scenario.Disease, Scenario.Severity, Population.Demography);
        static Features If(bool isPresent, Features feature) => isPresent ? feature : Features.None;
        bool hasDetail =
            Population.Records.WordsPerAgent > 0
            || Scenario.Layers is not [CommunityLayer { ContactMatrix: null }]
            || Columns[^1] != Series.NewInfections
            || Scenario.Initial.Recovered > 0;
        return new()
        {
            Seed = Scenario.Seed,
            Agents = demography.Size,
            Regions = demography.Regions,
            Ages = demography.Ages,
            ActivityClasses = demography.Classes,
            WordsPerAgent = Population.Records.WordsPerAgent,
            LastDay = Scenario.Days,
            WindowBits = Clock.TickBits - BitOperations.Log2((uint)WindowsPerDay),
            TallyRows = demography.Ages + (demography.Regions > 1 ? demography.Regions : 0),
            Features =
                If(Population.HasLineUp, Features.LineUp)
                | If(hasDetail, Features.Detail)
                | If(disease.Infectiousness is not UnitMeanDistribution.Constant, Features.Dispersion)
                | If(disease.DeathRatePerDay > 0, Features.CompetingDeath)
                | If(disease.Immunity is not null, Features.Waning)
                | If(Scenario.Variant is not null, Features.Variant)
                | If(recordsTree, Features.Tree)
                | If(Scenario.Reporting is not null, Features.Surveillance),
            Exponential = tables.Add(Period.Exponential(1)),
            Latent = tables.Add(disease.Latent),
            Infectious = tables.Add(disease.Infectious),
            Infectiousness = disease.Dispersion is not null ? tables.Add(disease.Infectiousness, mean: 1) : default,
            CompetingDeath =
                disease.DeathRatePerDay > 0 ? tables.Add(Period.Exponential(1 / disease.DeathRatePerDay)) : default,
            Immunity = tables.Add(disease.Immunity ?? Period.None),
            ToHospital = tables.Add(severity.ToHospital),
            HospitalStay = tables.Add(severity.HospitalStay),
            ToIcu = tables.Add(severity.ToIcu),
            IcuStay = tables.Add(severity.IcuStay),
            ToDeath = tables.Add(severity.ToDeath),
            ReportDelay = tables.Add(Scenario.Reporting?.Delay ?? Period.None),
            Report = Chance.Of(Scenario.Reporting?.Fraction ?? 0),
            Escape = Chance.Of(Scenario.Variant?.ImmuneEscape ?? 0),
            AsymptomaticInfectiousness = FixedPoint.From(severity.AsymptomaticInfectiousness),
            VariantTransmissibility = FixedPoint.From(Scenario.Variant?.Transmissibility ?? 1),
        };
    }

    private void CheckLimits()
    {
        FormattableString? cause = null;
        if (Model.LastWindow > MostWindows)
        {
            cause =
                $"{Scenario.Days:N0} days of {WindowsPerDay} windows pass the limit of {MostWindows:N0} windows. Lower \"days\" or the rates.";
        }
        else if (TalliesPerSlot > MostTallies)
        {
            cause =
                $"{Scenario.Days:N0} days for {Model.TallyRows:N0} regions and age bands are too many to count. Lower \"days\".";
        }
        else if (
            Transmission.R0 > MostContactsPerCase
            || Channels.Any(channel => channel.Rate > FixedPoint.From(1e3 * MostContactsPerCase))
        )
        {
            cause =
                $"the layers' rates and weights give {Transmission.R0:G3} infectious contacts a case, and the limit is {MostContactsPerCase:N0}.";
        }
        else if (Model.Has(Features.Tree) && Model.Agents > InfectionSource.MostAgents)
        {
            cause = $"a tree can be recorded for at most {InfectionSource.MostAgents:N0} agents.";
        }

        if (cause is not null)
        {
            throw new BadInputException(new SourceLocation(Scenario.Name), FormattableString.Invariant(cause));
        }
    }
}
