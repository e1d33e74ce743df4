namespace AgentEpi.Engine.Devices;

/// <summary>What is known of a device without opening it. Using this loads neither ILGPU nor a driver.</summary>
internal sealed record DeviceFacts(string Id, string Description, long MemoryBytes)
{
    public bool IsGpu { get; init; }

    /// <summary>It shares the processor's memory, whose speed is what bounds the step.</summary>
    public bool IsIntegrated { get; init; }

    /// <summary>The maker's number on the PCI bus.</summary>
    public int Vendor { get; init; }

    /// <summary>The same for all devices that one driver lists.</summary>
    public string Driver { get; init; } = "";

    /// <summary>Why <c>auto</c> does not take it, or null if it does.</summary>
    /// <param name="all">Every driver's devices, the better driver's first.</param>
    public string? WhyPassedOver(IEnumerable<DeviceFacts> all) =>
        !IsGpu ? "not a GPU"
        : IsIntegrated ? "integrated"
        // Few drivers tell a card's place on the bus, but one that lists any of a maker's cards lists them all.
        : all.First(other => other.IsGpu && !other.IsIntegrated && other.Vendor == Vendor) is var first
        && first.Driver != Driver
            ? $"its maker's cards go through {first.Id}'s driver"
        : null;

    public override string ToString() => $"{Id} ({Description})";
}

/// <summary>A kind of driver's devices, or why it has none. A driver that is absent or idle is no problem.</summary>
internal sealed record DriverReport(DeviceFacts[] Devices, string? Problem = null);
