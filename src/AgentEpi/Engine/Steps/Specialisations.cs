namespace AgentEpi.Engine.Steps;

/// <summary>
/// Says at compile time which features the step can meet, so that the code for the others is left out.
/// </summary>
internal interface ISpecialisation
{
    Features Possible { get; }
}

/// <summary>SEIR with everyone mixing.</summary>
internal readonly struct PlainSeir : ISpecialisation
{
    public Features Possible => Features.None;
}

/// <summary>Any course, with everyone mixing.</summary>
internal readonly struct AnyCourse : ISpecialisation
{
    public Features Possible =>
        Features.Stages | Features.SeveralInfectiousStages | Features.CompetingDeath | Features.Dispersion;
}

internal readonly struct AllFeatures : ISpecialisation
{
    public Features Possible => ~Features.None;
}

/// <summary>For OpenCL devices without 64-bit atomics.</summary>
internal readonly struct WithoutCarrying : ISpecialisation
{
    public Features Possible => ~Features.Carrying;
}
