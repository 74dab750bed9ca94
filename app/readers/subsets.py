"""Splits a sheet that holds many analytes or outcomes into one sheet for each."""

from collections.abc import Sequence
from dataclasses import replace

from ..errors import quoted, refusal
from ..language import say
from .cells.tokens import holds_number
from .formats.sheet import SEARCHED_ROWS, Sheet, trimmed


def split_by(sheet: Sheet, titles: Sequence[str]) -> dict[str, Sheet]:
    """One sheet for each combination of values in the columns with these titles."""
    parts = {"": sheet}
    for title in titles:
        parts = {
            f"{outer}, {name}" if outer else name: own
            for outer, part in parts.items()
            for name, own in _split_by_one(part, title).items()
        }
    return parts


def _split_by_one(sheet: Sheet, title: str) -> dict[str, Sheet]:
    """One sheet for each value in the column headed `title`. Titles and notes go along to every one."""
    sheet = replace(sheet, rows=list(sheet.rows))
    places = (
        (row, column)
        for row, cells in enumerate(sheet.rows[:SEARCHED_ROWS])
        for column, cell in enumerate(cells)
        if cell.casefold() == title.casefold()
    )
    top, by = next(places, (-1, -1))
    if top < 0:
        raise refusal(say("No column is headed {title}.", title=quoted(title)))
    members: dict[str, list[int]] = {}
    notes, name = [], ""
    for index in range(top + 1, len(sheet.rows)):
        if (
            any(holds_number(cell) for column, cell in enumerate(sheet.rows[index]) if column != by)
            or len(sheet.rows[index]) > 2
        ):
            name = sheet.cell(index, by) or name
            members.setdefault(name, []).append(index)
        elif sheet.rows[index]:
            notes.append(" ".join(sheet.rows[index]))
    if not members:
        raise refusal(say("There are no numbers under the heading {title}.", title=quoted(title)))
    # A paper's table may give the sizes once, in a row of their own.
    shared = [row for name in [it for it in members if it.casefold() == "n"] for row in members[name]]

    def block(name: str, rows: list[int]) -> Sheet:
        kept = [*range(top + 1), *shared, *rows]
        cells = [
            sheet.rows[at]
            if at <= top or at in shared
            else trimmed([*sheet.rows[at][:by], name, *sheet.rows[at][by + 1 :]])
            for at in kept
        ]
        spans = {place: size for place, size in sheet.spans.items() if place[0] <= top}
        numbers = [sheet.number(at) for at in kept]
        head = frozenset(it for it in sheet.head if it <= top)
        return Sheet(
            cells,
            sheet.name,
            sheet.separator,
            numbers,
            spans,
            head=head,
            caption=sheet.caption,
            notes=[*sheet.notes, *notes],
            first_column=sheet.first_column,
        )

    return {name: block(name, rows) for name, rows in members.items() if name.casefold() != "n"}
