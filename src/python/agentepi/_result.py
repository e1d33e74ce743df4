"""What a command found."""

import base64
import html
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd


@dataclass(eq=False, repr=False)
class Result:
    """The results of a command. Each table is an attribute too: ``result.outcomes`` is ``outcomes.csv``."""

    command: str
    tables: dict[str, pd.DataFrame]
    info: dict[str, Any]
    """What the command prints with ``--json``."""
    warnings: list[str]
    folder: Path
    """Without ``out``, a temporary folder that goes when Python ends."""
    report: Path | None
    """The report, or the figure of a command that has none."""
    scenario: Path | None
    """The scenario with every change made, or after a fit with the estimates. Any command takes it."""

    def __getattr__(self, name: str) -> pd.DataFrame:
        # Pickle asks for attributes before there are any.
        tables = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"This result has no table {name!r}. It has: {', '.join(tables) or 'none'}.")
        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        sizes = [f"  {name}: {len(table):,} rows of {', '.join(table.columns)}" for name, table in self.tables.items()]
        return "\n".join([f"agentepi {self.command}, in {self.folder}", *sizes])

    def _repr_html_(self) -> str | None:
        if self.report is None or not self.report.exists():
            return None
        if self.report.suffix == ".png":
            picture = base64.b64encode(self.report.read_bytes()).decode()
            return f'<img alt="The figure" style="max-width: 100%" src="data:image/png;base64,{picture}">'

        # A frame keeps the report's styles and the notebook's apart.
        page = html.escape(self.report.read_text(encoding="utf-8"))
        return f'<iframe title="The report" sandbox style="width: 100%; height: 720px; border: 0" srcdoc="{page}">' \
            "</iframe>"
