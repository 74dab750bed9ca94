"""A grid of text cells that knows where each cell came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ... import limits
from ...errors import InputError, refusal

Row = tuple[str, ...]
Place = tuple[int, int]
# How far down a table's heading is looked for.
SEARCHED_ROWS = 60
TOO_LARGE = (
    f"The table is too large. The limits are {limits.TABLE_ROWS:,} rows, {limits.TABLE_COLUMNS:,} "
    f"columns and {limits.TABLE_CELLS:,} cells."
)


class NoTable(InputError):
    """Nothing in the sheet looks like data."""


@dataclass(frozen=True)
class Sheet:
    """Rows end at their last filled cell. `row_numbers` is set where the rows were picked from a larger sheet.

    A merged cell has its text, its `spans` (rows, columns) and its footnote `marks` at its top left.
    `head` holds the rows that the file itself marks as headings. `unsure` says for a row why its cells may stand in
    the wrong columns.
    """

    rows: Sequence[Row]
    name: str = ""
    separator: str = ""
    row_numbers: Sequence[int] | None = None
    spans: Mapping[Place, tuple[int, int]] = field(default_factory=dict)
    marks: Mapping[Place, str] = field(default_factory=dict)
    head: frozenset[int] = frozenset()
    indented: frozenset[int] = frozenset()
    unsure: Mapping[int, str] = field(default_factory=dict)
    caption: str = ""
    notes: Sequence[str] = ()

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if row >= 0 else ()
        return cells[column] if column < len(cells) else ""

    @cached_property
    def origins(self) -> dict[Place, Place]:
        """For each place that a merged cell covers, the place of its text."""
        return {
            (row + down, column + across): (row, column)
            for (row, column), (height, width) in self.spans.items()
            for down in range(height)
            for across in range(width)
        }

    def covering(self, row: int, column: int) -> str:
        return self.cell(*self.origins.get((row, column), (row, column)))

    def number(self, row: int) -> int:
        return self.row_numbers[row] if self.row_numbers else row + 1

    def row_name(self, row: int) -> str:
        return f"row {self.number(row)}"

    def column_name(self, column: int) -> str:
        return f"column {column + 1}"

    def place(self, row: int, column: int) -> str:
        return f"{self.row_name(row)}, {self.column_name(column)}"

    def error(self, row: int, column: int, message: str) -> InputError:
        return refusal(f"{self.place(row, column).capitalize()}: {message}")

    def overflow(self, row: int, column: int) -> InputError:
        """Decimal commas in a comma-separated file push every later number into the wrong column."""
        advice = "If the numbers have commas in them, separate the cells with semicolons or tabs."
        return self.error(row, column, f"This cell has no heading. {advice}")


def too_long(row: int, column: int) -> InputError:
    most = f"up to {limits.CELL_LENGTH:,} characters, and a number up to {limits.DIGITS} digits"
    return Sheet([]).error(row, column, f"A cell may hold {most}.")


def trimmed(cells: Sequence[str]) -> Row:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return tuple(cells[:end])


def bounded(rows: Iterable[Sequence[str]]) -> list[Row]:
    """The rows, trimmed, or an error as soon as there are too many."""
    kept: list[Row] = []
    count = 0
    for cells in rows:
        row = trimmed(cells)
        count += len(row)
        if len(kept) >= limits.TABLE_ROWS or len(row) > limits.TABLE_COLUMNS or count > limits.TABLE_CELLS:
            raise refusal(TOO_LARGE)
        if row and len(max(row, key=len)) > limits.CELL_LENGTH:
            raise too_long(len(kept), row.index(max(row, key=len)))
        kept.append(row)
    return kept
