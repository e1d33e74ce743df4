"""Data frames to and from the tool's CSV."""

import datetime
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas as pd

TEXT_COLUMNS = frozenset(
    "activity age agent baseline cost forecast future infector key layer measure not_fixed on_bound outcome region "
    "scenario series".split()
)
DATE_COLUMNS = frozenset(["date", "start_date", "peak_date"])

# After the day, these have a count for each stage, and a stage may have any name.
SERIES_TABLES = ("trajectories", "deterministic", "daily", "by_")

# The apostrophe that keeps a spreadsheet from running a name as a formula.
FORMULA_GUARD = re.compile(r"^'(?=\s*[-=+@]|[\t\r])")


def read(path: Path, text_keys: Collection[str]) -> pd.DataFrame:
    """Reads a table of results, in which only an empty cell is missing. `text_keys` are further columns of text."""
    names = list(pd.read_csv(path, nrows=0).columns)
    labels = names[:names.index("day")] if path.stem.startswith(SERIES_TABLES) else names
    text = [name for name in labels if name in TEXT_COLUMNS or name in text_keys]
    frame = pd.read_csv(
        path, dtype=dict.fromkeys(text, str), keep_default_na=False, na_values=[""], float_precision="round_trip"
    )
    for name in text:
        guarded = {cell: cell[1:] for cell in frame[name].dropna().unique() if FORMULA_GUARD.match(cell)}
        if guarded:
            frame[name] = frame[name].map(lambda cell: guarded.get(cell, cell))
    for name in DATE_COLUMNS.intersection(names).difference(text):
        frame[name] = _dates(frame[name])
    return frame


def _dates(column: pd.Series) -> pd.Series:
    try:
        return pd.to_datetime(column, format="%Y-%m-%d")
    except ValueError:
        # Older pandas has no timestamps before 1677, which leaves out the plague.
        return column.map(datetime.date.fromisoformat, na_action="ignore")


def has_labels(table: pd.DataFrame | pd.Series) -> bool:
    """Whether the index is data, rather than the numbers of the rows."""
    return any(name is not None for name in table.index.names) or not pd.api.types.is_integer_dtype(table.index)


def csv_text(table: pd.DataFrame | pd.Series) -> str:
    frame = table.to_frame("value" if table.name is None else table.name) if isinstance(table, pd.Series) else table
    columns = list(frame.items())
    if has_labels(frame):
        levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
        columns[:0] = [(_title(level), level) for level in levels]
    cells = [[_cell(title), *map(_cell, values)] for title, values in columns]
    return "".join(",".join(row) + "\n" for row in zip(*cells))


def _title(level: pd.Index) -> Any:
    is_dated = level.inferred_type in ("datetime64", "datetime", "date", "period")
    return "date" if level.name is None and is_dated else level.name


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if pd.isna(value) is True:
        # Not empty: in a table of one column, the tool would skip the line and lose a day.
        return "NA"
    if isinstance(value, float) or pd.api.types.is_float(value):
        # The tool reads 1.546 among counts as 1546 where its neighbours suggest it. 1.5460 has one reading.
        text = repr(float(value)).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text
    return str(value) if pd.api.types.is_integer(value) else _cell(plain_text(value))


def plain_text(value: Any) -> str:
    """A date as 2020-03-18, a period as its last day, and anything else as Python prints it."""
    if isinstance(value, pd.Period):
        value = value.end_time.date()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return str(value)
