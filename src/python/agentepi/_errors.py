"""What the tool's messages become."""


class AgentEpiError(Exception):
    """The tool failed."""


class BadInputError(AgentEpiError, ValueError):
    """The tool refused a scenario, a table or an option. The message has a line for each problem."""


class ToolNotFoundError(AgentEpiError):
    """There is no tool to run, or it is older than this package."""


class AgentEpiWarning(UserWarning):
    """The tool assumed or changed something, or doubts a result."""
