namespace AgentEpi.Cli.Tests.Release1;

/// <summary>
/// The recorded scenarios that release 1 got wrong. Their tables must differ from the recording, and no other's may.
/// The right values belong in a test of the correction itself.
/// </summary>
internal static class CorrectedResults
{
    /// <summary>What release 1 did wrong, and the names in Fixtures/scenarios.txt whose tables that changed.</summary>
    public static readonly (string Reason, string[] Scenarios)[] All =
    [
        (
            "Patients could be infected again before they had left hospital.",
            [
                "waning",
                "random-004",
                "random-008",
                "random-015",
                "random-042",
"random-055",
"random-056",
                "random-140",
"random-150",
                "random-161",
                "random-201",
                "random-210",
                "random-216",
                "random-232",
                "random-242",
                "random-271",
                "random-281",
                "random-289",
            ]
        ),
        ("A second infection could cancel the quarantine that followed the first.", ["random-154"]),
        (
            "A dense generated network had fewer edges than its degree asks for",
            [
                "random-007",
                "random-026",
                "random-138",
                "random-165",
                "random-177",
                "random-186",
                "random-267",
                "random-293",
            ]
        ),
    ];

    public static string? ReasonFor(string scenario) =>
        All.FirstOrDefault(correction => correction.Scenarios.Contains(scenario)).Reason;
}
