using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Deterministic;

/// <summary>Models whose values are known from elsewhere.</summary>
internal static class KnownCourses
{
    public const string Fixed = "distribution = 'fixed'";

    /// <summary>Legrand and others (2007), for Kikwit.</summary>
    public const string Ebola = """
        disease.beta = 1
        [[stage]]
        name = "incubating"
        duration = 7
        next = "ill"
        [[stage]]
        name = "ill"
        duration = 5.9352
        infectiousness = 0.084
        symptoms = true
        next = { hospital = 0.8, funeral = 0.162, recovered = 0.038 }
        [[stage]]
        name = "hospital"
        duration = 4.676
        infectiousness = 0.11343
        next = { funeral = 0.81, recovered = 0.19 }
        [[stage]]
        name = "funeral"
        duration = 2
        infectiousness = 1.09329
        next = "dead"
        """;

    /// <summary>Keeling and Rohani's carriers.</summary>
    public const string Carriers = """
        disease.beta = 0.2
        population.lifespan = 18_250
        stage = [
          { name = "acute", duration = 10, infectiousness = 1, next = { carrier = 0.4, recovered = 0.6 } },
          { name = "carrier", duration = 1000, infectiousness = 0.1, next = "recovered" },
        ]
        """;

    /// <summary>
    /// Two days of transmission before onset and three after it, so that shares of R0 can be counted.
    /// </summary>
    public const string Presymptomatic = $$"""
        disease.r0 = 5
        stage = [
          { name = "latent", duration = 3, next = "early" },
          { name = "early", duration = { mean = 2, {{Fixed}} }, infectiousness = 1, next = "ill" },
          { name = "ill", duration = { mean = 3, {{Fixed}} }, infectiousness = 1, symptoms = true, next = "recovered" },
        ]
        """;

    public static Scenario AmongAMillion(int days, string keys) =>
        Scenario.Parse($"days = {days}\npopulation.size = 1_000_000\n{keys}");
}
