using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Courses;
using ScottPlot;

namespace AgentEpi.Reports.Figures;

/// <summary>Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.</summary>
internal static class Palette
{
    public static readonly Color Blue = Color.FromHex("#0072B2");
    public static readonly Color Vermilion = Color.FromHex("#D55E00");
    public static readonly Color Green = Color.FromHex("#009E73");
    public static readonly Color Orange = Color.FromHex("#E69F00");
    public static readonly Color Purple = Color.FromHex("#CC79A7");
    public static readonly Color Sky = Color.FromHex("#56B4E9");
    public static readonly Color Ink = Color.FromHex("#1F2430");
    public static readonly Color Grey = Color.FromHex("#667080");
    public static readonly Color Grid = Color.FromHex("#E6E9EE");

    private static readonly Color[] InTurn = [Blue, Vermilion, Green, Purple, Orange, Sky, Ink, Grey];

    /// <summary>How many things <see cref="At(int)"/> can tell apart.</summary>
    public static int Count => InTurn.Length;

    /// <summary>For things without a colour of their own, such as the scenarios of a comparison.</summary>
    public static Color At(int index) => InTurn[index % InTurn.Length];

    /// <summary>The same for a known number of things, and shades in order where there are too many.</summary>
    public static Color At(int index, int count) => count <= Count ? At(index) : InOrder(index, count);

    /// <summary>For lines that have an order. It stops short of the scale's yellow, which is lost on white.</summary>
    public static Color InOrder(int index, int count) => Scale(0.85 * index / Math.Max(1, count - 1));

    /// <summary>For a twin that lies on top of its agents.</summary>
    public static Color Darker(Color colour) => colour.MixedWith(Ink, 0.4);

    /// <summary>From dark at 0 to light at 1, evenly to the eye: for things that have an order.</summary>
    public static Color Scale(double fraction) =>
        new ScottPlot.Colormaps.Viridis().GetColor(Math.Clamp(fraction, 0, 1));

    /// <summary>The same in every figure. Series share a colour only if they never share a panel.</summary>
    public static Color Of(Series series) =>
        series switch
        {
            Series.Susceptible or Series.Reported or Series.NewReported or Series.NewDetected => Blue,
            Series.Exposed or Series.NewSymptomatic => Orange,
            Series.Infectious or Series.NewInfections => Vermilion,
            Series.Recovered or Series.NewVariant => Green,
            Series.Vaccinated or Series.Hospital or Series.Doses => Sky,
            Series.Icu or Series.Isolated or Series.Quarantined => Purple,
            _ => Grey,
        };

    /// <summary>The same, where a stage's columns have the colour of the state that it counts as.</summary>
    public static Color Of(Series series, Course course) =>
        Of(
            series.IsOfAStage()
                ? course
                    .Stages.FirstOrDefault(stage => stage.Counts(series) || stage.EntriesCountedIn == series)
                    ?.Compartment
                    ?? series
                : series
        );
}
