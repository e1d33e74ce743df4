using AgentEpi.Ensembles.Trees;
using AgentEpi.Scenarios;

namespace AgentEpi.Ensembles;

/// <summary>Who infected whom, and when: a row of tree.csv. Times are in days, and may lie after the last.</summary>
public sealed class Infection
{
    private readonly CaseHistory history;
    private readonly Scenario scenario;

    internal Infection(CaseHistory history, Scenario scenario) => (this.history, this.scenario) = (history, scenario);

    /// <summary>The id of the person infected: that of the scenario's files, or else a number from 0.</summary>
    public string Agent => scenario.People.NameOf(history.Record.Agent);

    /// <summary>The id of the person who infected them. Null for initial and imported cases.</summary>
    public string? Infector => history.Record.Infector is int infector ? scenario.People.NameOf(infector) : null;

    /// <summary>The name of the layer in which they met. Null for initial and imported cases.</summary>
    public string? Layer => history.Record.Layer is int layer ? scenario.Layers[layer].Name : null;

    /// <summary>Whether the infection is by the variant.</summary>
    public bool IsVariant => history.Record.IsVariant;

    /// <summary>The instant of infection.</summary>
    public double Day => history.Record.Day;

    /// <summary>The onset of symptoms, which without written stages is on becoming infectious. Null for none.</summary>
    public double? OnsetDay => double.IsNaN(history.OnsetDay) ? null : history.OnsetDay;

    /// <summary>The start of the first infectious stage. Null where there is none.</summary>
    public double? InfectiousDay => history.IsEverInfectious ? history.Record.InfectiousDay : null;

    /// <summary>The end of the last infectious stage. Null where there is none.</summary>
    public double? EndDay => history.IsEverInfectious ? history.Record.EndDay : null;
}
