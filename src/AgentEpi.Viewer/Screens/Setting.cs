using AgentEpi.Viewer.Charts;

namespace AgentEpi.Viewer.Screens;

/// <summary>A row of a card: a number with a slider, a choice by its position, or only a heading.</summary>
internal sealed record Setting(string Label, double Value = 0, SliderScale Scale = default, Action<double>? Set = null)
{
    /// <summary>After the number. With "%", a typed 60 is 0.6.</summary>
    public string Unit { get; init; } = "";

    public string[]? Choices { get; init; }

    public double TypedUnit => Unit == "%" ? 0.01 : 1;

    public string Show(double value) =>
        double.IsPositiveInfinity(value)
            ? "for life"
            : ScreenText.Number(value / TypedUnit, value / TypedUnit < 1 ? "0.####" : "#,0.##")
                + (Unit == " days" && value == 1 ? " day" : Unit);
}

/// <summary>A slider's range: even from 0, and otherwise logarithmic. Values have two digits.</summary>
internal readonly record struct SliderScale(double Least, double Most, bool EndsInForever = false)
{
    public static SliderScale Shares => new(0, 1);

    public double ShareOf(double value) =>
        Least == 0 ? value / Most : Math.Log(Math.Max(Least, value) / Least) / Math.Log(Most / Least);

    public double At(double share)
    {
        double value = Least == 0 ? share * Most : Least * Math.Pow(Most / Least, share);
        int digits = 1 - (int)Math.Floor(Math.Log10(Least == 0 ? Math.Max(value, Most / 10) : value));
        double rounded =
            digits >= 0
                ? Math.Round(value, Math.Min(15, digits))
                : Math.Round(value / Math.Pow(10, -digits)) * Math.Pow(10, -digits);
        return EndsInForever && share >= 1 ? double.PositiveInfinity : Math.Min(Most, rounded);
    }
}
