using AgentEpi.Scenarios;

namespace AgentEpi.Viewer.Layouts;

/// <summary>How a cell of the map is drawn. shaders/agents.frag relies on these numbers.</summary>
internal enum CellLook : byte
{
    Nobody,
    Susceptible,
    Exposed,
    Infectious,
    Recovered,
    Vaccinated,
    Dead,

    /// <summary>Infectious, and has infected many already.</summary>
    Superspreader,
}

/// <summary>A cell is one byte: a <see cref="CellLook"/>, and above it the sides on which a housemate stands.</summary>
internal static class MapCell
{
    public const int LookBits = 3,
        Looks = 1 << LookBits,
        LookMask = Looks - 1;
    public const byte JoinsLeft = 8,
        JoinsRight = 16,
        JoinsUp = 32,
        JoinsDown = 64;

    /// <summary>So that a cell's number and a look fit one word.</summary>
    public const int MostInGrid = 1 << (32 - LookBits);

    /// <summary>The looks that together hold everyone, each with its column of the tables.</summary>
    public static IReadOnlyList<(CellLook Look, Series Series)> States { get; } =
    [
        (CellLook.Susceptible, Series.Susceptible),
        (CellLook.Exposed, Series.Exposed),
        (CellLook.Infectious, Series.Infectious),
        (CellLook.Recovered, Series.Recovered),
        (CellLook.Vaccinated, Series.Vaccinated),
        (CellLook.Dead, Series.Dead),
    ];

    public static bool IsInfectious(CellLook look) => look is CellLook.Infectious or CellLook.Superspreader;

    public static bool IsCase(CellLook look) => look == CellLook.Exposed || IsInfectious(look);

    public static CellLook LookOf(byte cell) => (CellLook)(cell & LookMask);

    public static CellLook LookOf(Series state) => States.First(known => known.Series == state).Look;
}
