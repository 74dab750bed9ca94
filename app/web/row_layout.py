"""Forms made of rows: which fields they have, and how those map to and from a request."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from .. import limits
from ..errors import path, refusal
from ..readers.request import Request
from ..shapes import COLUMN_LABELS, Grid, Shape

ROWS_ADDED = 5


@dataclass
class Entered:
    """A form's data as a request, with the form field behind each of the request's paths."""

    data: Request = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)


def highest_number(values: Mapping[str, str], pattern: str) -> int:
    """The highest row or level number among the field names that match."""
    matches = map(re.compile(pattern).fullmatch, values)
    highest = max((int(match[1]) for match in matches if match), default=0)
    if highest > limits.GROUPS:
        raise refusal(f"A form holds at most {limits.GROUPS:,} rows.")
    return highest


class RowLayout:
    template = "rows.html"

    def __init__(self, shape: Shape, values: Mapping[str, str], grow: str = "") -> None:
        self.grids = shape.grids
        self.sizes = {}
        for grid in shape.grids:
            size = highest_number(values, rf"{grid.prefix}(?:{'|'.join(grid.columns)})([0-9]{{1,9}})")
            added = ROWS_ADDED if grid.grows and grow else 0
            self.sizes[grid] = min(max(size, grid.rows) + added, limits.GROUPS) if grid.key else 1

    @staticmethod
    def field_name(grid: Grid, column: str, row: int) -> str:
        return f"{grid.prefix}{column}{row}"

    def rows(self, grid: Grid) -> range:
        return range(1, self.sizes[grid] + 1)

    def labels(self) -> dict[str, str]:
        return {
            self.field_name(grid, column, row): f"{grid.noun}{f' {row}' if grid.key else ''}, {COLUMN_LABELS[column]}"
            for grid in self.grids
            for row in self.rows(grid)
            for column in grid.columns
        }

    def entered(self, values: Mapping[str, str]) -> Entered:
        entered = Entered()
        for grid in self.grids:
            records: list[dict[str, str]] = []
            filled = [
                row for row in self.rows(grid) if any(self.field_name(grid, it, row) in values for it in grid.columns)
            ]
            for row in self.rows(grid):
                names = {column: self.field_name(grid, column, row) for column in grid.columns}
                record = {column: values[name] for column, name in names.items() if name in values}
                if grid.key and row not in filled:
                    if len(filled) < 2:
                        entered.origins.setdefault(grid.key, names[grid.columns[1]])
                    continue
                here = path(grid.key, len(records)) if grid.key else ""
                entered.origins.update((path(here, column), name) for column, name in names.items())
                # An unnamed group is called by its row, which may differ from its place among the filled rows.
                records.append({"name": f"{grid.noun} {row}", **record} if grid.key else record)
            entered.data.update({grid.key: records} if grid.key else records[0])
        return entered

    @classmethod
    def filled(cls, shape: Shape, data: Request) -> dict[str, str] | None:
        """The form's values for a request, or None when the form cannot hold it."""
        values: dict[str, str] = {}
        for grid in shape.grids:
            records = data.get(grid.key, []) if grid.key else [data]
            if len(records) > limits.GROUPS:
                return None
            for row, record in enumerate(records, 1):
                values.update((cls.field_name(grid, key, row), record[key]) for key in grid.columns if record.get(key))
        return values
