using System.Runtime.InteropServices;
using System.Security.Cryptography;
using AgentEpi.Engine;
using AgentEpi.Engine.Devices;
using AgentEpi.Engine.Devices.Gpu;
using AgentEpi.Scenarios;
using AgentEpi.Scenarios.Documents;

namespace AgentEpi.Tests.Engine;

/// <summary>Short ways to make, run and compare outbreaks in tests.</summary>
internal static class Outbreaks
{
    /// <summary>The reference outbreak with keys changed, each as <c>key=value</c>.</summary>
    public static Scenario Reference(params IEnumerable<string> changes) =>
        Scenario.Load(
            "reference",
            changes
                .Select(change => change.Split('=', 2))
                .Select(parts => (parts[0], TomlReader.ReadValue(parts[1], "test")))
        );

    public static List<Replicate> Run(this Scenario scenario, int count = 1, bool tree = false) =>
        new Simulation(scenario, new() { Device = "cpu", RecordsTree = tree }).Run(count);

    public static List<Replicate> RunOn(this Scenario scenario, Device device, int count, bool tree) =>
        new Simulation(scenario, new() { RecordsTree = tree }, _ => [device]).Run(count);

    public static GpuDevice OpenCL()
    {
        Needs.That(GpuCatalog.OpenCL.Count > 0, "There is no OpenCL device (Debian: pocl-opencl-icd).");
        return GpuCatalog.OpenCL[0];
    }

    /// <summary>A hash of everything that the replicates hold.</summary>
    public static string Fingerprint(this IEnumerable<Replicate> replicates)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var replicate in replicates)
        {
            foreach (
                var curves in replicate
                    .ByAge.Concat(replicate.ByRegion)
                    .Concat(replicate.ByActivity)
                    .Append(replicate.Curves)
            )
            {
                foreach (var series in curves.Columns)
                {
                    hash.AppendData(MemoryMarshal.AsBytes(curves[series]));
                }
            }

            hash.AppendData(MemoryMarshal.AsBytes<long>([replicate.Index, replicate.FinalSize, replicate.Infections]));
            hash.AppendData(MemoryMarshal.AsBytes(replicate.Tree.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(replicate.Histories.AsSpan()));
        }

        return Convert.ToHexString(hash.GetHashAndReset(), 0, 8);
    }
}
