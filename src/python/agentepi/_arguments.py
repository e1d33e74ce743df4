"""Turns Python's values into the tool's arguments, and into files where an argument cannot hold them."""

import datetime
import hashlib
import json
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _frames

TABLE_TYPES = (pd.DataFrame, pd.Series)

# These flags take a table, so a dict there is one of columns, where elsewhere it is KEY=VALUE.
TABLE_FLAGS = ("data", "parameters", "populations", "covariate")

# These flags take one list with commas, where the others repeat.
COMMA_LISTS = ("tables", "device")

# The package reads what the tool prints and writes, so it chooses their form.
RESERVED = ("format", "json", "quiet", "help")


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping, *TABLE_TYPES))


def listed(value: Any) -> list[Any]:
    """The items of a list or a Series, or else the one value."""
    return list(value) if is_list(value) or isinstance(value, pd.Series) else [value]


def native(value: Any) -> Any:
    """Python's own value for one of NumPy's."""
    if getattr(value, "ndim", None) != 0:
        return value
    return pd.Timestamp(value) if value.dtype.kind == "M" else value.item()


class Arguments:
    """Scenarios go to `scratch`. Tables go to `inputs`, which must last, since the saved scenario names them."""

    def __init__(self, scratch: Path, inputs: Path) -> None:
        self._scratch = scratch
        self._inputs = inputs
        self._labels: dict[Path, str] = {}

    def flags(self, options: Mapping[str, Any]) -> list[str]:
        return [word for name, value in options.items() for word in self._flag(name.rstrip("_"), native(value))]

    def scenario(self, scenario: Any, name: str) -> str:
        """`name` is the name of a dict that gives none."""
        if isinstance(scenario, (str, os.PathLike)):
            return os.path.expanduser(scenario)
        if not isinstance(scenario, Mapping):
            raise TypeError(f"A scenario is a built-in name, a path or a dict, not {type(scenario).__name__}.")

        # The tool takes paths in a file with this ending from the working folder.
        path = self._scratch / f"{name}.agentepi-inline"
        path.write_text("\n".join(self._pairs(scenario, name)), encoding="utf-8")
        self._labels[path] = name
        return str(path)

    def text(self, value: Any, name: str) -> str:
        """One value as a flag takes it."""
        if isinstance(value, (Mapping, *TABLE_TYPES)):
            return self._table(pd.DataFrame(value) if isinstance(value, Mapping) else value, name)
        if isinstance(value, os.PathLike):
            return str(Path(value).expanduser().absolute())
        return _frames.plain_text(native(value))

    def reword(self, message: str) -> str:
        """Names the user's dict or data frame in place of the file that carried it."""
        for path, label in self._labels.items():
            # The tool gives a path in full, or from the working folder.
            tails = "|".join(re.escape(str(Path(*path.parts[start:]))) for start in range(len(path.parts)))
            message = re.sub(
                rf"(?:\.\.[/\\])*(?:{tails})(?::(\d+))?",
                lambda found: label + (_row(int(found[1])) if found[1] and path.suffix == ".csv" else ""),
                message,
            )
        return message

    def _flag(self, name: str, value: Any) -> list[str]:
        flag = "--" + name.replace("_", "-")
        if name in RESERVED:
            raise TypeError(f"{name} is not an option here: the package sets it.")
        if value is None or isinstance(value, bool):
            return [flag] if value else []

        if isinstance(value, Mapping) and name not in TABLE_FLAGS:
            texts = [f"{key}={text}" for key, item in value.items() for text in self._keyed(name, key, item)]
        else:
            texts = [self.text(item, name) for item in (value if is_list(value) else [value])]
        if name in COMMA_LISTS:
            texts = [",".join(texts) or "none"]
        if "" in texts:
            raise ValueError(f"{name} is empty.")

        # Joined to its flag, a value cannot be taken for another flag.
        return [f"{flag}={text}" for text in texts]

    def _keyed(self, name: str, key: str, value: Any) -> list[str]:
        if name == "set":
            return [self._toml(value, key)]
        if name == "vary":
            return [",".join(self._toml(item, key) for item in listed(value))]
        texts = [self.text(item, name) for item in listed(value)]
        if not texts:
            raise ValueError(f"{name}: {key} has no values.")
        return [":".join(texts)] if name == "free" else texts

    def _pairs(self, table: Mapping[Any, Any], name: str) -> list[str]:
        return [
            f"{_quoted(str(key))} = {self._toml(value, name if key == 'file' else str(key))}"
            for key, value in table.items()
            if value is not None
        ]

    def _toml(self, value: Any, key: str) -> str:
        value = native(value)
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, numbers.Integral):
            return str(int(value))
        if isinstance(value, numbers.Real):
            return repr(float(value))
        if isinstance(value, datetime.date):
            return _frames.plain_text(value)
        if isinstance(value, Mapping):
            return "{" + ", ".join(self._pairs(value, key)) + "}"
        if is_list(value) or (isinstance(value, pd.Series) and not _frames.has_labels(value)):
            return "[" + ", ".join(self._toml(item, key) for item in value) + "]"
        if isinstance(value, (str, os.PathLike, *TABLE_TYPES)):
            return _quoted(self.text(value, key))
        raise TypeError(f"{key}: a scenario cannot hold {value!r}.")

    def _table(self, table: Any, name: str) -> str:
        # Named by its contents, so that a resumed run finds the same scenario.
        contents = _frames.csv_text(table).encode()
        path = self._inputs / f"{hashlib.sha256(contents).hexdigest()[:16]}.csv"
        if not path.exists() or path.read_bytes() != contents:
            self._inputs.mkdir(parents=True, exist_ok=True)
            path.write_bytes(contents)
        self._labels[path] = f"data frame ({name})"
        return str(path)


def _row(line: int) -> str:
    return f", iloc[{line - 2}]" if line > 1 else ""


def _quoted(text: str) -> str:
    # JSON's escapes are TOML's too, and TOML also bars DEL.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
