"""Agent-based stochastic epidemics. Each function runs a command of the AgentEpi tool and returns data frames.

>>> import agentepi
>>> result = agentepi.run("boarding-school", replicates=100, set={"disease.r0": 2})
>>> result.outcomes["final_size"].median()

Any flag of a command is a keyword: ``--si-mean 7`` is ``si_mean=7``, and ``--from`` is ``from_``. All functions also
take ``out``, a folder that keeps the results; ``report=False``, which skips the figures; and ``progress``, which is
True, False, or a function that takes the share done.
"""

from ._commands import compare, fit, rt, run, sensitivity, solve, sweep
from ._errors import AgentEpiError, AgentEpiWarning, BadInputError, ToolNotFoundError
from ._result import Result
from ._tool import tool_path

__all__ = [
    "AgentEpiError",
    "AgentEpiWarning",
    "BadInputError",
    "Result",
    "ToolNotFoundError",
    "compare",
    "fit",
    "rt",
    "run",
    "sensitivity",
    "solve",
    "sweep",
    "tool_path",
]
