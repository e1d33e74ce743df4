namespace AgentEpi.Scenarios;

/// <summary>The most that a scenario may ask for. docs/scenarios.md states the same figures.</summary>
internal static class Limits
{
    public const int Agents = 2_000_000_000;
    public const int Days = 36_500;
    public const int Replicates = 100_000_000;
    public const double RatePerDay = 1_000;
    public const double ReproductionNumber = 1_000;
    public const double ShortestPeriodDays = 0.01;
    public const double ContactFactor = 64;
    public const double ActivityLevel = 1_000;
    public const int ActivityClasses = 64;
    public const int AgeBands = 128;
    public const int OldestAge = 130;
    public const int Regions = 2_000;
    public const int Groups = 1_000_000;
    public const int Layers = 8;
    public const int Stages = 32;
    public const double Infectiousness = 1_000;
    public const double PersonalInfectiousness = 100;
    public const int WatchedSeries = 30;
    public const int GroupSize = 30_000;
    public const int Interventions = 1_000;
    public const int WindowsPerDay = 1_024;
    public const int FileBytes = 16 << 20;
}
