using AgentEpi.Tables.Writing;

namespace AgentEpi.Tests.Tables;

public class OutputStreamTests
{
    [SkippableFact]
    public void A_full_disk_is_named_as_the_cause()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux has a device that is always full.");
        using var full = OutputStream.Open("/dev/full", FileMode.Open, FileShare.ReadWrite);
        Assert.StartsWith(
            "No space left for /dev/full: the disk or your quota is full.",
            Assert.Throws<IOException>(() => full.WriteByte(1)).Message
        );
    }

    [Fact]
    public void A_wrong_argument_is_not_taken_for_a_limit_on_file_sizes()
    {
        using var stream = new OutputStream(new MemoryStream(), "memory");
        Assert.Throws<ArgumentOutOfRangeException>(() => stream.Write(new byte[1], 0, 2));
    }
}
