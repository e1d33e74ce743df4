"""A function for each command of the tool."""

import atexit
import numbers
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias

import pandas as pd

from . import _frames, _tool
from ._arguments import Arguments, is_list, listed
from ._messages import Listener, Progress
from ._result import Result

File: TypeAlias = str | os.PathLike[str]
Scenario: TypeAlias = File | Mapping[str, Any]
Table: TypeAlias = File | pd.DataFrame | pd.Series
Changes: TypeAlias = Mapping[str, Any] | None


def run(
    scenario: Scenario = "reference",
    *,
    replicates: int | None = None,
    seed: int | None = None,
    set: Changes = None,
    parameters: Table | None = None,
    **options: Any,
) -> Result:
    """Simulates an ensemble. Its tables include ``trajectories``, ``outcomes`` and ``summary``.

    `scenario` is a built-in name, a path or a dict. `set` changes its keys, as in ``{"disease.r0": 2}``. `parameters`
    has a column for each uncertain key and a row for each replicate, as a fit's ``draws`` has.
    """
    return _execute("run", [scenario], replicates=replicates, seed=seed, set=set, parameters=parameters, **options)


def solve(scenario: Scenario, *, set: Changes = None, **options: Any) -> Result:
    """Solves the deterministic twin, into ``deterministic`` and ``rt``. The closed forms are in ``info``."""
    return _execute("solve", [scenario], set=set, **options)


def compare(*scenarios: Scenario | Sequence[Scenario], **options: Any) -> Result:
    """Finds what scenarios avert against the first, into ``comparison``. It takes the options of `run`."""
    return _execute("compare", [one for given in scenarios for one in listed(given)], **options)


def sweep(scenario: Scenario, vary: Mapping[str, Iterable[Any]], **options: Any) -> Result:
    """Runs a grid, such as ``{"disease.r0": [1.5, 2, 3]}``, into ``sweep``. It takes the options of `run`."""
    axes = {key: listed(values) for key, values in vary.items()}
    text_keys = [key for key, values in axes.items() if not all(map(_is_number, values))]
    return _execute("sweep", [scenario], text_keys, vary=axes, **options)


def sensitivity(scenario: Scenario, method: Literal["prcc", "sobol"] = "prcc", **options: Any) -> Result:
    """Finds how much each ``uncertain`` key moves each outcome, into ``sensitivity``.

    ``model="twin"`` uses the deterministic twin in place of the agents.
    """
    return _execute("sensitivity", [scenario], method=method, **options)


def fit(
    scenario: Scenario,
    data: Table | Sequence[Table] | None = None,
    *,
    free: Mapping[str, Sequence[Any]],
    observe: Mapping[str, str] | str | None = None,
    **options: Any,
) -> Result:
    """Calibrates a scenario to `data`, or to its own observed counts, into ``estimates``, ``fit`` and ``draws``.

    `free` gives the range of each key to estimate, as in ``{"disease.beta": (0.1, 5)}``. `observe` pairs each series
    of the model with a column, as in ``{"I": "in_bed"}``.
    """
    result = _execute("fit", [scenario], data=data, free=free, observe=observe, **options)
    result.tables["estimates"] = _estimates(result.info)
    return result


def rt(data: Table | Iterable[float], **options: Any) -> Result:
    """Estimates the reproduction number, into ``rt``. The default method needs `si_mean` and `si_sd`.

    `data` is a table, or a list of counts from day 0.
    """
    return _execute("rt", [pd.Series(listed(data)) if is_list(data) else data], **options)


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _estimates(info: dict[str, Any]) -> pd.DataFrame:
    rows = [
        {"region": region, "key": key, **found}
        for region, fitted in info.get("regions", {None: info}).items()
        for key, found in fitted["parameters"].items()
    ]
    columns = ["region"] * ("regions" in info) + ["key", "estimate", "low", "high", "identifiable", "on_bound"]
    return pd.DataFrame(rows, columns=columns).astype({"estimate": float, "low": float, "high": float})


def _execute(
    command: str,
    subjects: list[Any],
    text_keys: Sequence[str] = (),
    /,
    *,
    out: File | None = None,
    report: bool = True,
    progress: Progress = None,
    **options: Any,
) -> Result:
    if out == "":
        raise ValueError("out is empty. Give the name of a folder.")
    if options.get("resume") and out is None:
        raise ValueError("resume needs out, the folder to go on with.")

    scratch = Path(tempfile.mkdtemp(prefix="agentepi-"))
    folder = scratch / "results" if out is None else Path(out).expanduser().absolute()
    listener = Listener(progress, scratch.name)
    try:
        arguments = Arguments(scratch, folder / "inputs")
        flags = arguments.flags({"out": folder, "no_report": not report, **options})
        words = [
            arguments.text(subject, "data")
            if command == "rt"
            else arguments.scenario(subject, f"scenario {number}" if len(subjects) > 1 else "scenario")
            for number, subject in enumerate(subjects, 1)
        ]
        info = _tool.call([command, "--json", *flags, "--", *words], listener.hear, arguments.reword)
        listener.finish()
        result = _load(command, folder, info, listener.warnings, text_keys)
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    finally:
        listener.clear()

    # Not when the result is collected: in run(fit(...).scenario), a path outlives it.
    atexit.register(_remove, scratch, os.getpid())
    return result


def _remove(scratch: Path, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(scratch, ignore_errors=True)


def _load(command: str, folder: Path, info: dict[str, Any], warnings: list[str], text_keys: Sequence[str]) -> Result:
    # The folder may also hold files of the user's, so its ledger says which are results.
    names = (folder / ".agentepi").read_text(encoding="utf-8").splitlines()
    files = {name: folder / name for name in names if (folder / name).is_file()}

    def first(*wanted: str) -> Path | None:
        return next((files[name] for name in wanted if name in files), None)

    tables = {path.stem: _frames.read(path, text_keys) for path in files.values() if path.suffix == ".csv"}
    report = first("report.html", "curves.png", f"{command}.png")
    return Result(command, tables, info, warnings, folder, report, first("fitted.toml", "scenario.toml"))
