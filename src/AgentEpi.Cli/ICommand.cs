using System.CommandLine;

namespace AgentEpi.Cli;

/// <summary>One command of the tool. Its action returns an <see cref="ExitCode"/> or throws.</summary>
internal interface ICommand
{
    Command Build();
}
