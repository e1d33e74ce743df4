using AgentEpi.Scenarios;

namespace AgentEpi.Validation;

/// <summary>A log of contacts, in which the order of two meetings decides who can be infected.</summary>
internal static class TimedContactChecks
{
    public static Check[] All =>
        [new("population/timed-contacts", "Infection passes along contacts only in the order of their times", Order)];

    private static IEnumerable<Measurement> Order(ValidationRuns agents)
    {
        // A meeting lasts half a day at a rate of 2, and the first case is a.
        double passes = 1 - Math.Exp(-1);
        var late = Sizes(agents, "b,c,1\na,b,2");
        var inTurn = Sizes(agents, "a,b,1\nb,c,2");
        yield return Measurement.ByChance("b, who meets a", passes, IndependentDraws.ShareOf(late, size => size > 1));
        yield return new("c, who met b the day before", 0, late.Count(size => size == 3), 0);
        yield return Measurement.ByChance(
            "c, who meets b the day after",
            passes * passes,
            IndependentDraws.ShareOf(inTurn, size => size == 3)
        );
    }

    private static List<long> Sizes(ValidationRuns agents, string meetings)
    {
        var folder = Directory.CreateTempSubdirectory("agentepi-");
        try
        {
            string path = Path.Combine(folder.FullName, "meetings.toml");
            File.WriteAllText(Path.Combine(folder.FullName, "meetings.csv"), $"from,to,day\n{meetings}\n");
            File.WriteAllText(
                path,
                """
                days = 4
                disease.infectious = { mean = 10, distribution = 'fixed' }
                layer = [{ type = 'network', file = 'meetings.csv', time = 'day', duration = 0.5, rate = 2 }]
                intervention = [{ type = 'import', agent = 'a', cases = 1 }]
                """
            );
            return agents.Run(Scenario.Load(path), 50_000, replicate => replicate.FinalSize);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
