namespace AgentEpi.Cli.Terminal;

/// <summary>Standard error, shared between lines that stay and one progress line that is drawn over.</summary>
internal static class Messages
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Warned = [];
    private static int transientLength;

    /// <summary>Says each thing once, however many scenarios of a sweep it holds for.</summary>
    public static void Warn(string warning)
    {
        lock (Gate)
        {
            if (Warned.Add(warning))
            {
                Say("warning", warning, prefix: "Warning: ");
            }
        }
    }

    public static void Note(string line) => Say("note", line);

    /// <summary>One line of the reason that the command failed.</summary>
    public static void Error(string line) => Say("error", line);

    /// <summary>Replaces the progress line. An empty one clears it.</summary>
    public static void Transient(string line)
    {
        lock (Gate)
        {
            if (line.Length + transientLength > 0)
            {
                Console.Error.Write($"\r{line.PadRight(transientLength)}\r{line}");
                transientLength = line.Length;
            }
        }
    }

    /// <summary>A name in a scenario must not be able to send commands to the terminal.</summary>
    public static string Printable(string line) =>
        line.Any(char.IsControl)
            ? string.Concat(line.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter))
            : line;

    private static void Say(string kind, string line, string prefix = "")
    {
        lock (Gate)
        {
            if (ClientChannel.IsOpen)
            {
                ClientChannel.Send(kind, line);
            }
            else
            {
                Transient("");
                Console.Error.WriteLine(Printable(prefix + line));
            }
        }
    }
}
