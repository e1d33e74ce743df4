using System.Reflection;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;

namespace AgentEpi.Tests.Engine;

internal static class SmallKernel
{
    /// <summary>Runs a test's own kernel on some words that start as 0, and returns them.</summary>
    public static int[] Run(
        Accelerator accelerator,
        Type owner,
        string name,
        KernelConfig grid,
        int words,
        Func<CompiledKernel, CompiledKernel>? adapt = null
    )
    {
        var method = owner.GetMethod(name, BindingFlags.NonPublic | BindingFlags.Static)!;
        var compiled = accelerator.CompileKernel(EntryPointDescription.FromExplicitlyGroupedKernel(method));
        using var kernel = accelerator.LoadKernel(adapt?.Invoke(compiled) ?? compiled);
        using var buffer = accelerator.Allocate1D(new int[words]);
        var launch = kernel.CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, ArrayView<int>>>();
        launch(accelerator.DefaultStream, grid, buffer.View);
        return buffer.GetAsArray1D();
    }
}
