"""Summary tables without a heading: three numbers for each group, one of them a whole N."""

import re
from collections.abc import Sequence

from ...shapes import COLUMN_LABELS
from ..cells.cell_text import without_footnote
from ..cells.numbers import is_number
from ..cells.vocabulary import Heading
from ..files.sheet import Sheet
from ..questions import Answers
from ..summary_columns import Header

_ORDERS = (("n", "mean", "sd"), ("mean", "sd", "n"), ("mean", "n", "sd"))
_SIZE = re.compile(r"[1-9][0-9]*(?:[.,]0+)?|[1-9][0-9]{0,2}(?: [0-9]{3})+")


def _fitting_orders(sheet: Sheet) -> tuple[int, list[int], list[Sequence[str]]]:
    """The first row of data, the three columns of numbers, and the orders that they could be in."""
    rows = {at: row for at, row in enumerate(sheet.rows) if sum(is_number(without_footnote(it)) for it in row) > 1}
    if not rows or len({len(row) for row in rows.values()}) > 1:
        return 0, [], []
    first = min(rows)
    columns = [
        at for at in range(len(rows[first])) if all(is_number(without_footnote(row[at])) for row in rows.values())
    ]
    if len(columns) == 4 and [row[columns[0]] for row in rows.values()] == [str(it + 1) for it in range(len(rows))]:
        del columns[0]
    if len(columns) != 3 or any(sheet.cell(above, at) for above in range(first) for at in columns[1:]):
        return 0, [], []
    sizes = [all(_SIZE.fullmatch(row[at]) for row in rows.values()) for at in columns]
    signed = [any(row[at].startswith(("-", "−")) for row in rows.values()) for at in columns]
    return first, columns, [order for order in _ORDERS if sizes[order.index("n")] and not signed[order.index("sd")]]


def headless_candidates(sheet: Sheet) -> dict[str, Header]:
    """Each way in which the sheet could be such a table, under the answer that selects it."""
    if len(sheet.rows) * max(map(len, sheet.rows), default=0) > 10_000:
        return {}
    candidates = {}
    for view in (sheet, sheet.turn()):
        first, columns, orders = _fitting_orders(view)
        # Three whole numbers under each heading are observations.
        if (
            view.turned
            and columns
            and columns[0]
            and all(row[at].isdecimal() for row in view.rows if row[1:] for at in columns if at < len(row))
        ):
            continue
        for order in orders:
            headings = {column: Heading(statistic, "") for column, statistic in zip(columns, order, strict=True)}
            candidates[("/" if view.turned else ",").join(order)] = Header(view, first - 1, headings)
    return candidates


def choose_order(candidates: dict[str, Header], answers: Answers) -> Header:
    if len(candidates) == 1 and not answers.get("order"):
        return next(iter(candidates.values()))
    choices = {key: _described(header) for key, header in candidates.items()}
    return candidates[answers.ask("order", "The table has no headings. In which order are its numbers?", choices)]


def _described(header: Header) -> str:
    order = ", ".join(COLUMN_LABELS[it.statistic] for it in header.headings.values())
    return f"{'Rows' if header.sheet.turned else 'Columns'}: {order}"
