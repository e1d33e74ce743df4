"""Shows the tool's progress, and raises its warnings."""

import inspect
import sys
import warnings
from collections.abc import Callable

from ._errors import AgentEpiWarning
from ._tool import Message

Progress = bool | Callable[[float], object] | None


class Listener:
    def __init__(self, progress: Progress, scratch: str) -> None:
        self.warnings: list[str] = []
        self._progress = _is_watched() if progress is None else progress
        self._scratch = scratch
        self._drawn = 0

    def hear(self, message: Message) -> None:
        if message.kind == "warning":
            self.clear()
            self.warnings.append(message.text)
            warnings.warn(message.text, AgentEpiWarning, stacklevel=_callers_level())
        elif callable(self._progress):
            if message.share is not None:
                self._progress(message.share)
        elif self._progress and message.kind == "progress":
            self._draw(message.text)
        elif self._progress and self._scratch not in message.text:
            self.clear()
            print(message.text, file=sys.stderr, flush=True)

    def finish(self) -> None:
        # The tool is silent about work that takes under a fifth of a second, and about its last moments.
        self.hear(Message("progress", "", 1.0))

    def clear(self) -> None:
        self._draw("")

    def _draw(self, line: str) -> None:
        if line or self._drawn:
            print("\r" + line.ljust(self._drawn), end="" if line else "\r", file=sys.stderr, flush=True)
            self._drawn = len(line)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _callers_level() -> int:
    """The stacklevel at which a warning points to the user's own line."""
    level, frame = 0, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level
