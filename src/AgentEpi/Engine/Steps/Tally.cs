namespace AgentEpi.Engine.Steps;

/// <summary>
/// What is counted by day, for each age band and each region, besides the infections and the ways out of each stage.
/// A scenario keeps only as many of these as reach to the last that it uses.
/// </summary>
internal enum Tally
{
    /// <summary>
    /// Changes to R other than by a course: the initial recovered, waning, escape and the end of a life.
    /// </summary>
    ImmuneChange,
    VaccinatedChange,
    Reports,
    Reinfections,
    VariantInfections,

    /// <summary>Newborns who take the places of the dead.</summary>
    DeadChange,
    Detections,
    IsolatedChange,
    QuarantinedChange,
    Doses,
}
