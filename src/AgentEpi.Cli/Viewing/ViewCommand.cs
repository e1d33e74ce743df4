using System.CommandLine;

namespace AgentEpi.Cli.Viewing;

internal sealed class ViewCommand : ICommand
{
    public Command Build()
    {
        var command = new Command(
            "view",
            "Watch an outbreak agent by agent, and act on it. In the window, H lists the keys."
        );
        var options = new ViewOptions();
        options.AddTo(command);
        command.SetAction(parsed => new ViewRun(options, parsed).Run());
        return command;
    }
}
