"""``python -m agentepi``, and a platform wheel's ``agentepi`` command: the tool itself."""

import os
import signal
import subprocess
import sys

from ._errors import ToolNotFoundError
from ._tool import tool_path


def main() -> None:
    try:
        command = [str(tool_path()), *sys.argv[1:]]
    except ToolNotFoundError as missing:
        sys.exit(str(missing))

    if os.name == "posix":
        os.execv(command[0], command)

    # Windows cannot replace a process. The tool gets Ctrl-C too, and has work to put away first.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
