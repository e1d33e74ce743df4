using System.CommandLine;

namespace AgentEpi.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        Interruption.Listen();
        var root = new RootCommand("AgentEpi: agent-based stochastic epidemics, beside their deterministic curves.");
        foreach (var type in typeof(Program).Assembly.GetTypes().Where(t => t.IsClass && t.IsAssignableTo(typeof(ICommand))))
        {
            root.Add(((ICommand)Activator.CreateInstance(type)!).Build());
        }

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return Fail(ExitCode.BadInput, [.. parsed.Errors.Select(e => e.Message), "Add --help to see the usage."]);
        }

        try
        {
            return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (BadInputException bad)
        {
            return Fail(ExitCode.BadInput, bad.Problems);
        }
        catch (OperationCanceledException)
        {
            return Fail(ExitCode.Interrupted, ["Interrupted."]);
        }
        catch (Exception failure) when (failure is RunFailedException or IOException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.Failed, [failure.Message]);
        }
    }

    private static int Fail(int exitCode, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Console.Error.WriteLine(line);
        }

        return exitCode;
    }
}
