using Xunit.Sdk;

namespace AgentEpi.Tests.Support;

/// <summary>
/// Marks a test or a class that a plain <c>dotnet test</c> leaves out. It runs under .ci/run, with
/// <c>-p:LongTests=true</c>, and under any <c>--filter</c> that matches it.
/// </summary>
/// <remarks>xUnit reads a trait from its attribute's arguments, so they are there, with defaults.</remarks>
[TraitDiscoverer("Xunit.Sdk.TraitDiscoverer", "xunit.core")]
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class LongAttribute(string name = "Duration", string value = "Long") : Attribute, ITraitAttribute
{
    public string Name { get; } = name;

    public string Value { get; } = value;
}
