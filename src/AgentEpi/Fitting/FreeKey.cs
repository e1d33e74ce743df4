using System.Globalization;

namespace AgentEpi.Fitting;

/// <summary>A scenario key to estimate, and the range to look in.</summary>
public sealed class FreeKey
{
    private readonly string text;

    /// <summary>A range between two numbers. A positive one of tenfold or more is searched in ratios.</summary>
    /// <param name="key">Any key that takes a number, such as <c>disease.r0</c> or <c>stage.ill.duration</c>.</param>
    /// <param name="low">The least value.</param>
    /// <param name="high">The greatest.</param>
    public FreeKey(string key, double low, double high)
        : this(string.Create(CultureInfo.InvariantCulture, $"{key}={low:R}:{high:R}")) { }

    /// <summary>A range of days, which the data place on the scenario's clock.</summary>
    /// <param name="key">A key such as <c>intervention.lockdown.day</c>.</param>
    /// <param name="low">A number, a date (<c>2020-03-18</c>), or days before the data end (<c>end-14</c>).</param>
    /// <param name="high">Likewise.</param>
    public FreeKey(string key, string low, string high)
        : this($"{key}={low}:{high}") { }

    internal FreeKey(string text) => this.text = text;

    /// <summary>As KEY=LOW:HIGH.</summary>
    public override string ToString() => text;
}
