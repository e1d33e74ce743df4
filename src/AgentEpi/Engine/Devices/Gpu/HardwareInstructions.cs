using System.Numerics;
using ILGPU;
using ILGPU.Frontend.Intrinsic;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// Every GPU counts leading zeros in one instruction, but ILGPU 1.5.3 turns .NET's call into some 35. Each draw from
/// a table makes that call.
/// </summary>
internal static class HardwareInstructions
{
    // ILGPU's table of replacements is shared by the process and has no lock, so it is written once.
    static HardwareInstructions()
    {
        foreach (var argument in (Type[])[typeof(uint), typeof(ulong)])
        {
            RemappedIntrinsics.AddRemapping(
                typeof(BitOperations),
                typeof(IntrinsicMath),
                nameof(BitOperations.LeadingZeroCount),
                argument
            );
        }
    }

    /// <summary>Calling this is what runs the static constructor, before the context compiles anything.</summary>
    public static Context.Builder WithHardwareInstructions(this Context.Builder builder) => builder;
}
