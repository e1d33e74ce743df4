namespace AgentEpi.Reports.Figures;

/// <summary>One side of a figure. A limit that is not given follows the data.</summary>
internal sealed record Axis(string Label)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Values of 0 and below are left out of lines and points, and bands run off the edge.</summary>
    public bool IsLog { get; init; }

    /// <summary>Shows a value of 0.25 as 25%.</summary>
    public bool IsPercent { get; init; }

    /// <summary>Has no ticks between whole numbers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Where given, values are days since this date and the ticks are dates.</summary>
    public DateOnly? DateOfZero { get; init; }

    /// <summary>Where given, the value i stands for name i.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    public static Axis FromZero(string label) => new(label) { Min = 0 };

    public static Axis Log(string label) => new(label) { IsLog = true };

    public static Axis Percent(string label) => new(label) { Min = 0, IsPercent = true };

    /// <summary>For values that are a <see cref="DateOnly.DayNumber"/>, pass <see cref="DateOnly.MinValue"/>.</summary>
    public static Axis Days(DateOnly? dateOfZero) =>
        new(dateOfZero is null ? "Day" : "") { DateOfZero = dateOfZero, IsWhole = true };

    public static Axis Categories(string label, IReadOnlyList<string> names) =>
        new(label)
        {
            Names = names,
            Min = -0.5,
            Max = names.Count - 0.5,
        };
}
