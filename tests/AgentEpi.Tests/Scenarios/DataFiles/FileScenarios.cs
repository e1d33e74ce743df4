using AgentEpi.Scenarios;

namespace AgentEpi.Tests.Scenarios.DataFiles;

/// <summary>Loads small scenarios around data files. In a file's text, a | ends a line.</summary>
public abstract class FileScenarios : IDisposable
{
    private protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Scenario Load(string keys, string? file = null)
    {
        if (file is not null)
        {
            Write("t.csv", file);
        }

        return Scenario.Load(
            Scratch.Write("s.toml", $"days = 9\ninitial.exposed = 1\ndisease = {{ infectious = 5, r0 = 2 }}\n{keys}")
        );
    }

    private protected string Write(string name, string text) => Scratch.Write(name, text.Replace('|', '\n') + "\n");

    private protected string Refusal(string keys, string? file = null) =>
        Assert.Throws<BadInputException>(() => Load(keys, file)).Message;

    /// <summary>An empty text means no warning at all.</summary>
    private protected static void AssertWarns(string text, Scenario scenario)
    {
        Assert.Contains(text, string.Join('\n', scenario.Warnings));
        Assert.True(text.Length > 0 || scenario.Warnings.Count == 0, string.Join('\n', scenario.Warnings));
    }
}
