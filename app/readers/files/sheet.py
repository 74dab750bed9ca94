"""A grid of text cells that knows where each cell came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from ... import limits
from ...errors import InputError, refusal

Row = tuple[str, ...]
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
    """Rows end at their last filled cell. `row_numbers` is set where the rows were picked from a larger sheet."""

    rows: Sequence[Row]
    name: str = ""
    separator: str = ""
    turned: bool = False
    row_numbers: Sequence[int] | None = None
    context: str = ""

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if row >= 0 else ()
        return cells[column] if column < len(cells) else ""

    def turn(self) -> "Sheet":
        """Rows as columns; places still refer to the table as the user sees it."""
        return replace(self, rows=[trimmed(it) for it in zip_longest(*self.rows, fillvalue="")], turned=not self.turned)

    def _number(self, row: int) -> int:
        return self.row_numbers[row] if self.row_numbers else row + 1

    def row_name(self, row: int) -> str:
        return f"column {row + 1}" if self.turned else f"row {self._number(row)}"

    def column_name(self, column: int) -> str:
        return f"row {self._number(column)}" if self.turned else f"column {column + 1}"

    def place(self, row: int, column: int) -> str:
        names = [self.row_name(row), self.column_name(column)]
        return ", ".join(reversed(names) if self.turned else names)

    def error(self, row: int, column: int, message: str) -> InputError:
        return refusal(f"{self.place(row, column).capitalize()}: {message}")

    def overflow(self, row: int, column: int) -> InputError:
        """Decimal commas in a comma-separated file push every later number into the wrong column."""
        advice = "If the numbers have commas in them, separate the cells with semicolons or tabs."
        return self.error(row, column, f"This cell has no heading. {advice}")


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
        kept.append(row)
    return kept
