using System.Text.Json.Nodes;

namespace AgentEpi.Cli.Terminal;

/// <summary>
/// Takes the terminal's place for the Python and R packages, which put <c>--client</c> before the command. Each line
/// of standard error is then a JSON object, and a byte on standard input, or its end, stops the work as Ctrl-C does.
/// </summary>
/// <remarks>Unlike a signal, the pipe works on Windows too, and closes by itself when the client dies.</remarks>
internal static class ClientChannel
{
    public static bool IsOpen { get; private set; }

    /// <summary>Opens the channel if the first argument asks for it, and returns the others.</summary>
    public static string[] OpenIfAsked(string[] args, Action stop)
    {
        if (args is not ["--client", .. var others])
        {
            return args;
        }

        IsOpen = true;
        new Thread(() =>
        {
            using var input = Console.OpenStandardInput();
            _ = input.ReadByte();
            stop();
        })
        {
            IsBackground = true,
        }.Start();
        return others;
    }

    /// <summary>The kinds are note, warning, error, and progress, which has the share done.</summary>
    public static void Send(string kind, string text, double? share = null) =>
        // All but ASCII is escaped, so the console's code page does not matter.
        Console.Error.WriteLine(
            new JsonObject
            {
                ["kind"] = kind,
                ["text"] = Messages.Printable(text),
                ["share"] = share,
            }.ToJsonString()
        );
}
