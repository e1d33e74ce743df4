using System.Reflection;
using System.Reflection.Emit;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.IL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace AgentEpi.Tests.Engine.Ptx;

/// <summary>A CUDA GPU of one multiprocessor, as ILGPU sees it, whose kernels run in the PTX executor.</summary>
[DeviceType(AcceleratorType.Cuda)]
internal sealed class PtxHardware : Device
{
    public PtxHardware()
    {
        (Name, MemorySize, WarpSize, NumMultiprocessors) = ("the PTX executor", 1L << 32, PtxWarp.Lanes, 1);
        (MaxNumThreadsPerGroup, MaxNumThreadsPerMultiprocessor, MaxSharedMemoryPerGroup) = (1_024, 1_024, 48 << 10);
        Capabilities = new CudaCapabilityContext(CudaArchitecture.SM_75);
    }

    public override Accelerator CreateAccelerator(Context context) => new PtxAccelerator(context, this);
}

/// <summary>Has ILGPU write PTX and lay out arguments as it does for NVIDIA's driver, and stands in for that.</summary>
internal sealed class PtxAccelerator : KernelAccelerator<PTXCompiledKernel, PtxKernel>
{
    private readonly PTXBackend backend;

    public PtxAccelerator(Context context, PtxHardware hardware)
        : base(context, hardware)
    {
        backend = new(context, CudaArchitecture.SM_75, CudaInstructionSet.ISA_70, nvvmAPI: null!);
        DefaultStream = CreateStreamInternal();
        Init(backend);
    }

    public PtxMemory Memory { get; } = new();

    /// <summary>By the name of the kernel's method.</summary>
    public Dictionary<string, KernelCounts> Counts { get; } = [];

    public KernelCounts CountsOf(string kernel) =>
        Counts.TryGetValue(kernel, out var counts) ? counts : Counts[kernel] = new();

    public override TExtension CreateExtension<TExtension, TExtensionProvider>(TExtensionProvider provider) =>
        throw new NotSupportedException();

    protected override MethodInfo GenerateKernelLauncherMethod(PTXCompiledKernel kernel, int customGroupSize)
    {
        var entryPoint = (EntryPoint)
            typeof(CompiledKernel)
                .GetProperty(nameof(EntryPoint), BindingFlags.Instance | BindingFlags.NonPublic)!
                .GetValue(kernel)!;
        Type[] parameters =
        [
            typeof(PtxKernel),
            typeof(AcceleratorStream),
            typeof(KernelConfig),
            .. kernel.SourceMethod.GetParameters().Select(parameter => parameter.ParameterType),
        ];
        var launcher = new DynamicMethod(
            kernel.Name,
            typeof(void),
            parameters,
            typeof(PtxKernel),
            skipVisibility: true
        );
        var code = launcher.GetILGenerator();
        var emitter = new ILEmitter(code);
        var (arguments, bytes) = backend.ArgumentMapper.Map(emitter, entryPoint);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_2);
        emitter.Emit(LocalOperation.LoadAddress, arguments);
        code.Emit(OpCodes.Conv_I);
        code.Emit(OpCodes.Ldc_I4, bytes);
        code.Emit(
            OpCodes.Call,
            typeof(PtxKernel).GetMethod(nameof(PtxKernel.Launch), BindingFlags.Public | BindingFlags.Static)!
        );
        code.Emit(OpCodes.Ret);
        return launcher;
    }

    protected override PtxKernel CreateKernel(PTXCompiledKernel compiledKernel) => new(this, compiledKernel, null);

    protected override PtxKernel CreateKernel(PTXCompiledKernel compiledKernel, MethodInfo launcher) =>
        new(this, compiledKernel, launcher);

    protected override MemoryBuffer AllocateRawInternal(long length, int elementSize) =>
        new PtxBuffer(this, length, elementSize);

    protected override AcceleratorStream CreateStreamInternal() => new ImmediateStream(this);

    // Every launch has ended when it returns, and there is no driver to bind to or to release.
    protected override void SynchronizeInternal() { }

    protected override void OnBind() { }

    protected override void OnUnbind() { }

    protected override void DisposeAccelerator_SyncRoot(bool disposing) { }

    protected override bool CanAccessPeerInternal(Accelerator otherAccelerator) => false;

    protected override void EnablePeerAccessInternal(Accelerator otherAccelerator) => throw new NotSupportedException();

    protected override void DisablePeerAccessInternal(Accelerator otherAccelerator) =>
        throw new NotSupportedException();

    protected override int EstimateMaxActiveGroupsPerMultiprocessorInternal(
        Kernel kernel,
        int groupSize,
        int dynamicSharedMemorySizeInBytes
    ) => throw new NotSupportedException();

    protected override int EstimateGroupSizeInternal(
        Kernel kernel,
        Func<int, int> computeSharedMemorySize,
        int maxGroupSize,
        out int minGridSize
    ) => throw new NotSupportedException();

    protected override int EstimateGroupSizeInternal(
        Kernel kernel,
        int dynamicSharedMemorySizeInBytes,
        int maxGroupSize,
        out int minGridSize
    ) => throw new NotSupportedException();

    protected override PageLockScope<T> CreatePageLockFromPinnedInternal<T>(nint pinned, long numElements) =>
        throw new NotSupportedException();

    private sealed class ImmediateStream(Accelerator accelerator) : AcceleratorStream(accelerator)
    {
        public override void Synchronize() { }

        protected override ProfilingMarker AddProfilingMarkerInternal() => throw new NotSupportedException();

        protected override void DisposeAcceleratorObject(bool disposing) { }
    }

    private sealed class PtxBuffer : MemoryBuffer
    {
        private readonly PtxMemory memory;

        public PtxBuffer(PtxAccelerator accelerator, long length, int elementSize)
            : base(accelerator, length, elementSize)
        {
            memory = accelerator.Memory;
            NativePtr = memory.Allocate(LengthInBytes);
        }

        protected override void MemSet(AcceleratorStream stream, byte value, in ArrayView<byte> targetView) =>
            BytesOf(targetView).Fill(value);

        protected override void CopyTo(
            AcceleratorStream stream,
            in ArrayView<byte> sourceView,
            in ArrayView<byte> targetView
        ) => BytesOf(sourceView).CopyTo(BytesOf(targetView));

        protected override void CopyFrom(
            AcceleratorStream stream,
            in ArrayView<byte> sourceView,
            in ArrayView<byte> targetView
        ) => CopyTo(stream, sourceView, targetView);

        protected override void DisposeAcceleratorObject(bool disposing)
        {
            if (disposing)
            {
                memory.Free(NativePtr);
            }
        }

        private static unsafe Span<byte> BytesOf(ArrayView<byte> view) =>
            new((void*)view.LoadEffectiveAddressAsPtr(), view.IntLength);
    }
}
