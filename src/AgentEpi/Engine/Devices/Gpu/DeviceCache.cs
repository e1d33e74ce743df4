using System.Security.Cryptography;
using System.Text;

namespace AgentEpi.Engine.Devices.Gpu;

/// <summary>
/// Texts kept on disk for one device, driver and build of AgentEpi. An entry that is damaged, is another's or cannot
/// be read or written is as if it were not there.
/// </summary>
/// <param name="folder">Null keeps nothing.</param>
/// <param name="owner">Everything about the device and its driver that could change an entry.</param>
internal sealed class DeviceCache(string? folder, string owner)
{
    public const int MostEntries = 256;

    private const string Extension = ".agentepi-cache";
    private const int LargestEntryBytes = 64 << 20;

    /// <summary>Unlike the version's number, this changes with every change to the code.</summary>
    private static readonly Guid Build = typeof(DeviceCache).Module.ModuleVersionId;

    public string? Read(string name)
    {
        try
        {
            if (folder is null || new FileInfo(PathOf(name)) is not { Exists: true, Length: <= LargestEntryBytes } file)
            {
                return null;
            }

            return File.ReadAllText(file.FullName).Split('\n', 2) is [var seal, var text] && seal == Hash(name, text)
                ? text
                : null;
        }
        catch (Exception failure) when (IsOfTheDisk(failure))
        {
            return null;
        }
    }

    /// <summary>Two processes may write at once. They write the same, and the seal shows up half a file.</summary>
    public void Write(string name, string text)
    {
        if (folder is null)
        {
            return;
        }

        try
        {
            var entries = Directory.CreateDirectory(folder).GetFiles($"*{Extension}");
            foreach (var old in entries.OrderByDescending(entry => entry.LastWriteTimeUtc).Skip(MostEntries - 1))
            {
                old.Delete();
            }

            File.WriteAllText(PathOf(name), $"{Hash(name, text)}\n{text}");
        }
        catch (Exception failure) when (IsOfTheDisk(failure))
        {
            // The next process will do the work again.
        }
    }

    private static bool IsOfTheDisk(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    private string PathOf(string name) => Path.Combine(folder!, Hash(name, text: "")[..32] + Extension);

    private string Hash(string name, string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Build}\0{owner}\0{name}\0{text}")));
}
