"""Finds the tool and runs it. ClientChannel.cs is the other end."""

import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ._errors import AgentEpiError, BadInputError, ToolNotFoundError

HOW_TO_GET = """Install the agentepi wheel for your platform, which holds the tool. Or, with the .NET 10 SDK, run
    dotnet pack src/AgentEpi.Cli -o packages
    dotnet tool install --global AgentEpi.Cli --source packages
in a clone of AgentEpi. If the tool is not on the PATH, set AGENTEPI_TOOL to its file."""

BAD_INPUT = 2
SECONDS_TO_STOP = 30


@dataclass(frozen=True)
class Message:
    kind: str
    text: str
    share: float | None = None


def tool_path() -> Path:
    """The tool that is run: the one that AGENTEPI_TOOL names, or the wheel's own, or ``agentepi`` on the PATH."""
    if named := os.environ.get("AGENTEPI_TOOL"):
        if found := shutil.which(os.path.expanduser(named)):
            return Path(found)
        raise ToolNotFoundError(f"AGENTEPI_TOOL is {named}, which is not a program. Correct it or unset it.")

    bundled = Path(__file__).parent / "bundled" / ("agentepi.exe" if os.name == "nt" else "agentepi")
    if bundled.exists():
        return bundled
    if found := shutil.which("agentepi"):
        return Path(found)
    raise ToolNotFoundError(f"The agentepi tool was not found. {HOW_TO_GET}")


def call(arguments: list[str], hear: Callable[[Message], None], reword: Callable[[str], str]) -> dict[str, Any]:
    """Runs a command, passes on its messages as they come, and returns the JSON that it prints."""
    tool = tool_path()
    failure: list[Message] = []
    with tempfile.TemporaryFile() as output:
        process = _start([str(tool), "--client", *arguments], output.fileno())
        assert process.stderr is not None
        lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_forward, args=(process.stderr, lines), daemon=True).start()
        try:
            while line := _next(lines):
                message = _parse(line, reword)
                (failure.append if message.kind in ("error", "plain") else hear)(message)
            process.wait()
        finally:
            _stop(process)

        if process.returncode != 0:
            raise _error(tool, process.returncode, failure)
        output.seek(0)
        printed: dict[str, Any] = json.load(output)
        return printed


def _start(command: list[str], output: int) -> subprocess.Popen[bytes]:
    # Out of the terminal's reach, since the tool would take Ctrl-C and then _stop as an order to quit at once.
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as failure:
        raise AgentEpiError(f"{command[0]} could not start: {failure.strerror}.") from failure


def _forward(stream: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    with stream:
        for line in stream:
            lines.put(line)
    lines.put(b"")


def _next(lines: queue.SimpleQueue[bytes]) -> bytes:
    # On Windows, Ctrl-C does not end a wait that has no timeout.
    while True:
        try:
            return lines.get(timeout=0.1)
        except queue.Empty:
            pass


def _parse(line: bytes, reword: Callable[[str], str]) -> Message:
    try:
        fields = json.loads(line)
        return Message(fields["kind"], reword(fields["text"]), fields["share"])
    except (ValueError, TypeError, KeyError):
        # From the .NET runtime, a GPU's driver, or a tool that has no --client.
        return Message("plain", line.decode(errors="replace").rstrip())


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Lets a tool that is still running put its work away. A second Ctrl-C kills it."""
    assert process.stdin is not None
    try:
        # A byte as well as the end, since a forked process may be holding the pipe open.
        try:
            with process.stdin:
                if process.poll() is None:
                    process.stdin.write(b"\n")
        except OSError:
            pass
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def _error(tool: Path, exit_code: int, messages: list[Message]) -> AgentEpiError:
    text = "\n".join(message.text for message in messages)
    if any(message.kind == "error" for message in messages):
        return BadInputError(text) if exit_code == BAD_INPUT else AgentEpiError(text)
    if exit_code == BAD_INPUT:
        return ToolNotFoundError(f"{tool} is older than this package. {HOW_TO_GET}")
    return AgentEpiError(f"{tool} ended with code {exit_code}.\n{text}".rstrip())
