namespace AgentEpi.Reports;

internal static class WholeFile
{
    /// <summary>Writes under another name first, so that a run that is killed leaves nothing that looks complete.</summary>
    public static void Write(string path, byte[] bytes)
    {
        string partial = path + ".partial";
        try
        {
            File.WriteAllBytes(partial, bytes);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }
}
