using System.Text;

namespace AgentEpi.Reports.Figures;

/// <summary>
/// The Inter typeface by Rasmus Andersson (SIL Open Font License 1.1), out of the package that is built in.
/// </summary>
internal static class InterFiles
{
    /// <summary>
    /// The TrueType file of a weight, such as Regular or SemiBold. The package keeps its files in one block: the
    /// index's length, a version and a count, then each file's name, offset and length, then the files.
    /// </summary>
    public static byte[] Read(string weight)
    {
        using var resource = typeof(InterFiles).Assembly.GetManifestResourceStream("inter")!;
        byte[] package = new byte[resource.Length];
        resource.ReadExactly(package);
        int IndexOf(string file) => package.AsSpan().IndexOf(Encoding.ASCII.GetBytes(file));
        int NumberAt(int place) => BitConverter.ToInt32(package, place);

        int firstName = IndexOf("/Assets/Inter-"),
            index = firstName - 1 - (2 * sizeof(int));
        string name = $"/Assets/Inter-{weight}.ttf";
        int entry = IndexOf(name) + name.Length,
            files = index + NumberAt(index - sizeof(int));
        return package.AsSpan(files + NumberAt(entry), NumberAt(entry + sizeof(int))).ToArray();
    }
}
